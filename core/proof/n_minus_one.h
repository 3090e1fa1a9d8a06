// Proves n prime from the factors of n - 1, by theorem 5 of Brillhart, Lehmer
// and Selfridge. It needs those that make up about the cube root of n.

#ifndef PRIMEAP_CORE_PROOF_N_MINUS_ONE_H_
#define PRIMEAP_CORE_PROOF_N_MINUS_ONE_H_

#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// The BLS5 block for a probable prime n >= 2^64, from `known` primes of n - 1,
// ascending, and small ones. Nothing if those are not enough, which they are if
// the known ones and 2 divide n - 1 by some F with n <= 2 F^3.
absl::StatusOr<std::optional<std::string>> NMinusOneBlock(
    const Integer& n, std::span<const Integer> known,
    const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_N_MINUS_ONE_H_
