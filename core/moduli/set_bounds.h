// The bounds on a whole set of moduli, from those on one index.
// docs/guarantees.md has the proofs.

#ifndef PRIMEAP_CORE_MODULI_SET_BOUNDS_H_
#define PRIMEAP_CORE_MODULI_SET_BOUNDS_H_

#include <cstdint>

#include "core/plan/violation.h"
#include "primeap/moduli.h"
#include "primeap/plan.h"

namespace primeap {

// The most q that a set can need: the product of any so many different q of the
// plan is at least 2^product_bits.
uint64_t MostModuli(const Plan& plan, uint64_t product_bits);

// How many indexes the walk may use before it gives up, and the bounds for that
// many. The number does not depend on composite_probability.
SetBounds BoundsOfSet(const Plan& plan, const ModuliParameters& set);

// A violation, if the range of q is known to have too few primes for the
// product.
MaybeViolation CheckSupply(const Plan& plan, uint64_t product_bits);

// Whether `bounds` meet the mu and nu of `in`, whose plan has these `ranges`.
MaybeViolation CheckSetTargets(const Parameters& in, const Ranges& ranges,
                               const SetBounds& bounds);

}  // namespace primeap

#endif  // PRIMEAP_CORE_MODULI_SET_BOUNDS_H_
