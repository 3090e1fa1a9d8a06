// Counts the primes of a short progression, for the planner.

#ifndef PRIMEAP_CORE_LIST_COUNT_H_
#define PRIMEAP_CORE_LIST_COUNT_H_

#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// The number of primes in [q_min, q_max] that are 1 modulo `order`, with 2
// among them if the order is 1; nothing, at once, if there are too many
// candidates; or CANCELLED. A candidate is an odd number of the progression.
//
// The count is exact below 2^64. Above, each candidate gets `rounds` rounds of
// the Miller-Rabin test, so a composite is counted with a chance of at most
// 4^-rounds. A prime is never missed, so 0 is certain at any size.
//
// The limit is the same on every machine. It is 2^16 candidates of one word,
// which take about a millisecond, and as many longer ones as take some tens of
// milliseconds: 5,461 at 256 bits, 25 at 2,048, and always one.
absl::StatusOr<std::optional<uint64_t>> CountFewPrimes(
    const Integer& order, const Integer& q_min, const Integer& q_max,
    uint32_t rounds, const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_COUNT_H_
