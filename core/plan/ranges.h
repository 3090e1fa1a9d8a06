// From a request to its ranges: explicit sizes, and the rules that choose
// lambda. This map is part of stream format 1.

#ifndef PRIMEAP_CORE_PLAN_RANGES_H_
#define PRIMEAP_CORE_PLAN_RANGES_H_

#include <cstdint>
#include <vector>

#include "core/numbers/modular.h"
#include "core/numbers/wide_float.h"
#include "core/plan/violation.h"
#include "core/progression/progression.h"
#include "primeap/integer.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"

namespace primeap {

// Whether step 1 draws p. If not, p or the order is fixed, or follows from q.
inline bool DrawsP(const Parameters& in) {
  return !in.p && !in.order && !in.safe;
}

// The paper's exponent: q <= lambda^6.
inline constexpr uint32_t kPaperExponent = 6;

// The least lambda of the paper's Theorem 1, and of its Theorem 2.
Integer Theorem1Lambda(double epsilon);
Integer Theorem2Lambda(double mu);

// Sets `*ranges`, unless it refuses. The parameters have passed CheckFields.
MaybeViolation ChooseRanges(const Parameters& parameters, const Limit& q_limit,
                            Ranges* ranges);

// The budgets k1, k2 and k3 of docs/guarantees.md: the most draws of p, of q
// and of a root in one attempt. They are part of stream format 1, so each is
// the ceiling of an exact value.

// Rosser and Schoenfeld's count of the primes in (lambda, 2 lambda) starts
// here.
inline constexpr int kLeastCountedLambda = 21;

// The ceiling of 2^bits / x^power, exactly, for 0 < x < 1.
Integer CeilOverPower(int bits, double x, unsigned power);

// The greatest m with base^m <= n, for base >= 2 and n >= 1.
uint32_t FloorLog(const Integer& base, const Integer& n);

// The share of the units modulo a prime q that give no root of order m: it is
// 1 - phi(m) / m, given the distinct primes of m.
template <typename Float>
Float ShortOrderShare(const Integer& m, const std::vector<Integer>& primes) {
  return ToReal<Float>(m - Totient(m, primes)) / ToReal<Float>(m);
}

// The budgets count draws in 32 bits, with room for the last round of tries.
inline constexpr double kMostDraws = 4e9;

// Roughly the budget k2 for safe primes up to q_max. It is a double, so that
// the caller can refuse one above kMostDraws.
double RoughSafeBudget(double epsilon, const Integer& q_max);

Draws BudgetOf(double epsilon, const Ranges& ranges, const FixedOrder& fixed);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_RANGES_H_
