// Times rivals against each other on a noisy machine.

#ifndef PRIMEAP_CORE_BENCH_TIMING_H_
#define PRIMEAP_CORE_BENCH_TIMING_H_

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace primeap {

// A mean with its standard error.
struct Estimate {
  double mean = 0;
  double error = 0;
};

Estimate Ratio(const Estimate& a, const Estimate& b);

// Does a piece of work and returns how many items it made, always the same.
using Workload = std::function<size_t()>;

// The seconds per item of each workload, from about `seconds` of each. They
// take short turns, so that a slow spell of the machine falls on all alike.
std::vector<Estimate> Race(const std::vector<Workload>& workloads,
                           double seconds);

// The seconds that one piece of work takes.
double SecondsOf(const std::function<void()>& work);

// Such as "412 us".
std::string FormatSeconds(double seconds);

// Keeps this process, and any that it starts, on the core where it now runs,
// for as long as this lives.
class OneCore {
 public:
  OneCore();
  OneCore(const OneCore&) = delete;
  ~OneCore();

 private:
  std::function<void()> restore_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_BENCH_TIMING_H_
