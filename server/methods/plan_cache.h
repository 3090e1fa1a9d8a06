// Turns a request's parameters into a plan, and remembers the latest ones:
// planning costs far more than a word-size triple.

#ifndef PRIMEAP_SERVER_METHODS_PLAN_CACHE_H_
#define PRIMEAP_SERVER_METHODS_PLAN_CACHE_H_

#include <cstddef>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/plan.h"
#include "primeap/v1/primeap.pb.h"
#include "server/convert/to_proto.h"
#include "server/scheduler/limits.h"

namespace primeap::server {

// A plan, with all that responses need of it.
class ServedPlan {
 public:
  explicit ServedPlan(Plan source)
      : plan(std::move(source)), seconds(plan.cost().seconds), writer(plan) {}

  // Made when first read, as a plan may serve only to judge a call's size.
  const v1::Plan& proto() const {
    std::call_once(converted_, [this] { proto_ = ToProto<v1::Plan>(plan); });
    return proto_;
  }

  const Plan plan;
  const double seconds;  // For one index, roughly.
  const ResultWriter writer;

 private:
  mutable std::once_flag converted_;
  mutable v1::Plan proto_;
};

// Thread-safe.
class PlanCache {
 public:
  // An entry takes about 2 KiB at usual sizes, and 100 KiB at the most.
  explicit PlanCache(const Limits& limits, size_t capacity = 256);

  // INVALID_ARGUMENT for parameters that are wrong or over a limit. Testing a
  // fixed p takes long, and calls `checkpoint`.
  absl::StatusOr<std::shared_ptr<const ServedPlan>> Get(
      const v1::Parameters& parameters, const Checkpoint& checkpoint);

 private:
  using Entry = std::pair<std::string, std::shared_ptr<const ServedPlan>>;

  std::shared_ptr<const ServedPlan> Find(std::string_view key);
  void Insert(Entry entry);

  const Limits limits_;
  const PlanLimits plan_limits_;
  const size_t capacity_;

  std::mutex mutex_;
  std::list<Entry> entries_;  // The latest used first.
  std::unordered_map<std::string_view, std::list<Entry>::iterator> index_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_PLAN_CACHE_H_
