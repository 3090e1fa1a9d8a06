// The budgets and probability bounds of given ranges. docs/guarantees.md proves
// each formula, under the same letters.

#ifndef PRIMEAP_CORE_PLAN_ANALYSIS_H_
#define PRIMEAP_CORE_PLAN_ANALYSIS_H_

#include <cstdint>

#include "core/numbers/wide_float.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"

namespace primeap {

// The ceiling of 2^bits / x^power, exactly, for 0 < x < 1.
Integer CeilOverPower(int bits, double x, unsigned power);

// The bound that is reported for a computed chance.
Bound RoundUp(const Real& chance, Basis basis = Basis::kProven);

// Whether every q of the ranges is below (2p + 1)^2, where its root proves it.
bool RootIsAlwaysProof(const Ranges& ranges);

class Analysis {
 public:
  struct Failure {
    Real one_attempt;
    Real all_attempts;
    Basis basis;
  };

  struct Composite {
    Rounds rounds;
    Bound bound;
  };

  // Both must outlive the analysis. Needs p_min >= 3 and q_max >= 3.
  Analysis(const Parameters& parameters, const Ranges& ranges);

  const Draws& budget() const { return budget_; }
  Failure failure() const;
  Composite composite() const;

  // These may exceed 1.
  Real same_q() const { return AnyOfTheseQ(1); }
  Real q_divides() const;
  Real p_divides() const;

  bool MeetsMu() const;
  bool MeetsNu() const;

 private:
  // The chance that q is one of `count` given primes.
  Real AnyOfTheseQ(uint64_t count) const;
  // B: the chance that p's progression is short of primes.
  Real BadPrimeChance() const;

  const Parameters& parameters_;
  const Ranges& ranges_;
  Integer lambda_;
  Real ln_lambda_;   // ln max(lambda, 21)
  Real ln_q_;        // ln Q
  Real primes_;      // N: there are at least so many p.
  Real candidates_;  // A: each p has at least so many candidates for q.
  Draws budget_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_ANALYSIS_H_
