// Klein's j, and the fixed-point numbers in which it is computed.

#ifndef PRIMEAP_CORE_PROOF_ECPP_J_INVARIANT_H_
#define PRIMEAP_CORE_PROOF_ECPP_J_INVARIANT_H_

#include "core/proof/ecpp/discriminants.h"
#include "primeap/integer.h"

namespace primeap {

// Complex numbers in fixed point.

// The complex number (re + i im) / 2^precision.
struct FixedComplex {
  void operator+=(const FixedComplex& other) {
    re += other.re;
    im += other.im;
  }

  Integer re;
  Integer im;
};

class FixedPoint {
 public:
  explicit FixedPoint(int precision) : precision_(precision) {}

  int precision() const { return precision_; }

  FixedComplex One() const { return {Integer(1) << precision_, 0}; }

  FixedComplex Times(const FixedComplex& x, const FixedComplex& y) const {
    return {(x.re * y.re - x.im * y.im) >> precision_,
            (x.re * y.im + x.im * y.re) >> precision_};
  }

  FixedComplex Over(const FixedComplex& x, const FixedComplex& y) const {
    const Integer norm = (y.re * y.re + y.im * y.im) >> precision_;
    return {(x.re * y.re + x.im * y.im) / norm,
            (x.im * y.re - x.re * y.im) / norm};
  }

  FixedComplex Cube(const FixedComplex& x) const {
    return Times(x, Times(x, x));
  }

 private:
  int precision_;
};

// Klein's j at the root of a reduced quadratic form, to any precision.

// An upper bound on log2(1 + |j|).
double BitsOfJInvariant(const QuadraticForm& form);

// The error is within 2^20 units of the last place, times 1 + |j|.
FixedComplex JInvariant(const QuadraticForm& form, int precision);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_J_INVARIANT_H_
