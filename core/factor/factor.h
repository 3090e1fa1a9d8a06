// Factors orders, and q - 1, within a fixed effort.
//
// The effort is counted in steps, not in time, and nothing is drawn at random,
// so a number is factored always or never.

#ifndef PRIMEAP_CORE_FACTOR_FACTOR_H_
#define PRIMEAP_CORE_FACTOR_FACTOR_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// The distinct primes of n >= 1, ascending. Takes microseconds as a rule, and a
// millisecond or two for a product of two primes of 32 bits.
std::vector<uint64_t> WordPrimeFactors(uint64_t n);

// Any effort is enough for every n below 2^64, and for every n that has at
// most one prime above 2^20. Other factors are found by luck, which shrinks as
// n grows; the sizes here are found as a rule in an n of 256 bits.
enum class Effort {
  kSlight,    // Finds no others.
  kQuick,     // Gives up in about 0.2 s. Finds factors of 45 bits.
  kThorough,  // Gives up in about 2 s. Finds factors of 56 bits.
};

// The reason to give for refusing an order that could not be factored.
inline constexpr char kHardOrderReason[] =
    "is too hard to factor; any order below 2^64 works, and so does one with "
    "at most one prime factor above 2^20";

// The same where all of q - 1 is needed.
inline constexpr char kHardGroupReason[] =
    "q - 1 has two or more prime factors that are too large to find; give all "
    "but one of them as `factors`";

// The distinct primes of n >= 1, ascending; nothing if `effort` is not enough;
// or CANCELLED. Those from 2^64 have only passed the Baillie-PSW test, so the
// caller establishes them. Calls `checkpoint` every few milliseconds.
//
// `known` are numbers that may share factors with n. They only save effort.
absl::StatusOr<std::optional<std::vector<Integer>>> PrimeFactors(
    const Integer& n, const Checkpoint& checkpoint,
    Effort effort = Effort::kQuick, std::span<const Integer> known = {});

// The same for an order modulo q, with a Refusal of "order" in place of
// nothing. The order q - 1 gets the greater effort, as a generator does.
absl::StatusOr<std::vector<Integer>> FactorOrder(const Integer& order,
                                                 const Integer& q,
                                                 std::span<const Integer> known,
                                                 const Checkpoint& checkpoint);

// A user's known factors are few, and each must divide the q - 1 of some q. The
// second function drops those that do for this q, and the third refuses any
// that are left. Both refusals are of "factors".
absl::Status CheckKnownFactorCount(size_t count);
void DropFactorsOf(const Integer& q, std::vector<Integer>& unused);
absl::Status RefuseUnusedFactors(std::span<const Integer> unused);

}  // namespace primeap

#endif  // PRIMEAP_CORE_FACTOR_FACTOR_H_
