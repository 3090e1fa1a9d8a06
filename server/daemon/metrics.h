// The server's Prometheus metrics. docs/operations.md lists them.

#ifndef PRIMEAP_SERVER_DAEMON_METRICS_H_
#define PRIMEAP_SERVER_DAEMON_METRICS_H_

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/kernel.h"
#include "server/methods/observer.h"
#include "server/scheduler/scheduler.h"

namespace primeap::server {

// What calls have done so far. Thread-safe.
class Metrics {
 public:
  explicit Metrics(Kernel kernel);

  void CountCall(const CallRecord& call);
  void CountResults(uint64_t triples, uint64_t fails);
  void CountListed(uint64_t primes);

 private:
  friend class MetricsEndpoint;

  std::shared_ptr<prometheus::Registry> registry_;
  prometheus::Family<prometheus::Counter>& calls_;
  prometheus::Counter& triples_;
  prometheus::Counter& fails_;
  prometheus::Counter& listed_;
  // Indexed as MethodNames(), to spare most calls a look-up by label.
  std::vector<prometheus::Counter*> good_calls_;
  std::vector<prometheus::Histogram*> durations_;
};

// Serves /metrics over HTTP, with the scheduler's load at that moment.
class MetricsEndpoint {
 public:
  // `scheduler` must outlive the endpoint.
  static absl::StatusOr<std::unique_ptr<MetricsEndpoint>> Open(
      const std::string& address, const Metrics& metrics,
      const Scheduler& scheduler);

  int port() const { return exposer_.GetListeningPorts().front(); }

 private:
  MetricsEndpoint(const std::string& address, const Metrics& metrics,
                  const Scheduler& scheduler);

  std::shared_ptr<prometheus::Collectable> load_;
  prometheus::Exposer exposer_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_METRICS_H_
