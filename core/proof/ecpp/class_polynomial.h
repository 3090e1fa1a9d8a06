// The j-invariant of a curve with complex multiplication by a discriminant D.
//
// That is a root of Hilbert's class polynomial, which has a root j(f) for each
// reduced form f. A root modulo n costs the square of the degree, so the
// polynomial is never solved as it stands. It splits into one factor for each
// genus of forms, whose coefficients need only the square roots of D's prime
// discriminants, which the prover has already. Such a factor is then solved by
// one equation for each prime factor of its degree, after Hanrot and Morain:
// degree 24 takes three quadratics and a cubic.

#ifndef PRIMEAP_CORE_PROOF_ECPP_CLASS_POLYNOMIAL_H_
#define PRIMEAP_CORE_PROOF_ECPP_CLASS_POLYNOMIAL_H_

#include <span>

#include "absl/status/statusor.h"
#include "core/kernels/arithmetic.h"
#include "core/proof/ecpp/discriminants.h"
#include "primeap/integer.h"

namespace primeap {

// For a prime n = (t^2 - D v^2) / 4 that is above -D. roots[i] is a square root
// of d.factors()[i] modulo n, and `arithmetic` is for the size of n.
absl::StatusOr<Integer> RootOfClassPolynomial(const Discriminant& d,
                                              std::span<const Integer> roots,
                                              const Integer& n,
                                              const Arithmetic& arithmetic);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_CLASS_POLYNOMIAL_H_
