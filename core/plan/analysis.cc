#include "core/plan/analysis.h"

#include <algorithm>
#include <cmath>

#include "core/numbers/bits.h"
#include "core/plan/prime_counts.h"
#include "core/plan/stride.h"
#include "core/proof/root_proof.h"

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

// The share of the units modulo a prime q that give no root of order m: it is
// 1 - phi(m) / m, given the distinct primes of m.
template <typename Float>
Float ShortOrderShare(const Integer& m, const std::vector<Integer>& primes) {
  return ToReal<Float>(m - Totient(m, primes)) / ToReal<Float>(m);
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

Bound RoundUp(const Real& chance, Basis basis) {
  if (chance.is_zero()) return {0, basis};
  const Real above = chance + ldexp(chance, -kRealTrustedBits);
  return {std::clamp(mpfr_get_d(above.backend().data(), MPFR_RNDU), kLeastBound,
                     1.0),
          basis};
}

bool RootIsAlwaysProof(const Ranges& ranges) {
  return WithinPocklington(StrideOfOrder(LeastOrder(ranges)), ranges.q_max);
}

Analysis::Analysis(const Parameters& parameters, const Ranges& ranges,
                   const FixedOrder& fixed)
    : parameters_(parameters), ranges_(ranges), fixed_(fixed) {
  const Integer lambda = ranges.p_min - 1;
  const Integer counted = std::max<Integer>(lambda, kLeastCountedLambda);
  ln_lambda_ = log(ToReal(counted));
  ln_q_ = log(ToReal(ranges.q_max));
  primes_ = is_fixed() || lambda < kLeastCountedLambda
                ? Real(1)
                : 3 * ToReal(lambda) / (5 * ln_lambda_);
  candidates_ = ToReal((ranges.q_max - std::max<Integer>(ranges.q_min, 2) + 1) /
                       GreatestStride(ranges));
  if (is_fixed()) {
    proven_primes_ = fixed.q_count ? Real(*fixed.q_count)
                                   : PrimesOfSmallModulus(ranges, fixed.primes);
  }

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
  budget_.omega = RootBudget();
}

// k3: the least k at which k draws all miss with a chance of at most epsilon
// / 4.
uint32_t Analysis::RootBudget() const {
  const Integer& order = ranges_.p_min;
  const double epsilon = parameters_.epsilon;
  if (order <= 2) return 0;
  if (fixed_.primes.size() <= 1) {
    // One draw in `prime` misses. That can tie with epsilon, so use integers.
    const Integer& prime = is_fixed() ? fixed_.primes[0] : order;
    return FloorLog(prime, CeilOverPower(2, epsilon, 1) - 1) + 1;
  }
  const auto draws = [&]<typename Float>() {
    return LnFourOver<Float>(epsilon) /
           -log(ShortOrderShare<Float>(order, fixed_.primes));
  };
  return 1 + ExactFloor(draws.operator()<Real>(),
                        [&] { return draws.operator()<WidestReal>(); });
}

Real Analysis::NoRootChance() const {
  if (budget_.omega == 0) return 0;
  return parameters_.order
             ? pow(ShortOrderShare<Real>(ranges_.p_min, fixed_.primes),
                   budget_.omega)
             : 1 / pow(ToReal(ranges_.p_min), budget_.omega);
}

Analysis::Composite Analysis::composite() const {
  Composite result = {.rounds = {}, .bound = {0, Basis::kProven}};
  if (parameters_.primality != Primality::kProbable) return result;
  const Real delta = parameters_.composite_probability;
  const Real attempts = parameters_.max_attempts;
  Real total = 0;
  const auto long_primes =
      std::count_if(fixed_.primes.begin(), fixed_.primes.end(),
                    [](const Integer& prime) { return BitsOf(prime) > 64; });
  if (is_fixed() ? long_primes > 0 : OddBitsUpTo(ranges_.p_max) > 64) {
    const Real tests = is_fixed() ? Real(long_primes) : attempts * budget_.p;
    result.rounds.p = RoundsFor(tests, delta / 2, &total);
  }
  if (OddBitsUpTo(ranges_.q_max) > 64) {
    const Real tests = attempts * budget_.q;
    if (!RootIsAlwaysProof(ranges_)) {
      // F: the share of candidates that are composite, yet have a root.
      const Real stride = ToReal(ranges_.t == 0 ? StrideOfOrder(ranges_.p_min)
                                                : Integer(2 * ranges_.p_min));
      const Real x = ToReal(ranges_.q_max) / (stride * stride);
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

Real Analysis::AnyOfTheseQGivenP(uint64_t count) const {
  Real chance = 1;
  if (!candidates_.is_zero()) {
    chance = Real(parameters_.max_attempts) * budget_.q / candidates_;
  }
  // With a fixed order, each prime of the range is as likely as any other.
  if (proven_primes_ > 0 && chance * proven_primes_ > 1) {
    chance = 1 / proven_primes_;
  }
  return Real(count) * chance;
}

Real Analysis::AnyOfTheseQ(uint64_t count) const {
  if (is_fixed() || candidates_.is_zero()) return AnyOfTheseQGivenP(count);
  const uint32_t m = FloorLog(ranges_.p_min, ranges_.q_max);
  return Real(count) * parameters_.max_attempts * m * budget_.q /
         (primes_ * candidates_);
}

uint64_t Analysis::FactorsOfK() const {
  // The rules that choose lambda count on 2 p_min + 1, whatever t is.
  const Integer least = (ranges_.p_min << std::min(ranges_.t, 1U)) + 1;
  return MostFactors(parameters_.k_bits, std::max(ranges_.q_min, least));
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
