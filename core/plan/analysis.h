// Bounds on the chance that a search draws a given q or p, and the counts that
// they rest on. K and D are the unknown integers that q and p should not
// divide, Q is q_max, and a random p lies between lambda and 2 lambda.
// docs/guarantees.md proves each formula, under the same letters.

#ifndef PRIMEAP_CORE_PLAN_ANALYSIS_H_
#define PRIMEAP_CORE_PLAN_ANALYSIS_H_

#include <cstdint>
#include <limits>
#include <vector>

#include "core/numbers/wide_float.h"
#include "core/plan/ranges.h"
#include "primeap/integer.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"

namespace primeap {

// floor(bits / log2 x): the most factors >= x that a number of `bits` bits has.
uint64_t MostFactors(uint64_t bits, const Integer& x);

class Analysis {
 public:
  // All three must outlive the analysis. The range of q has room for a
  // candidate.
  Analysis(const Parameters& parameters, const Ranges& ranges,
           const FixedOrder& fixed);

  const Parameters& parameters() const { return parameters_; }
  const Ranges& ranges() const { return ranges_; }
  const FixedOrder& fixed() const { return fixed_; }
  bool is_fixed() const { return !DrawsP(parameters_); }

  const Real& ln_lambda() const { return ln_lambda_; }
  const Real& ln_q() const { return ln_q_; }
  // About how many candidates there are for each prime q, at most: ln Q, or its
  // square for safe primes.
  Real rarity() const { return ranges_.safe ? ln_q_ * ln_q_ : ln_q_; }
  const Real& candidates() const { return candidates_; }
  // For a fixed order, a theorem's lower bound on the number of primes q; or 0.
  const Real& proven_primes() const { return proven_primes_; }

  const Draws& budget() const { return budget_; }
  // The chance that step 3 spends its budget, at most.
  Real NoRootChance() const;

  // The plan's bounds of the same names, before they are rounded and cut to 1.
  Real same_q() const { return AnyOfTheseQ(1); }
  Real q_divides() const { return AnyOfTheseQ(FactorsOfK()); }
  Real q_divides_given_p() const { return AnyOfTheseQGivenP(FactorsOfK()); }
  Real p_divides() const;

  bool MeetsMu() const;
  bool MeetsNu() const;

 private:
  // The most prime factors that K can have in the range of q.
  uint64_t FactorsOfK() const;
  // The chance that q is one of `count` given primes. In the first, those are
  // chosen before p is drawn; in the second, they may depend on p.
  Real AnyOfTheseQ(uint64_t count) const;
  Real AnyOfTheseQGivenP(uint64_t count) const;

  const Parameters& parameters_;
  const Ranges& ranges_;
  const FixedOrder& fixed_;
  Real ln_lambda_;   // ln max(lambda, 21)
  Real ln_q_;        // ln Q
  Real primes_;      // N: there are at least so many p.
  Real candidates_;  // A: each p has at least so many candidates for q.
  Real proven_primes_ = 0;
  Draws budget_;
};

// Lower bounds, from theorems, on the primes among the candidates for q.
// docs/failure.md has their sources and proofs.

// For a fixed order: by Rosser and Schoenfeld if the modulus of q's progression
// is 1 or 2, and by Bennett, Martin, O'Bryant and Rechnitzer up to 10^5. 0
// where they say nothing.
Real PrimesOfSmallModulus(const Ranges& ranges);

// If the generalised Riemann hypothesis holds, at least this many primes of
// (low, high) are 1 modulo `stride`, for which Euler's phi is at most
// `totient`. It may be 0.
Real PrimesUnderGrh(const Integer& low, Integer high, const Integer& stride,
                    const Integer& totient);

// The chance that an index is a FAIL. docs/failure.md proves each formula,
// under the same letters.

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

#endif  // PRIMEAP_CORE_PLAN_ANALYSIS_H_
