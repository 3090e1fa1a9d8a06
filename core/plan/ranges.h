// From a request to its ranges: explicit sizes, and the rules that choose
// lambda. This map is part of stream format 1.

#ifndef PRIMEAP_CORE_PLAN_RANGES_H_
#define PRIMEAP_CORE_PLAN_RANGES_H_

#include "core/plan/objection.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"

namespace primeap {

// The paper's exponent: q <= lambda^6.
inline constexpr uint32_t kPaperExponent = 6;

// The least lambda of the paper's Theorem 1, and of its Theorem 2.
Integer Theorem1Lambda(double epsilon);
Integer Theorem2Lambda(double mu);

// Sets `*ranges`, unless it refuses. The parameters have passed CheckFields.
MaybeObjection ChooseRanges(const Parameters& parameters, const Limit& q_limit,
                            Ranges* ranges);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_RANGES_H_
