// One root of a polynomial modulo a prime, by Cantor and Zassenhaus's method.

#ifndef PRIMEAP_CORE_PROOF_ECPP_POLYNOMIAL_ROOT_H_
#define PRIMEAP_CORE_PROOF_ECPP_POLYNOMIAL_ROOT_H_

#include <vector>

#include "absl/status/statusor.h"
#include "core/kernels/arithmetic.h"
#include "primeap/integer.h"

namespace primeap {

// `f` is monic, with its constant term first, and is a product of linear
// factors modulo the prime n. `arithmetic` is for the size of n.
absl::StatusOr<Integer> RootOfPolynomial(std::vector<Integer> f,
                                         const Integer& n,
                                         const Arithmetic& arithmetic);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_POLYNOMIAL_ROOT_H_
