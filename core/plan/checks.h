// The rules that a request must keep. field_checks.cc has the first part, and
// checks.cc the second.

#ifndef PRIMEAP_CORE_PLAN_CHECKS_H_
#define PRIMEAP_CORE_PLAN_CHECKS_H_

#include <string>
#include <vector>

#include "core/plan/analysis.h"
#include "core/plan/violation.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"

namespace primeap {

// The rules that the fields of a request must keep, before any range is chosen.

// After this, no field is too large to compute with.
MaybeViolation CheckFields(const Parameters& parameters, const Limit& q_limit);

// For a fixed p that is not an odd prime.
Violation RefuseCompositeP(const Integer& p);

// For an order that could not be factored.
Violation RefuseHardOrder(const Integer& order);

// The rules that a request must keep once its ranges are chosen.

// Whether the range of q holds a candidate.
MaybeViolation CheckRoomForQ(const Parameters& in, const Ranges& ranges);

// For a range that is known to hold no prime q.
Violation RefuseEmptyRange(const Parameters& in, const Ranges& ranges);

// Whether the sizes allow the proofs, the root and the extras.
MaybeViolation CheckSizes(const Parameters& in, const Ranges& ranges,
                          const FixedOrder& fixed, const PlanLimits& limits);

// Whether the ranges meet mu and nu.
MaybeViolation CheckTargets(const Analysis& analysis);

// For the target `name` on the chance of `event`, which is missed.
Violation RefuseTarget(const std::string& name, const std::string& event,
                       const Real& chance, std::vector<Remedy> remedies);

// Whether the `failure` figure is at most epsilon. A plan need not pass this.
MaybeViolation CheckFailure(const Parameters& in, const Ranges& ranges,
                            const Bound& failure);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_CHECKS_H_
