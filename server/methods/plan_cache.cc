#include "server/methods/plan_cache.h"

#include "server/convert/from_proto.h"

namespace primeap::server {
namespace {

// Room for two numbers of kMaxQBits. Unknown fields can make a key any size.
constexpr size_t kMaxKeyBytes = 16 << 10;

}  // namespace

PlanCache::PlanCache(const Limits& limits, size_t capacity)
    : limits_(limits), plan_limits_(CoreLimits(limits)), capacity_(capacity) {}

absl::StatusOr<std::shared_ptr<const ServedPlan>> PlanCache::Get(
    const v1::Parameters& parameters, const Checkpoint& checkpoint) {
  std::string key = parameters.SerializeAsString();
  if (std::shared_ptr<const ServedPlan> known = Find(key)) return known;

  const absl::StatusOr<Parameters> converted =
      ParametersFromProto(parameters, limits_);
  if (!converted.ok()) return converted.status();
  absl::StatusOr<Plan> plan =
      Plan::Create(*converted, plan_limits_, checkpoint);
  if (!plan.ok()) return plan.status();

  auto served = std::make_shared<const ServedPlan>(*std::move(plan));
  if (key.size() <= kMaxKeyBytes) Insert({std::move(key), served});
  return served;
}

std::shared_ptr<const ServedPlan> PlanCache::Find(std::string_view key) {
  const std::lock_guard lock(mutex_);
  const auto found = index_.find(key);
  if (found == index_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, found->second);
  return found->second->second;
}

void PlanCache::Insert(Entry entry) {
  const std::lock_guard lock(mutex_);
  if (index_.contains(entry.first)) return;
  entries_.push_front(std::move(entry));
  index_.emplace(entries_.front().first, entries_.begin());
  if (entries_.size() > capacity_) {
    index_.erase(entries_.back().first);
    entries_.pop_back();
  }
}

}  // namespace primeap::server
