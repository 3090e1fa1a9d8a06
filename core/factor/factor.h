// Factors orders, and q - 1, within a fixed effort.
//
// The effort is counted in steps, not in time, and nothing is drawn at random,
// so a number is factored always or never.

#ifndef PRIMEAP_CORE_FACTOR_FACTOR_H_
#define PRIMEAP_CORE_FACTOR_FACTOR_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// The distinct primes of n >= 1, ascending. Takes microseconds as a rule, and a
// millisecond or two for a product of two primes of 32 bits.
std::vector<uint64_t> WordPrimeFactors(uint64_t n);

// Either effort is enough for every n below 2^64, and for every n that has at
// most one prime above 2^20. Other factors are found by luck, which shrinks as
// n grows; the sizes here are found as a rule in an n of 256 bits.
enum class Effort {
  kQuick,     // Gives up in about 0.2 s. Finds factors of 45 bits.
  kThorough,  // Gives up in about 2 s. Finds factors of 56 bits.
};

// The reason to give for refusing an order that could not be factored.
inline constexpr char kHardOrderReason[] =
    "is too hard to factor; any order below 2^64 works, and so does one with "
    "at most one prime factor above 2^20";

// The distinct primes of n >= 1, ascending; nothing if `effort` is not enough;
// or CANCELLED. Those from 2^64 have only passed the Baillie-PSW test, so the
// caller establishes them. Calls `checkpoint` every few milliseconds.
absl::StatusOr<std::optional<std::vector<Integer>>> PrimeFactors(
    const Integer& n, const Checkpoint& checkpoint,
    Effort effort = Effort::kQuick);

}  // namespace primeap

#endif  // PRIMEAP_CORE_FACTOR_FACTOR_H_
