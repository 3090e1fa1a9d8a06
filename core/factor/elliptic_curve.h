// One curve of Lenstra's elliptic curve method of factoring.
//
// The curves are fixed, not drawn at random, so every replica and every build
// accepts the same requests.

#ifndef PRIMEAP_CORE_FACTOR_ELLIPTIC_CURVE_H_
#define PRIMEAP_CORE_FACTOR_ELLIPTIC_CURVE_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// Returns a divisor of the odd number n, which may be 1 or n itself; or
// CANCELLED. A prime divides it if the order of curve number `curve`, modulo
// that prime, is made of prime powers below `bound` and at most one prime up to
// 50 times as large. Takes about 33 `bound` multiplications modulo n.
absl::StatusOr<Integer> DivisorFromCurve(const Integer& n, uint32_t curve,
                                         uint32_t bound,
                                         const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_FACTOR_ELLIPTIC_CURVE_H_
