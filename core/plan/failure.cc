#include <algorithm>
#include <optional>

#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/plan/analysis.h"
#include "core/progression/progression.h"

namespace primeap {
namespace {

// The failure, given a bound on the chance that step 2 fails in one attempt.
Failure WithOtherSteps(const Analysis& analysis, const Real& no_q,
                       Basis basis) {
  Real chance = no_q + analysis.NoRootChance();
  if (!analysis.is_fixed()) {
    chance += exp(-6 * Real(analysis.budget().p) / (5 * analysis.ln_lambda()));
  }
  return {chance, pow(chance, analysis.parameters().max_attempts), basis};
}

// The same, given that this share of every p's candidates are prime.
Failure WithShare(const Analysis& analysis, const Real& share, Basis basis) {
  return WithOtherSteps(analysis, exp(-share * analysis.budget().q), basis);
}

// The chance that step 2 fails for a p that is not bad: one with a prime in
// every 2 ln Q candidates, or a safe prime in every 2 (ln Q)^2.
Real NoQForGoodP(const Analysis& analysis) {
  return exp(-Real(analysis.budget().q) / (2 * analysis.rarity()));
}

// B: the chance that a random p is bad, where Sedunova's inequality bounds it.
std::optional<Real> BadPrimeChance(const Analysis& analysis) {
  const Ranges& ranges = analysis.ranges();
  // Below 2^32, B is far above 1.
  if (analysis.is_fixed() || ranges.t != 1 || BitsOf(ranges.p_min - 1) <= 32) {
    return std::nullopt;
  }
  const Integer whole_lambda = ranges.p_min - 1;
  const bool is_upper_half = ranges.q_min > 2;
  if (ranges.q_max < 4 * whole_lambda * whole_lambda ||
      (is_upper_half && 2 * ranges.q_min != ranges.q_max + 1)) {
    return std::nullopt;
  }
  const Real lambda = ToReal(whole_lambda);
  const Real& ln_q = analysis.ln_q();
  const Real root6 = exp(-ln_q / 6);  // Q^(-1/6)
  const Real root3 = root6 * root6;
  // Sedunova's sum S, divided by Q.
  const Real deviations =
      Real(12277) / 100 *
      (14 / lambda + 8 * lambda * root3 * root6 +
       15 * root3 * sqrt(2 * lambda) + 4 * root6 * Ln2<Real>()) *
      ln_q * ln_q * ln_q * sqrt(ln_q);
  const Real chance = 20 * deviations * ln_q * analysis.ln_lambda() / 3;
  return is_upper_half ? 6 * chance : chance;
}

Failure WithBadPrimes(const Analysis& analysis, const Real& bad) {
  return WithOtherSteps(analysis, NoQForGoodP(analysis) + bad, Basis::kProven);
}

// Supposes that no p is bad, but for those with no prime at all.
Failure Estimate(const Analysis& analysis) {
  const Real no_prime = exp(-analysis.candidates() / analysis.rarity());
  if (!analysis.is_fixed()) {
    return WithOtherSteps(analysis, NoQForGoodP(analysis) + no_prime,
                          Basis::kHeuristic);
  }
  // A second attempt meets the same progression.
  const Failure good =
      WithOtherSteps(analysis, NoQForGoodP(analysis), Basis::kHeuristic);
  return {good.one_attempt + no_prime, good.all_attempts + no_prime,
          good.basis};
}

// The least share of primes among any p's candidates, under GRH.
Real ShareUnderGrh(const Analysis& analysis) {
  const Ranges& ranges = analysis.ranges();
  // The proof is for the residue 1 alone.
  if (ranges.q_class) return 0;
  const Integer stride = GreatestModulus(ranges);
  // The bound is 0 from the square root of Q on.
  if (2 * (BitsOf(stride) - 1) >= BitsOf(ranges.q_max)) return 0;
  // For a random p, this puts p_max in the place of phi(p), which makes the
  // share fall as p grows; so p_max is the worst case.
  const Integer totient = Totient(ranges.p_max, analysis.fixed().primes)
                          << (std::max(ranges.t, 1U) - 1);
  return PrimesUnderGrh(ranges.q_min, ranges.q_max, stride, totient) /
         (ToReal(ranges.q_max - ranges.q_min) / ToReal(stride) + 1);
}

}  // namespace

Failure FailureForRules(const Analysis& analysis) {
  const std::optional<Real> bad = BadPrimeChance(analysis);
  return bad && 4 * *bad <= analysis.parameters().epsilon
             ? WithBadPrimes(analysis, *bad)
             : Estimate(analysis);
}

Failure ReportedFailure(const Analysis& analysis) {
  const Ranges& ranges = analysis.ranges();
  const auto is_enough = [&](const Failure& failure) {
    return failure.all_attempts <= analysis.parameters().epsilon;
  };
  if (analysis.fixed().q_count == 0) return {1, 1, Basis::kProven};
  if (analysis.proven_primes() > 0) {
    const Real share =
        analysis.proven_primes() /
        ToReal(CountCandidates(ranges, ProgressionOfQ(ranges, false)));
    if (analysis.fixed().q_count) {
      return WithOtherSteps(analysis, pow(1 - share, analysis.budget().q),
                            Basis::kProven);
    }
    Failure failure = WithShare(analysis, share, Basis::kProven);
    if (is_enough(failure)) return failure;
  }
  if (const std::optional<Real> bad = BadPrimeChance(analysis)) {
    Failure failure = WithBadPrimes(analysis, *bad);
    if (is_enough(failure)) return failure;
  }
  if (const Real share = ShareUnderGrh(analysis); share > 0) {
    Failure failure = WithShare(analysis, share, Basis::kGrh);
    if (is_enough(failure)) return failure;
  }
  return Estimate(analysis);
}

}  // namespace primeap
