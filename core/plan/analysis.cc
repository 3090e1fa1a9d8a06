#include "core/plan/analysis.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/numbers/bits.h"

namespace primeap {
namespace {

// Rosser and Schoenfeld's count of the primes in (lambda, 2 lambda) starts
// here.
constexpr int kLeastCountedLambda = 21;

template <typename Float>
Float LnFourOver(double epsilon) {
  return log(4 / Float(epsilon));
}

// The greatest m with base^m <= n, for base >= 2 and n >= 1.
uint32_t FloorLog(const Integer& base, const Integer& n) {
  auto m = static_cast<uint32_t>((BitsOf(n) - 1) / BitsOf(base));
  for (Integer power = pow(base, m + 1); power <= n; power *= base) ++m;
  return m;
}

// k3: the least k with epsilon p_min^k >= 4.
uint32_t RootBudget(double epsilon, const Integer& p_min) {
  return FloorLog(p_min, CeilOverPower(2, epsilon, 1) - 1) + 1;
}

// floor(bits / log2 x): the most factors >= x that a number of `bits` bits has.
uint64_t MostFactors(uint64_t bits, const Integer& x) {
  const uint64_t whole = BitsOf(x) - 1;
  if (lsb(x) == whole) return bits / whole;
  // Here whole < log2 x < whole + 1.
  if (bits <= whole) return 0;
  const uint64_t most = (bits - 1) / whole;
  const Real quotient = Real(bits) * Ln2<Real>() / log(ToReal(x));
  // x = 2^whole + 1 is common, and needs no second evaluation.
  if (quotient > Real(most) + 0.5) return most;
  return ExactFloor(quotient, [&] {
    return WidestReal(bits) * Ln2<WidestReal>() / log(ToReal<WidestReal>(x));
  });
}

// The least r with chance * 4^-r <= allowed. Adds that product to `*total`.
uint32_t RoundsFor(Real chance, const Real& allowed, Real* total) {
  uint32_t rounds = 0;
  for (; chance > allowed; chance = ldexp(chance, -2)) ++rounds;
  *total += chance;
  return rounds;
}

}  // namespace

Integer CeilOverPower(int bits, double x, unsigned power) {
  int exponent = 0;
  const Integer mantissa(std::ldexp(std::frexp(x, &exponent), 53));
  const Integer divisor = pow(mantissa, power);
  return ((Integer(1) << (bits + power * (53 - exponent))) + divisor - 1) /
         divisor;
}

Bound RoundUp(const Real& chance, Basis basis) {
  if (chance.is_zero()) return {0, basis};
  const Real above = chance + ldexp(chance, -kRealTrustedBits);
  return {std::clamp(mpfr_get_d(above.backend().data(), MPFR_RNDU),
                     std::numeric_limits<double>::min(), 1.0),
          basis};
}

bool RootIsAlwaysProof(const Ranges& ranges) {
  const Integer least_factor = 2 * (ranges.p_min | 1) + 1;
  return ranges.q_max < least_factor * least_factor;
}

Analysis::Analysis(const Parameters& parameters, const Ranges& ranges)
    : parameters_(parameters), ranges_(ranges), lambda_(ranges.p_min - 1) {
  const Integer counted = std::max<Integer>(lambda_, kLeastCountedLambda);
  ln_lambda_ = log(ToReal(counted));
  ln_q_ = log(ToReal(ranges.q_max));
  primes_ = parameters.p || lambda_ < kLeastCountedLambda
                ? Real(1)
                : 3 * ToReal(lambda_) / (5 * ln_lambda_);
  candidates_ = ToReal((ranges.q_max - std::max<Integer>(ranges.q_min, 2) + 1) /
                       (ranges.p_max << ranges.t));

  const double epsilon = parameters.epsilon;
  const Real l = LnFourOver<Real>(epsilon);
  budget_.p = 1 + ExactFloor(5 * l * ln_lambda_ / 6, [&] {
                return 5 * LnFourOver<WidestReal>(epsilon) *
                       log(ToReal<WidestReal>(counted)) / 6;
              });
  budget_.q = 1 + ExactFloor(2 * l * ln_q_, [&] {
                return 2 * LnFourOver<WidestReal>(epsilon) *
                       log(ToReal<WidestReal>(ranges.q_max));
              });
  budget_.omega = RootBudget(epsilon, ranges.p_min);
}

Real Analysis::BadPrimeChance() const {
  const Real lambda = ToReal(lambda_);
  const Real root6 = exp(-ln_q_ / 6);  // Q^(-1/6)
  const Real root3 = root6 * root6;
  // Sedunova's sum S, divided by Q.
  const Real deviations =
      Real(12277) / 100 *
      (14 / lambda + 8 * lambda * root3 * root6 +
       15 * root3 * sqrt(2 * lambda) + 4 * root6 * Ln2<Real>()) *
      ln_q_ * ln_q_ * ln_q_ * sqrt(ln_q_);
  const Real chance = 20 * deviations * ln_q_ * ln_lambda_ / 3;
  return ranges_.q_min == 0 ? chance : 6 * chance;
}

Analysis::Failure Analysis::failure() const {
  const bool fixed_p = parameters_.p.has_value();
  const uint32_t attempts = parameters_.max_attempts;
  Real run_out = exp(-Real(budget_.q) / (2 * ln_q_)) +
                 1 / pow(ToReal(ranges_.p_min), budget_.omega);
  if (!fixed_p) run_out += exp(-6 * Real(budget_.p) / (5 * ln_lambda_));

  // Below 2^32, B is far above 1.
  if (!fixed_p && ranges_.t == 1 && BitsOf(lambda_) > 32 &&
      ranges_.q_max >= 4 * lambda_ * lambda_) {
    const Real bad = BadPrimeChance();
    if (4 * bad <= parameters_.epsilon) {
      return {run_out + bad, pow(run_out + bad, attempts), Basis::kProven};
    }
  }
  const Real no_prime = exp(-candidates_ / ln_q_);
  return {run_out + no_prime,
          fixed_p ? pow(run_out, attempts) + no_prime
                  : pow(run_out + no_prime, attempts),
          Basis::kHeuristic};
}

Analysis::Composite Analysis::composite() const {
  Composite result = {.rounds = {}, .bound = {0, Basis::kProven}};
  if (parameters_.primality != Primality::kProbable) return result;
  const Real delta = parameters_.composite_probability;
  const Real attempts = parameters_.max_attempts;
  Real total = 0;
  if (OddBitsUpTo(ranges_.p_max) > 64) {
    const Real tests = parameters_.p ? Real(1) : attempts * budget_.p;
    result.rounds.p = RoundsFor(tests, delta / 2, &total);
  }
  if (OddBitsUpTo(ranges_.q_max) > 64) {
    const Real tests = attempts * budget_.q;
    if (!RootIsAlwaysProof(ranges_)) {
      // F: the share of candidates that are composite, yet have a root.
      const Real p_min = ToReal(ranges_.p_min);
      const Real x = ToReal(ranges_.q_max) / (4 * p_min * p_min);
      const Real products = x * (1 + log(x));
      const Real share = products < candidates_ ? products / candidates_ : 1;
      result.rounds.q_with_root = RoundsFor(tests * share, delta / 4, &total);
    }
    const bool both_proved = total.is_zero();
    result.rounds.q_without_root = RoundsFor(tests, delta / 4, &total);
    // A candidate with no root is never returned.
    if (both_proved) return result;
  }
  result.bound.at_most =
      std::min(RoundUp(total).at_most, parameters_.composite_probability);
  return result;
}

Real Analysis::AnyOfTheseQ(uint64_t count) const {
  if (candidates_.is_zero()) return Real(count);
  const uint32_t m = parameters_.p ? 1 : FloorLog(ranges_.p_min, ranges_.q_max);
  return Real(count) * parameters_.max_attempts * m * budget_.q /
         (primes_ * candidates_);
}

Real Analysis::q_divides() const {
  return AnyOfTheseQ(
      MostFactors(parameters_.k_bits,
                  std::max<Integer>(ranges_.q_min, 2 * ranges_.p_min + 1)));
}

Real Analysis::p_divides() const {
  return Real(MostFactors(parameters_.d_bits, ranges_.p_min)) *
         parameters_.max_attempts / primes_;
}

bool Analysis::MeetsMu() const {
  return !parameters_.mu || q_divides() <= *parameters_.mu;
}

bool Analysis::MeetsNu() const {
  return !parameters_.nu || p_divides() <= *parameters_.nu;
}

}  // namespace primeap
