#include "core/plan/analysis.h"

#include <algorithm>

#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/plan/ranges.h"
#include "core/progression/progression.h"

namespace primeap {
namespace {

// Rosser and Schoenfeld's lower bound on pi(x) starts here.
constexpr int kLeastCountedX = 59;

// The reach of the theorem of Bennett, Martin, O'Bryant and Rechnitzer.
constexpr int kGreatestSmallModulus = 100'000;
constexpr int64_t kLeastSmallModulusX = 8'000'000'000;

// Each half of a range holds half as many primes as the one above it, so
// further ones would add under 0.4%.
constexpr int kMostHalves = 8;

// A difference of terms that are each good to 2^-110, lowered by more than
// their rounding can have raised it; 0 if it is negative.
Real SafeDifference(const Real& more, const Real& less) {
  return std::max<Real>(0, more - ldexp(more, -80) - less);
}

// x / ln x * (1 + c / ln x): below pi(x) for c = 1/2, and above it for c = 3/2.
Real PiEstimate(const Integer& x, double c) {
  const Real ln_x = log(ToReal(x));
  return ToReal(x) / ln_x * (1 + c / ln_x);
}

// G, for max(stride, 16) <= low < high <= 4 low.
Real PrimesOfOnePiece(const Integer& low, const Integer& high,
                      const Real& ln_stride, const Real& totient) {
  const Real lo = ToReal(low);
  const Real hi = ToReal(high);
  const Real width = ToReal(high - low);
  const Real c = sqrt(lo * hi);
  const Real root_c = sqrt(c);
  Real t = width / lo;  // T = ln(hi / lo) / 2, though hi may be very near lo.
  mpfr_log1p(t.backend().data(), t.backend().data(), MPFR_RNDN);
  t /= 2;
  return root_c / log(c) *
         SafeDifference(t * (root_c - 2) / totient,
                        ln_stride + log(hi / width) + 1.5 * sqrt(hi / lo));
}

}  // namespace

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

Analysis::Analysis(const Parameters& parameters, const Ranges& ranges,
                   const FixedOrder& fixed)
    : parameters_(parameters),
      ranges_(ranges),
      fixed_(fixed),
      budget_(BudgetOf(parameters.epsilon, ranges, fixed)) {
  const Integer lambda = ranges.p_min - 1;
  const Integer counted = std::max<Integer>(lambda, kLeastCountedLambda);
  ln_lambda_ = log(ToReal(counted));
  ln_q_ = log(ToReal(ranges.q_max));
  primes_ = is_fixed() || lambda < kLeastCountedLambda
                ? Real(1)
                : 3 * ToReal(lambda) / (5 * ln_lambda_);
  candidates_ = ToReal(FewestCandidates(ranges));
  if (is_fixed()) {
    proven_primes_ =
        fixed.q_count ? Real(*fixed.q_count) : PrimesOfSmallModulus(ranges);
  }
}

Real Analysis::NoRootChance() const {
  if (budget_.omega == 0) return 0;
  return parameters_.order
             ? pow(ShortOrderShare<Real>(ranges_.p_min, fixed_.primes),
                   budget_.omega)
             : 1 / pow(ToReal(ranges_.p_min), budget_.omega);
}

Real Analysis::AnyOfTheseQGivenP(uint64_t count) const {
  Real chance = 1;
  if (!candidates_.is_zero()) {
    chance = Real(parameters_.max_attempts) * budget_.q / candidates_;
  }
  // With a fixed order, each prime of the range is as likely as any other.
  // Among safe primes step 3 favours the larger ones, very slightly.
  if (proven_primes_ > 0) {
    const Real even_share = ranges_.safe ? 1 - NoRootChance() : Real(1);
    chance = std::min<Real>(chance, 1 / (proven_primes_ * even_share));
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

Real PrimesOfSmallModulus(const Ranges& ranges) {
  if (ranges.safe) return 0;
  const Integer stride = GreatestModulus(ranges);
  const Integer& high = ranges.q_max;
  Integer below = std::max<Integer>(ranges.q_min, 2) - 1;
  if (stride <= 2) {
    if (high < kLeastCountedX) return 0;
    // A stride of 2 leaves out the prime 2.
    return SafeDifference(PiEstimate(high, 0.5), below < 2
                                                     ? ToReal(stride - 1)
                                                     : PiEstimate(below, 1.5));
  }
  // For an odd m, a class modulo 2m has the same odd primes as one modulo m.
  const Integer modulus = stride % 4 == 2 ? Integer(stride / 2) : stride;
  below = std::max<Integer>(below, kLeastSmallModulusX);
  if (modulus > kGreatestSmallModulus || below >= high) return 0;
  const Real totient = ToReal(
      Totient(modulus, WordPrimeFactors(modulus.convert_to<uint64_t>())));
  const Real ln_high = log(ToReal(high));
  const Real errors =
      (ToReal(high) / ln_high + ToReal(below) / log(ToReal(below))) / 160;
  return SafeDifference(ToReal(high - below) / totient, errors) / ln_high;
}

Real PrimesUnderGrh(const Integer& low, Integer high, const Integer& stride,
                    const Integer& totient) {
  const Integer floor = std::max({low, stride, Integer(16)});
  const Real ln_stride = log(ToReal(stride));
  Real primes = 0;
  for (int i = 0; i < kMostHalves && floor < high; ++i) {
    const Integer middle = std::max<Integer>(floor, high / 2);
    primes += PrimesOfOnePiece(middle, high, ln_stride, ToReal(totient));
    high = middle;
  }
  return primes;
}

}  // namespace primeap
