#include "core/plan/prime_counts.h"

#include <algorithm>

#include "core/plan/stride.h"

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

Real PrimesOfSmallModulus(const Ranges& ranges,
                          const std::vector<Integer>& primes) {
  const Integer stride = LeastStride(ranges);
  const Integer& high = ranges.q_max;
  Integer below = std::max<Integer>(ranges.q_min, 2) - 1;
  if (stride <= 2) {
    if (high < kLeastCountedX) return 0;
    // A stride of 2 leaves out the prime 2.
    return SafeDifference(PiEstimate(high, 0.5), below < 2
                                                     ? ToReal(stride - 1)
                                                     : PiEstimate(below, 1.5));
  }
  // An odd prime is 1 modulo 2m, for an odd m, just if it is 1 modulo m.
  const Integer modulus = stride % 4 == 2 ? Integer(stride / 2) : stride;
  below = std::max<Integer>(below, kLeastSmallModulusX);
  if (modulus > kGreatestSmallModulus || below >= high) return 0;
  const Real totient =
      ToReal(Totient(ranges.p_min, primes) << (std::max(ranges.t, 1U) - 1));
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
