#include "server/daemon/metrics.h"

#include <fcntl.h>
#include <prometheus/gauge.h>
#include <prometheus/text_serializer.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <system_error>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "server/scheduler/job.h"

namespace primeap::server {
namespace {

constexpr size_t kMaxHeaderBytes = 16 << 10;

prometheus::Family<prometheus::Counter>& CounterFamily(
    prometheus::Registry& registry, const char* name, const char* help) {
  return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
}

}  // namespace

Metrics::Metrics(Kernel kernel)
    : calls_(CounterFamily(registry_, "primeap_calls_total",
                           "Calls that have ended, by method and gRPC code.")),
      triples_(CounterFamily(registry_, "primeap_triples_total",
                             "Triples generated.")
                   .Add({})),
      fails_(CounterFamily(registry_, "primeap_fails_total",
                           "Indexes whose result was a FAIL.")
                 .Add({})),
      listed_(CounterFamily(registry_, "primeap_listed_primes_total",
                            "Primes that lists have given or counted.")
                  .Add({})) {
  const prometheus::Histogram::BucketBoundaries buckets = {
      0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100};
  auto& durations = prometheus::BuildHistogram()
                        .Name("primeap_call_duration_seconds")
                        .Help("Time from a call's headers to its status.")
                        .Register(registry_);
  for (const std::string& method : MethodNames()) {
    good_calls_.push_back(&calls_.Add({{"method", method}, {"code", "OK"}}));
    durations_.push_back(&durations.Add({{"method", method}}, buckets));
  }
  prometheus::BuildGauge()
      .Name("primeap_build_info")
      .Help("The version, and the widest kernel in use.")
      .Register(registry_)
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

// The three metrics of its own are those of prometheus-cpp's web server.
MetricsEndpoint::MetricsEndpoint(std::unique_ptr<Listener> listener,
                                 Metrics& metrics, const Server& server)
    : counts_(metrics.registry_),
      server_(server),
      scrapes_(CounterFamily(metrics.registry_, "exposer_scrapes_total",
                             "Scrapes of these metrics.")
                   .Add({})),
      scraped_bytes_(CounterFamily(metrics.registry_,
                                   "exposer_transferred_bytes_total",
                                   "The bytes of those scrapes.")
                         .Add({})),
      scrape_times_(prometheus::BuildSummary()
                        .Name("exposer_request_latencies")
                        .Help("Their times, in microseconds.")
                        .Register(metrics.registry_)
                        .Add({},
                             prometheus::Summary::Quantiles{
                                 {0.5, 0.05}, {0.9, 0.01}, {0.99, 0.001}})),
      listener_(std::move(listener)) {
  listener_->Start({}, [this](int /*listening*/, int connection) {
    answers_.remove_if([](const std::future<void>& answer) {
      return answer.wait_for(Clock::duration::zero()) ==
             std::future_status::ready;
    });
    try {
      answers_.push_back(std::async(
          std::launch::async, &MetricsEndpoint::Answer, this, connection));
    } catch (const std::system_error&) {
      close(connection);  // The system allows no more threads.
    }
  });
}

void MetricsEndpoint::Answer(int connection) {
  const absl::Cleanup closer = [connection] { close(connection); };
  fcntl(connection, F_SETFL, 0);  // Makes it block.
  std::string request;
  while (request.find("\n\r\n") == std::string::npos &&
         request.find("\n\n") == std::string::npos) {
    std::array<char, 1024> part;
    const ssize_t size = recv(connection, part.data(), part.size(), 0);
    if (size <= 0 || request.size() > kMaxHeaderBytes) return;
    request.append(part.data(), size);
  }
  const bool is_head = request.starts_with("HEAD ");
  const std::string line =
      request.substr(0, request.find_first_of(" ?", is_head ? 5 : 4));
  const bool is_found = line == "GET /metrics" || line == "HEAD /metrics";
  const std::string body =
      is_found ? Scrape() : "There is only GET /metrics.\n";
  const std::string reply =
      absl::StrCat("HTTP/1.1 ", is_found ? "200 OK" : "404 Not Found",
                   "\r\nContent-Type: text/plain; charset=utf-8\r\nConnection: "
                   "close\r\nContent-Length: ",
                   body.size(), "\r\n\r\n", is_head ? "" : body);
  send(connection, reply.data(), reply.size(), MSG_NOSIGNAL);
}

std::string MetricsEndpoint::Scrape() {
  const Clock::time_point start = Clock::now();
  prometheus::Registry load;
  const auto add = [&](const char* name, const char* help, double value) {
    prometheus::BuildGauge().Name(name).Help(help).Register(load).Add({}).Set(
        value);
  };
  const auto& [admission, workers] = server_.scheduler();
  add("primeap_workers", "Threads that may compute at once.", workers.count());
  add("primeap_busy_workers", "Workers that are computing.", workers.busy());
  add("primeap_queue_depth", "Calls that wait for a worker.", workers.queued());
  add("primeap_open_connections", "Connections to the main port.",
      server_.listener()->OpenConnections());
  add("primeap_open_calls", "Calls that were admitted and have not ended.",
      admission.open_calls());
  add("primeap_buffered_bytes",
      "Requests, results and replies that open calls hold.",
      admission.buffered_bytes());
  const prometheus::TextSerializer writer;
  std::string text =
      writer.Serialize(counts_.Collect()) + writer.Serialize(load.Collect());
  scrapes_.Increment();
  scraped_bytes_.Increment(static_cast<double>(text.size()));
  scrape_times_.Observe(
      std::chrono::duration<double, std::micro>(Clock::now() - start).count());
  return text;
}

}  // namespace primeap::server
