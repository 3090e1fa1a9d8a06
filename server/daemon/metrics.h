// The server's Prometheus metrics. docs/operations.md lists them.

#ifndef PRIMEAP_SERVER_DAEMON_METRICS_H_
#define PRIMEAP_SERVER_DAEMON_METRICS_H_

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/summary.h>

#include <cstdint>
#include <future>
#include <list>
#include <memory>
#include <string>
#include <vector>

#include "primeap/kernel.h"
#include "server/methods/observer.h"
#include "server/rpc/listener.h"
#include "server/rpc/server.h"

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

  prometheus::Registry registry_;
  prometheus::Family<prometheus::Counter>& calls_;
  prometheus::Counter& triples_;
  prometheus::Counter& fails_;
  prometheus::Counter& listed_;
  // Indexed as MethodNames(), to spare most calls a look-up by label.
  std::vector<prometheus::Counter*> good_calls_;
  std::vector<prometheus::Histogram*> durations_;
};

// Serves /metrics over HTTP, with the server's load at that moment.
//
// prometheus-cpp has a web server, but that gives each connection to one of a
// few threads, and a silent one keeps it. Behind a Listener, it makes way.
class MetricsEndpoint {
 public:
  // `metrics` and `server` must outlive the endpoint.
  MetricsEndpoint(std::unique_ptr<Listener> listener, Metrics& metrics,
                  const Server& server);

  const std::string& address() const { return listener_->address(); }

 private:
  // Reads one request, answers it and closes `connection`.
  void Answer(int connection);
  std::string Scrape();

  const prometheus::Registry& counts_;
  const Server& server_;
  prometheus::Counter& scrapes_;
  prometheus::Counter& scraped_bytes_;
  prometheus::Summary& scrape_times_;
  std::list<std::future<void>> answers_;  // A thread for each connection.
  std::unique_ptr<Listener> listener_;    // Last, as its end ends those.
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_METRICS_H_
