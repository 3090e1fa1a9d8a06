// Real arithmetic for the planner. MPFR rounds correctly, so a plan is the same
// on every machine, which libm would not promise.

#ifndef PRIMEAP_CORE_NUMBERS_WIDE_FLOAT_H_
#define PRIMEAP_CORE_NUMBERS_WIDE_FLOAT_H_

#include <algorithm>
#include <boost/multiprecision/mpfr.hpp>
#include <limits>

#include "primeap/integer.h"
#include "primeap/types.h"

namespace primeap {

template <unsigned kDigits, boost::multiprecision::mpfr_allocation_type kWhere =
                                boost::multiprecision::allocate_dynamic>
using FloatOf = boost::multiprecision::number<
    boost::multiprecision::mpfr_float_backend<kDigits, kWhere>,
    boost::multiprecision::et_off>;

// 36 digits are 121 bits, within MPFR's two-word fast path. No formula of the
// planner loses more than 30 of them to rounding.
using Real = FloatOf<36, boost::multiprecision::allocate_stack>;
inline constexpr int kRealTrustedBits = 90;

// Over twice the bits of the largest input.
using WidestReal = FloatOf<12000>;

template <typename Float = Real>
Float ToReal(const Integer& n) {
  Float x;
  mpfr_set_z(x.backend().data(), n.backend().data(), MPFR_RNDN);
  return x;
}

template <typename Float>
Float Ln2() {
  Float x;
  mpfr_const_log2(x.backend().data(), MPFR_RNDN);
  return x;
}

// The floor of an irrational number in (0, 2^64), given its value as a Real.
// If that is too near an integer to tell, `widest()` gives it as a WidestReal.
template <typename Widest>
uint64_t ExactFloor(const Real& x, const Widest& widest) {
  const Real error = ldexp(x, -kRealTrustedBits);
  const Real low = x - error;
  const Real high = x + error;
  const uint64_t below = mpfr_get_ui(low.backend().data(), MPFR_RNDD);
  if (below == mpfr_get_ui(high.backend().data(), MPFR_RNDD)) return below;
  const WidestReal exact = widest();
  return mpfr_get_ui(exact.backend().data(), MPFR_RNDD);
}

// A chance that is positive is never reported as less than this.
inline constexpr double kLeastBound = std::numeric_limits<double>::min();

// The bound that is reported for a computed chance: a double that is at least
// the true value, whatever the rounding did to `chance`.
inline Bound RoundUp(const Real& chance, Basis basis = Basis::kProven) {
  if (chance.is_zero()) return {0, basis};
  const Real above = chance + ldexp(chance, -kRealTrustedBits);
  return {std::clamp(mpfr_get_d(above.backend().data(), MPFR_RNDU), kLeastBound,
                     1.0),
          basis};
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_WIDE_FLOAT_H_
