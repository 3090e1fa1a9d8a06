// Primality tests that never err. All are thread-safe, and take any n >= 0.

#ifndef PRIMEAP_CORE_PRIMALITY_EXACT_H_
#define PRIMEAP_CORE_PRIMALITY_EXACT_H_

#include <cstdint>
#include <span>
#include <type_traits>

#include "absl/status/statusor.h"
#include "core/numbers/modular.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// One AKS test takes over a second here, and the time grows as bits^6.
inline constexpr int kMaxAksBits = 32;

// Bases below n to all of which only a prime n is a strong probable prime, for
// odd n >= 3.
std::span<const uint32_t> DeterministicBases(uint64_t n);

// Bases that decide every n from 2^64 to 2^bits in the same way. Empty if no
// such set is known.
std::span<const uint32_t> DeterministicBasesForBits(int bits);

// By strong tests to those bases. It takes about a microsecond for a prime.
bool IsPrimeWord(uint64_t n);

// The test of Agrawal, Kayal and Saxena, as they published it. Calls
// `checkpoint` every few milliseconds. INVALID_ARGUMENT above kMaxAksBits.
absl::StatusOr<bool> IsPrimeByAks(const Integer& n,
                                  const Checkpoint& checkpoint);

// When a root of unity proves its modulus prime.
//
// Let q be odd, let omega have order m modulo every prime factor of q, and let
// the stride s be lcm(2, m). Then every such factor is 1 modulo s. For an odd
// prime m, the tests here need only omega != 1 and omega^m = 1 modulo q itself:
// then one factor is 1 modulo s, and so is the rest of q.

// lcm(2, order)
inline Integer StrideOfOrder(const Integer& order) {
  return bit_test(order, 0) ? Integer(2 * order) : order;
}

// Whether q is too small to have two factors that are 1 modulo the stride, and
// so is prime (Pocklington). Number is any type that holds the square.
template <class Number = Integer>
bool WithinPocklington(const std::type_identity_t<Number>& stride,
                       const std::type_identity_t<Number>& q) {
  return q < (stride + 1) * (stride + 1);
}

// Whether q has at most two such factors, so that the next test decides.
inline bool WithinCubeRootTest(const Integer& stride, const Integer& q) {
  return q <= stride * stride * stride;
}

// Whether q > 1 is prime, given the root, and that q is WithinCubeRootTest.
//
// Write q = 1 + c1 s + c2 s^2 with 0 <= c1 < s. A composite q is
// (1 + a s)(1 + b s), and a + b < s, so c1 = a + b and c2 = a b. Such a and b
// exist exactly if c2 > 0 and c1^2 - 4 c2 is a square.
inline bool PassesCubeRootTest(const Integer& stride, const Integer& q) {
  const Integer digits = q / stride;
  const Integer c1 = digits % stride;
  const Integer c2 = digits / stride;
  return c2 == 0 || !IsSquare(c1 * c1 - 4 * c2);
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_PRIMALITY_EXACT_H_
