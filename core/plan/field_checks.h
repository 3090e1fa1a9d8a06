// The rules that the fields of a request must keep, before any range is chosen.

#ifndef PRIMEAP_CORE_PLAN_FIELD_CHECKS_H_
#define PRIMEAP_CORE_PLAN_FIELD_CHECKS_H_

#include "core/plan/objection.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"

namespace primeap {

// After this, no field is too large to compute with.
MaybeObjection CheckFields(const Parameters& parameters, const Limit& q_limit);

// For a fixed p that is not an odd prime.
Objection RefuseCompositeP(const Integer& p);

// For an order that could not be factored.
Objection RefuseHardOrder(const Integer& order);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_FIELD_CHECKS_H_
