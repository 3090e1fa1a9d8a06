#include "core/bench/timing.h"

#include <sched.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "absl/strings/str_format.h"

namespace primeap {
namespace {

constexpr double kTurnSeconds = 0.02;
constexpr size_t kMinTurns = 4;

struct Turn {
  double seconds = 0;
  double items = 0;
};

Turn TakeTurn(const Workload& workload) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  Turn turn;
  // Doubling keeps the clock itself out of the measurement.
  for (size_t calls = 1; turn.seconds < kTurnSeconds; calls *= 2) {
    for (size_t i = 0; i < calls; ++i) turn.items += workload();
    turn.seconds = std::chrono::duration<double>(Clock::now() - start).count();
  }
  return turn;
}

struct Record {
  std::vector<Turn> turns;
  Turn total;

  // The standard error of a ratio of sums.
  Estimate PerItem() const {
    const double mean = total.seconds / total.items;
    double squares = 0;
    for (const Turn& turn : turns) {
      squares += std::pow(turn.seconds - mean * turn.items, 2);
    }
    const double n = turns.size();
    return {mean, std::sqrt(squares * n / (n - 1)) / total.items};
  }
};

}  // namespace

Estimate Ratio(const Estimate& a, const Estimate& b) {
  const double ratio = a.mean / b.mean;
  return {ratio, ratio * std::hypot(a.error / a.mean, b.error / b.mean)};
}

std::vector<Estimate> Race(const std::vector<Workload>& workloads,
                           double seconds) {
  std::vector<Record> records(workloads.size());
  while (true) {
    // The turn goes to whichever has had the least time and still needs some.
    Record* next = nullptr;
    for (Record& record : records) {
      if (record.total.seconds >= seconds && record.turns.size() >= kMinTurns) {
        continue;
      }
      if (next == nullptr || record.total.seconds < next->total.seconds) {
        next = &record;
      }
    }
    if (next == nullptr) break;
    const Turn turn = TakeTurn(workloads[next - records.data()]);
    next->turns.push_back(turn);
    next->total.seconds += turn.seconds;
    next->total.items += turn.items;
  }
  std::vector<Estimate> estimates(records.size());
  std::ranges::transform(records, estimates.begin(), &Record::PerItem);
  return estimates;
}

double SecondsOf(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
      .count();
}

std::string FormatSeconds(double seconds) {
  const char* const units[] = {"s", "ms", "us", "ns"};
  int unit = 0;
  for (; seconds < 0.9995 && unit < 3; ++unit) seconds *= 1000;
  return absl::StrFormat("%.3g %s", seconds, units[unit]);
}

OneCore::OneCore() {
  cpu_set_t all;
  sched_getaffinity(0, sizeof all, &all);
  restore_ = [all] { sched_setaffinity(0, sizeof all, &all); };
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  sched_setaffinity(0, sizeof one, &one);
}

OneCore::~OneCore() { restore_(); }

}  // namespace primeap
