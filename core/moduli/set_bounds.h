// The bounds on a whole set of moduli, from those on one index.
// docs/guarantees.md has the proofs.

#ifndef PRIMEAP_CORE_MODULI_SET_BOUNDS_H_
#define PRIMEAP_CORE_MODULI_SET_BOUNDS_H_

#include <cstdint>

#include "core/plan/violation.h"
#include "primeap/moduli.h"
#include "primeap/plan.h"

namespace primeap {

// So many q of the plan always have a product of 2^product_bits.
uint64_t MostModuli(const Plan& plan, uint64_t product_bits);

// The cap on indexes, which does not depend on composite_probability, and the
// bounds that follow from it.
SetBounds BoundsOfSet(const Plan& plan, const ModuliParameters& set);

// Objects if the range of q is known to be unable to supply the product.
MaybeViolation CheckSupply(const Plan& plan, uint64_t product_bits);

// Whether `bounds` meet the mu and nu of `in`, whose plan has these `ranges`.
MaybeViolation CheckSetTargets(const Parameters& in, const Ranges& ranges,
                               const SetBounds& bounds);

}  // namespace primeap

#endif  // PRIMEAP_CORE_MODULI_SET_BOUNDS_H_
