// Klein's j at the root of a quadratic form, to any precision.

#ifndef PRIMEAP_CORE_PROOF_ECPP_J_INVARIANT_H_
#define PRIMEAP_CORE_PROOF_ECPP_J_INVARIANT_H_

#include <cstdint>

#include "primeap/integer.h"

namespace primeap {

// A reduced form a x^2 + b x y + c y^2, with 0 <= b <= a <= c.
struct QuadraticForm {
  int32_t a;
  int32_t b;
  int32_t c;
};

// The complex number (re + i im) / 2^precision.
struct FixedComplex {
  Integer re;
  Integer im;
};

// An upper bound on log2(1 + |j|).
double BitsOfJInvariant(const QuadraticForm& form);

// The error is within 2^20 units of the last place, times 1 + |j|.
FixedComplex JInvariant(const QuadraticForm& form, int precision);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_J_INVARIANT_H_
