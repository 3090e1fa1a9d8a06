#include "server/daemon/metrics.h"

#include <prometheus/gauge.h>

#include <exception>
#include <vector>

#include "server/rpc/listener.h"

namespace primeap::server {
namespace {

class LoadGauges : public prometheus::Collectable {
 public:
  explicit LoadGauges(const Scheduler& scheduler) : scheduler_(scheduler) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    prometheus::Registry now;
    const auto add = [&](const char* name, const char* help, double value) {
      prometheus::BuildGauge().Name(name).Help(help).Register(now).Add({}).Set(
          value);
    };
    const Workers& workers = scheduler_.workers;
    add("primeap_workers", "Threads that may compute at once.",
        workers.count());
    add("primeap_busy_workers", "Workers that are computing.", workers.busy());
    add("primeap_queue_depth", "Calls that wait for a worker.",
        workers.queued());
    add("primeap_open_calls", "Calls that were admitted and have not ended.",
        scheduler_.admission.open_calls());
    add("primeap_buffered_bytes",
        "Requests, results and replies that open calls hold.",
        scheduler_.admission.buffered_bytes());
    return now.Collect();
  }

 private:
  const Scheduler& scheduler_;
};

prometheus::Family<prometheus::Counter>& CounterFamily(
    prometheus::Registry& registry, const char* name, const char* help) {
  return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
}

}  // namespace

Metrics::Metrics(Kernel kernel)
    : registry_(std::make_shared<prometheus::Registry>()),
      calls_(CounterFamily(*registry_, "primeap_calls_total",
                           "Calls that have ended, by method and gRPC code.")),
      triples_(CounterFamily(*registry_, "primeap_triples_total",
                             "Triples generated.")
                   .Add({})),
      fails_(CounterFamily(*registry_, "primeap_fails_total",
                           "Indexes whose result was a FAIL.")
                 .Add({})),
      listed_(CounterFamily(*registry_, "primeap_listed_primes_total",
                            "Primes that lists have given or counted.")
                  .Add({})) {
  const prometheus::Histogram::BucketBoundaries buckets = {
      0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100};
  auto& durations = prometheus::BuildHistogram()
                        .Name("primeap_call_duration_seconds")
                        .Help("Time from a call's headers to its status.")
                        .Register(*registry_);
  for (const std::string& method : MethodNames()) {
    good_calls_.push_back(&calls_.Add({{"method", method}, {"code", "OK"}}));
    durations_.push_back(&durations.Add({{"method", method}}, buckets));
  }
  prometheus::BuildGauge()
      .Name("primeap_build_info")
      .Help("The version, and the widest kernel in use.")
      .Register(*registry_)
      .Add({{"version", PRIMEAP_VERSION},
            {"kernel", std::string(KernelName(kernel))}})
      .Set(1);
}

void Metrics::CountCall(const CallRecord& call) {
  const auto method = static_cast<size_t>(call.method);
  durations_[method]->Observe(call.seconds);
  if (call.status.ok()) {
    good_calls_[method]->Increment();
    return;
  }
  calls_
      .Add({{"method", MethodNames()[method]},
            {"code", absl::StatusCodeToString(call.status.code())}})
      .Increment();
}

void Metrics::CountResults(uint64_t triples, uint64_t fails) {
  triples_.Increment(static_cast<double>(triples));
  fails_.Increment(static_cast<double>(fails));
}

void Metrics::CountListed(uint64_t primes) {
  listed_.Increment(static_cast<double>(primes));
}

MetricsEndpoint::MetricsEndpoint(const std::string& address,
                                 const Metrics& metrics,
                                 const Scheduler& scheduler)
    : load_(std::make_shared<LoadGauges>(scheduler)), exposer_(address) {
  exposer_.RegisterCollectable(metrics.registry_);
  exposer_.RegisterCollectable(load_);
}

absl::StatusOr<std::unique_ptr<MetricsEndpoint>> MetricsEndpoint::Open(
    const std::string& address, const Metrics& metrics,
    const Scheduler& scheduler) {
  if (absl::Status status = CheckHostAndPort(address); !status.ok()) {
    return status;
  }
  try {
    return std::unique_ptr<MetricsEndpoint>(
        new MetricsEndpoint(address, metrics, scheduler));
  } catch (const std::exception&) {
    return CannotBind(address);
  }
}

}  // namespace primeap::server
