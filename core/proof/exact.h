// Primality tests that never err. All are thread-safe, and take any n >= 0.

#ifndef PRIMEAP_CORE_PROOF_EXACT_H_
#define PRIMEAP_CORE_PROOF_EXACT_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// One AKS test takes over a second here, and the time grows as bits^6.
inline constexpr int kMaxAksBits = 32;

// The Baillie-PSW test, which no composite below 2^64 passes.
bool IsPrimeWord(uint64_t n);

// FLINT's APR-CL. Nothing interrupts it.
bool IsPrimeByAprcl(const Integer& n);

// The test of Agrawal, Kayal and Saxena, as they published it. Calls
// `checkpoint` every few milliseconds. INVALID_ARGUMENT above kMaxAksBits.
absl::StatusOr<bool> IsPrimeByAks(const Integer& n,
                                  const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_EXACT_H_
