// The polynomial whose roots are the j-invariants of the curves with complex
// multiplication by a discriminant D.
//
// Hilbert's class polynomial has a root j(f) for each reduced form f. It splits
// into one factor for each genus of forms, whose coefficients need only the
// square roots of D's prime discriminants. The prover has those roots already,
// so it takes one such factor, and a root of that is far cheaper to find.

#ifndef PRIMEAP_CORE_PROOF_ECPP_CLASS_POLYNOMIAL_H_
#define PRIMEAP_CORE_PROOF_ECPP_CLASS_POLYNOMIAL_H_

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "core/proof/ecpp/discriminants.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// A monic factor of degree d.degree modulo the prime n, constant term first.
// roots[i] is a square root of d.factors()[i] modulo n.
absl::StatusOr<std::vector<Integer>> ClassPolynomialFactor(
    const Discriminant& d, std::span<const Integer> roots, const Integer& n,
    const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_CLASS_POLYNOMIAL_H_
