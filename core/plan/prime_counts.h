// Lower bounds, from theorems, on the primes among the candidates for q.
// docs/failure.md has their sources and proofs.

#ifndef PRIMEAP_CORE_PLAN_PRIME_COUNTS_H_
#define PRIMEAP_CORE_PLAN_PRIME_COUNTS_H_

#include <vector>

#include "core/numbers/wide_float.h"
#include "primeap/integer.h"
#include "primeap/plan.h"

namespace primeap {

// For a fixed order with the distinct `primes`: by Rosser and Schoenfeld if it
// is 1 or 2, and by Bennett, Martin, O'Bryant and Rechnitzer up to 10^5. 0
// where they say nothing.
Real PrimesOfSmallModulus(const Ranges& ranges,
                          const std::vector<Integer>& primes);

// If the generalised Riemann hypothesis holds, at least this many primes of
// (low, high) are 1 modulo `stride`, for which Euler's phi is at most
// `totient`. It may be 0.
Real PrimesUnderGrh(const Integer& low, Integer high, const Integer& stride,
                    const Integer& totient);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_PRIME_COUNTS_H_
