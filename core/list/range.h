// The order in which a list meets its candidates.
//
// Every list goes by distance from a centre, the lower first in a tie. An
// ascending list has its centre below the range, and a descending one above it.
// So a walk has two arms, of which one may be empty:
//
//          step 2   step 1   step 0      step 0   step 1   step 2
//     <------o--------o--------o-----|-----o--------o--------o------>
//                 lower arm        centre       upper arm
//
// Candidates are evenly spaced, so the arms take turns.

#ifndef PRIMEAP_CORE_LIST_RANGE_H_
#define PRIMEAP_CORE_LIST_RANGE_H_

#include <array>
#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "core/progression/progression.h"
#include "primeap/integer.h"
#include "primeap/list.h"

namespace primeap {

struct Arm {
  Terms terms;
  bool descends = false;

  // The positions of `count` steps from `first`, as far as the arm goes.
  Segment Steps(uint64_t first, uint64_t count) const;
  // The step at which the arm meets position k.
  uint64_t StepAt(uint64_t k) const {
    return descends ? terms.count - 1 - k : k;
  }
};

struct ListRange {
  std::array<Arm, 2> arms;  // In the order of their turns.
  // The arms hold only odd candidates, so the prime 2 is put in apart. If the
  // list has it, it goes among the primes of this step, just before the first
  // that is at least `two_precedes`: that is as far above the centre as 2 is
  // below it.
  std::optional<uint64_t> step_of_two;
  Integer two_precedes;
  // No listed prime is less, or greater.
  Integer q_min;
  Integer q_max;
  // Whether the request has no upper end, so that q_max is only the limit on q.
  bool is_open = false;
};

// Checks a request for a list, and works out its walk. Fails with a Refusal.
absl::StatusOr<ListRange> RangeOfList(const ListParameters& parameters,
                                      const ListLimits& limits);

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_RANGE_H_
