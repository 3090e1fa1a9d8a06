// Puts a bounded load on a server, and times its answers.

#ifndef PRIMEAP_SERVER_BENCH_LOAD_H_
#define PRIMEAP_SERVER_BENCH_LOAD_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "primeap/v1/primeap.pb.h"
#include "server/testing/connection.h"

namespace primeap::server {

inline Connection ConnectAsAClient(const std::string& address) {
  return Connection(address, grpc::InsecureChannelCredentials(),
                    Connection::Window::kGrowing);
}

// Durations, in seconds.
class Timings {
 public:
  void Add(double seconds) { samples_.push_back(seconds); }
  // Runs `call`, and adds the time that it took.
  void Time(const std::function<void()>& call);

  size_t size() const { return samples_.size(); }
  // 0.5 gives the median and 1 the greatest; NaN if there are none.
  double Quantile(double share) const;
  // "p50 0.052 ms, p99 0.110 ms, max 0.480 ms of 1000".
  std::string Summary() const;

 private:
  std::vector<double> samples_;
};

// Generate calls, each for indexes of its own.
struct Load {
  v1::GenerateRequest request;
  double seconds = 5;
  // With a rate, calls start on time whatever becomes of earlier ones, and are
  // timed from when they were due. Without, each caller waits for its answer.
  double calls_per_second = 0;
  int callers = 1;
};

// It includes the wait for the last calls; any that take 10 s more fail.
struct LoadReport {
  double seconds = 0;
  Timings answered;
  Timings refused;  // With RESOURCE_EXHAUSTED.
  uint64_t failed = 0;
  std::string last_error;

  double answered_per_second() const { return answered.size() / seconds; }
};

LoadReport Drive(const Connection& connection, const Load& load);

// Lone calls, in turn with health checks on the same connection.
struct LatencyReport {
  Timings generate;
  Timings health;
  Timings after_idle;  // Generate, each after a second of silence.

  std::string Summary() const;
};

// Throws if a call fails.
LatencyReport MeasureLatency(const Connection& connection,
                             v1::GenerateRequest request, double seconds,
                             int idle_calls);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_BENCH_LOAD_H_
