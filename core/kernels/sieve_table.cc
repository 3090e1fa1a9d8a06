#include "core/kernels/sieve_table.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "core/kernels/routines.h"
#include "core/kernels/tuning.h"
#include "core/kernels/words.h"

namespace primeap {
namespace {

class SieveTable {
 public:
  SieveTable(int limb_bits, uint64_t depth)
      : mask_(~uint64_t{0} >> (64 - limb_bits)), composite_(depth + 1) {
    std::vector<uint64_t> ends = {depth};
    while (ends.back() / kStageRatio >= kMinSieveDepth) {
      ends.push_back(ends.back() / kStageRatio);
    }
    ends.push_back(2);
    for (size_t i = ends.size() - 1; i > 0; --i) {
      AddStage(ends[i] + 1, ends[i - 1]);
    }
  }

  std::span<const SieveStage> stages() const { return stages_; }

 private:
  // Adds the primes from `from`, which is odd, up to `to`.
  void AddStage(uint64_t from, uint64_t to) {
    std::vector<SieveGroup>& groups = groups_.emplace_back();
    std::vector<SievePrime>& primes = primes_.emplace_back();
    uint64_t largest = 0;
    for (uint64_t l = from; l <= to; l += 2) {
      if (composite_[l]) continue;
      for (uint64_t m = l * l; m < composite_.size(); m += 2 * l) {
        composite_[m] = true;
      }
      largest = l;
      primes.push_back({WordInverse(l) & mask_, mask_ / l});
      // A residue can be as large as the product plus 1, and must fit a limb.
      if (groups.empty() || groups.back().product > (mask_ - 1) / l) {
        groups.push_back(kEmptyGroup);
      }
      SieveGroup& group = groups.back();
      group.product *= l;
      group.negated_inverse =
          (group.negated_inverse * primes.back().inverse) & mask_;
      ++group.primes;
    }
    const size_t count = groups.size();
    groups.resize(count + kSieveGroupPadding, kEmptyGroup);
    stages_.push_back({groups.data(), count, primes.data(), largest});
  }

  static constexpr SieveGroup kEmptyGroup = {1, ~uint64_t{0}, 0};

  uint64_t mask_;
  std::vector<bool> composite_;
  std::vector<std::vector<SieveGroup>> groups_;
  std::vector<std::vector<SievePrime>> primes_;
  std::vector<SieveStage> stages_;
};

}  // namespace

std::span<const SieveStage> SieveStages(const KernelOperations& routines) {
  // The nearest power of two: the optimum is flat, and few tables are kept.
  const uint64_t depth =
      std::clamp(std::bit_floor(routines.sieve_depth * 3 / 2), kMinSieveDepth,
                 kMaxSieveDepth);
  static auto& mutex = *new std::mutex;
  static auto& tables = *new std::map<std::pair<int, uint64_t>, SieveTable>;
  const std::lock_guard lock(mutex);
  const int limb_bits = routines.sieve_limb_bits;
  return tables.try_emplace({limb_bits, depth}, limb_bits, depth)
      .first->second.stages();
}

}  // namespace primeap
