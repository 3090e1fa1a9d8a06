#include "core/list/count.h"

#include <algorithm>

#include "core/kernels/words.h"
#include "core/list/prime_finder.h"
#include "core/list/walk.h"
#include "core/numbers/bits.h"
#include "core/numbers/status_macros.h"

namespace primeap {

absl::StatusOr<std::optional<uint64_t>> CountFewPrimes(
    const Integer& order, const Integer& q_min, const Integer& q_max,
    uint32_t rounds, const Checkpoint& checkpoint) {
  // Plans depend on this limit, so it is no matter of tuning.
  const uint64_t words = WordsFor(OddBitsUpTo(std::max<Integer>(q_max, 1)));
  const uint64_t most =
      words == 1
          ? 1 << 16
          : std::max<uint64_t>((1 << 20) / (words * words * (words + 8)), 1);
  const Terms terms = MakeArms(order, q_min, q_max, 0)[0].terms;
  if (terms.count > most) return std::nullopt;

  const Segment all = {0, terms.count};
  PRIMEAP_ASSIGN_OR_RETURN(
      const PrimeFinder finder,
      PrimeFinder::Create(
          terms,
          {.rounds = rounds, .expected = all, .segment_length = all.count},
          checkpoint));
  PRIMEAP_ASSIGN_OR_RETURN(const SegmentPrimes found,
                           finder.Find(all, checkpoint));
  return found.offsets.size();
}

}  // namespace primeap
