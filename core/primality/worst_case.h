// The tests for a number that someone chose, which may be built to deceive: no
// bound here assumes that it is random. policy.h says which of them a number
// gets. A checkpoint is called every few milliseconds, at any size.

#ifndef PRIMEAP_CORE_PRIMALITY_WORST_CASE_H_
#define PRIMEAP_CORE_PRIMALITY_WORST_CASE_H_

#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "primeap/checkpoint.h"
#include "primeap/evidence.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"
#include "primeap/parameters.h"
#include "primeap/types.h"

namespace primeap {

// Exact below 2^64; no composite above is known to pass.
absl::StatusOr<bool> PassesBailliePsw(const Integer& n,
                                      const Checkpoint& checkpoint);

// The same where nothing need interrupt it: a millisecond at 1,024 bits.
bool PassesBailliePsw(const Integer& n);

// The second half of that test, for an odd n >= 3.
absl::StatusOr<bool> IsStrongLucasProbablePrime(const Integer& n,
                                                const Checkpoint& checkpoint);

// Whether a prime up to n's number of bits divides n >= 2^64.
bool HasSmallFactor(const Integer& n);

// The next three test many numbers at once, in the kernels' lanes. The numbers
// are odd and above kLaneTestsStart. Each function gives a verdict for every
// row, or CANCELLED.

inline constexpr unsigned kLaneTestsStart = 64;

enum class LaneVerdict : uint8_t { kComposite, kUndecided, kPrime };

using LaneVerdicts = absl::StatusOr<std::vector<LaneVerdict>>;

// Euler's test to base 2, the cheapest there is. It proves nothing prime.
LaneVerdicts ScreenToBaseTwo(const Arithmetic& arithmetic, const Rows& n);

// Proth's test, for n = 1 modulo 2^t, with t >= 2. Let a be a non-residue by
// its Jacobi symbol. If n is prime, a^((n - 1) / 2) is -1. And if that holds,
// 2^t divides the order of a modulo each prime of n, so each is 1 modulo 2^t.
//
// That is a proof, by one power, provided that the caller has ruled out every
// such prime up to the square root of n. A row is undecided only if it has no
// small non-residue.
LaneVerdicts TestByProth(const Arithmetic& arithmetic, const Rows& n);

// Strong tests. A word gets up to seven fixed bases, which decide it. A longer
// number gets `rounds` unpredictable ones, and is undecided if it passes them,
// as a composite does with a chance of at most 4^-rounds.
LaneVerdicts TestStrongly(const Arithmetic& arithmetic, const Rows& n,
                          uint32_t rounds);

// The two functions below take numbers of mixed sizes, and group them by size
// for the lanes. Each takes pointers, and has no answer for a null one. Its
// memory is a few times that of the numbers, whatever the rounds.

using Answers = std::vector<std::optional<bool>>;

// Exact below 2^64. From there, a number must pass Baillie-PSW and `rounds`
// Miller-Rabin rounds with unpredictable bases, as a composite does with a
// chance of at most 4^-rounds. A run of equal numbers is tested once.
absl::StatusOr<Answers> AreProbablePrimes(
    std::span<const Integer* const> numbers, uint32_t rounds, Kernel kernel,
    const Checkpoint& checkpoint);

// Whether omega^p is 1 modulo q. It has an answer only if q is odd, and p and
// omega lie strictly between 0 and q.
absl::StatusOr<Answers> AreRootsOfUnity(std::span<const Triple* const> triples,
                                        Kernel kernel,
                                        const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PRIMALITY_WORST_CASE_H_
