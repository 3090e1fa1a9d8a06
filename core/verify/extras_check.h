// Whether the extras that come with a valid triple are right.

#ifndef PRIMEAP_CORE_VERIFY_EXTRAS_CHECK_H_
#define PRIMEAP_CORE_VERIFY_EXTRAS_CHECK_H_

#include <span>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"
#include "primeap/results.h"

namespace primeap {

// Whether the order of x modulo the prime q is a power of two above 1.
absl::StatusOr<bool> IsTwoAdicRoot(const Integer& x, const Integer& q,
                                   const Checkpoint& checkpoint);

// Whether x is omega modulo q, and has omega's order modulo the least power of
// q above x.
absl::StatusOr<bool> IsLiftOfOmega(const Integer& x, const Triple& triple,
                                   const Checkpoint& checkpoint);

// Whether g is a primitive root modulo q that belongs with the triple: omega is
// g^((q - 1) / p), or g is the least. `primes` are all those of q - 1.
absl::StatusOr<bool> IsGeneratorFor(const Integer& g, const Triple& triple,
                                    std::span<const Integer> primes,
                                    const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_VERIFY_EXTRAS_CHECK_H_
