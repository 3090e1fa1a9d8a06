// Real arithmetic for the planner. MPFR rounds correctly, so a plan is the same
// on every machine, which libm would not promise.

#ifndef PRIMEAP_CORE_NUMBERS_WIDE_FLOAT_H_
#define PRIMEAP_CORE_NUMBERS_WIDE_FLOAT_H_

#include <boost/multiprecision/mpfr.hpp>

#include "primeap/integer.h"

namespace primeap {

template <unsigned kDigits, boost::multiprecision::mpfr_allocation_type kWhere =
                                boost::multiprecision::allocate_dynamic>
using FloatOf = boost::multiprecision::number<
    boost::multiprecision::mpfr_float_backend<kDigits, kWhere>,
    boost::multiprecision::et_off>;

// 121 bits, within MPFR's two-word fast path. No formula of the planner loses
// more than 30 of them.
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

// MPFR keeps constants for each thread. This frees them when the thread ends.
inline void FreeMpfrCacheAtThreadExit() {
  struct Cache {
    ~Cache() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };
  thread_local const Cache cache;
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_WIDE_FLOAT_H_
