// The rules that a request must keep.

#ifndef PRIMEAP_CORE_PLAN_CHECKS_H_
#define PRIMEAP_CORE_PLAN_CHECKS_H_

#include "core/plan/analysis.h"
#include "core/plan/objection.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"

namespace primeap {

// Each field by itself. After this, no field is too large to compute with.
MaybeObjection CheckFields(const Parameters& parameters, const Limit& q_limit);

// Whether the ranges hold a candidate, and allow the proofs and the extras.
MaybeObjection CheckRanges(const Parameters& parameters, const Ranges& ranges,
                           const PlanLimits& limits);

// Whether the ranges meet mu and nu.
MaybeObjection CheckTargets(const Parameters& parameters, const Ranges& ranges,
                            const Analysis& analysis);

// For a fixed p that turned out to be composite.
Objection RefuseCompositeP(const Integer& p);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_CHECKS_H_
