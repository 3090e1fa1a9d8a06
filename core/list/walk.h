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

#ifndef PRIMEAP_CORE_LIST_WALK_H_
#define PRIMEAP_CORE_LIST_WALK_H_

#include <array>
#include <cstdint>
#include <optional>

#include "core/list/terms.h"
#include "primeap/integer.h"

namespace primeap {

// An arm is cut short after this many steps, which would take centuries.
inline constexpr uint64_t kMaxSteps = uint64_t{1} << 62;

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

// The two arms, in the order of their turns, over the numbers of [q_min, q_max]
// that are 1 modulo `order` and may be prime. With `after`, they hold only what
// comes later than that number.
std::array<Arm, 2> MakeArms(const Integer& order, const Integer& q_min,
                            const Integer& q_max, const Integer& centre,
                            const std::optional<Integer>& after = {});

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_WALK_H_
