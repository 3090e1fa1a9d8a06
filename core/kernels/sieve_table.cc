#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "core/kernels/arithmetic.h"
#include "core/kernels/routines.h"
#include "core/kernels/tuning.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/words.h"

namespace primeap {
namespace {

// The primes of one stage, in groups.
class StageTable {
 public:
  // Takes the primes above `low`, which is at least 2, and up to `high`.
  StageTable(const SieveFormat& format, uint64_t low, uint64_t high)
      : format_(format), mask_(~uint64_t{0} >> (64 - format.word_bits)) {
    const std::vector<uint32_t> all = PrimesBelow(high + 1);
    std::span<const uint32_t> left(std::ranges::upper_bound(all, low),
                                   all.end());
    largest_ = left.back();
    // Small primes fill what a large one leaves of a product.
    while (!left.empty()) {
      SieveGroup group = {};
      group.product = 1;
      group.negated_inverse = mask_;
      Add(left.back(), group);
      left = left.first(left.size() - 1);
      while (!left.empty() && left[0] <= format.max_product / group.product) {
        Add(left[0], group);
        left = left.subspan(1);
      }
      SetWeights(group);
      groups_.push_back(group);
    }
    groups_.resize(groups_.size() + kSieveGroupPadding);
    groups_.shrink_to_fit();
  }

  SieveStage stage() const {
    return {groups_.data(), groups_.size() - kSieveGroupPadding, primes_.data(),
            largest_};
  }

 private:
  void Add(uint64_t prime, SieveGroup& group) {
    const uint64_t inverse = WordInverse(prime) & mask_;
    primes_.push_back({inverse, mask_ / prime});
    group.product *= prime;
    group.negated_inverse = (group.negated_inverse * inverse) & mask_;
    ++group.primes;
  }

  void SetWeights(SieveGroup& group) const {
    uint64_t weight = 1;
    const auto shift = [&](int bits) {
      return weight = (DoubleWord{weight} << bits) % group.product;
    };
    for (int i = 1; i <= kSieveBlock; ++i) {
      group.weights[i % kSieveBlock] = shift(format_.limb_bits);
    }
    group.one = 1;
    for (int i = 0; i < format_.steps; ++i) {
      group.weights[0] = shift(format_.word_bits);
      const uint64_t m = group.one * group.negated_inverse & mask_;
      group.one =
          (group.one + DoubleWord{m} * group.product) >> format_.word_bits;
    }
  }

  SieveFormat format_;
  uint64_t mask_;
  uint64_t largest_;
  std::vector<SieveGroup> groups_;
  std::vector<SievePrime> primes_;
};

}  // namespace

std::span<const SieveStage> SieveStages(const SieveFormat& format, int bits) {
  // The nearest power of two: the optimum is flat, and few tables are kept.
  const uint64_t depth =
      std::clamp(std::bit_floor(bits * bits / kSieveDivisor * 3 / 2),
                 kMinSieveDepth, kMaxSieveDepth);
  // No two formats have the same limbs. Depths share their lower stages.
  using Key = std::pair<int, uint64_t>;
  static auto& mutex = *new std::mutex;
  static auto& tables = *new std::map<Key, StageTable>;
  static auto& lists = *new std::map<Key, std::vector<SieveStage>>;
  const std::lock_guard lock(mutex);
  std::vector<SieveStage>& stages = lists[{format.limb_bits, depth}];
  if (!stages.empty()) return stages;
  std::vector<SieveStage> made;  // Kept only when whole: memory may run out.
  for (uint64_t high = depth; high > 2;) {
    const uint64_t low =
        high / kStageRatio >= kMinSieveDepth ? high / kStageRatio : 2;
    const StageTable& table =
        tables.try_emplace({format.limb_bits, high}, format, low, high)
            .first->second;
    made.insert(made.begin(), table.stage());
    high = low;
  }
  return stages = std::move(made);
}

}  // namespace primeap
