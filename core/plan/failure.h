// The chance that an index is a FAIL. docs/failure.md proves each formula,
// under the same letters.

#ifndef PRIMEAP_CORE_PLAN_FAILURE_H_
#define PRIMEAP_CORE_PLAN_FAILURE_H_

#include "core/numbers/wide_float.h"
#include "core/plan/analysis.h"
#include "primeap/plan.h"

namespace primeap {

struct Failure {
  Real one_attempt;
  Real all_attempts;
  Basis basis;
};

// The figure by which the rules `tight` and `practical` choose lambda. It is
// part of stream format 1, so no sharper theorem may change it.
Failure FailureForRules(const Analysis& analysis);

// The figure that a plan reports: from an exact count of the primes, or else
// from the first theorem that meets epsilon, or else an estimate.
Failure ReportedFailure(const Analysis& analysis);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_FAILURE_H_
