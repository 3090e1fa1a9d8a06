// The form's root is t = (-b + i sqrt(-D)) / 2a, and its nome is
// x = exp(2 pi i t). With Euler's function E(x) = (1 - x)(1 - x^2)... and
// u = (E(x^2) / E(x))^24, j is (1 + 256 x u)^3 / (x u).

#include "core/proof/ecpp/j_invariant.h"

#include <cmath>
#include <numbers>

#include "core/numbers/modular.h"
#include "core/numbers/wide_float.h"

namespace primeap {
namespace {

int32_t SizeOfDiscriminant(const QuadraticForm& form) {
  return 4 * form.a * form.c - form.b * form.b;
}

// log2 |1 / x|, which is over 7.8 for a reduced form.
double BitsOfInverseNome(const QuadraticForm& form) {
  return std::numbers::pi * std::sqrt(SizeOfDiscriminant(form)) / form.a /
         std::numbers::ln2;
}

// 1 / x, which is exp(pi sqrt(-D) / a) exp(i pi b / a).
FixedComplex InverseNome(const QuadraticForm& form, int precision) {
  mpfr_t angle, radius, cosine, sine;
  mpfr_inits2(precision, angle, radius, cosine, sine, nullptr);
  mpfr_const_pi(angle, MPFR_RNDN);
  mpfr_div_ui(angle, angle, form.a, MPFR_RNDN);
  mpfr_sqrt_ui(radius, SizeOfDiscriminant(form), MPFR_RNDN);
  mpfr_mul(radius, radius, angle, MPFR_RNDN);
  mpfr_exp(radius, radius, MPFR_RNDN);
  mpfr_mul_2ui(radius, radius, precision, MPFR_RNDN);
  if (form.b == form.a) {  // MPFR takes long over the sine of nearly pi.
    mpfr_set_si(cosine, -1, MPFR_RNDN);
    mpfr_set_si(sine, 0, MPFR_RNDN);
  } else {
    mpfr_mul_si(angle, angle, form.b, MPFR_RNDN);
    mpfr_sin_cos(sine, cosine, angle, MPFR_RNDN);
  }
  mpfr_mul(cosine, cosine, radius, MPFR_RNDN);
  mpfr_mul(sine, sine, radius, MPFR_RNDN);
  FixedComplex inverse;
  mpfr_get_z(Mpz(inverse.re), cosine, MPFR_RNDN);
  mpfr_get_z(Mpz(inverse.im), sine, MPFR_RNDN);
  mpfr_clears(angle, radius, cosine, sine, nullptr);
  return inverse;
}

// E(x) for |x| = 2^-bits, by the pentagonal numbers: it is 1 plus the sum of
// (-1)^k (x^(k (3k - 1) / 2) + x^(k (3k + 1) / 2)) over k >= 1.
FixedComplex EulerFunction(const FixedComplex& x, double bits,
                           const FixedPoint& fixed) {
  FixedComplex sum = fixed.One();
  FixedComplex term = x;
  FixedComplex x_to_k = x;
  for (int k = 1; bits * k * (3 * k - 1) / 2 < fixed.precision(); ++k) {
    const FixedComplex second = fixed.Times(term, x_to_k);
    const int sign = k % 2 == 0 ? 1 : -1;
    sum += {sign * (term.re + second.re), sign * (term.im + second.im)};
    term = fixed.Times(second, x_to_k);
    x_to_k = fixed.Times(x_to_k, x);
    term = fixed.Times(term, x_to_k);
  }
  return sum;
}

}  // namespace

// j differs from 1 / x by at most 2,079, and 1 / x is at least 230.
double BitsOfJInvariant(const QuadraticForm& form) {
  return BitsOfInverseNome(form) + 4;
}

FixedComplex JInvariant(const QuadraticForm& form, int precision) {
  const FixedPoint fixed(precision);
  const FixedComplex inverse = InverseNome(form, precision);
  const FixedComplex x = fixed.Over(fixed.One(), inverse);
  const double bits = BitsOfInverseNome(form);
  FixedComplex u =
      fixed.Cube(fixed.Over(EulerFunction(fixed.Times(x, x), 2 * bits, fixed),
                            EulerFunction(x, bits, fixed)));
  for (int i = 0; i < 3; ++i) u = fixed.Times(u, u);
  const FixedComplex xu = fixed.Times(x, u);
  const FixedComplex cube =
      fixed.Cube({fixed.One().re + 256 * xu.re, 256 * xu.im});
  return fixed.Times(inverse, fixed.Over(cube, u));
}

}  // namespace primeap
