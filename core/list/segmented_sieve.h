// The sieve of Eratosthenes on an arithmetic progression, a segment at a time.
//
// A prime l that does not divide the stride divides every l-th term. The sieve
// keeps only where each prime strikes first, so segments are independent: they
// may be sieved in any order, and by several threads.

#ifndef PRIMEAP_CORE_LIST_SEGMENTED_SIEVE_H_
#define PRIMEAP_CORE_LIST_SEGMENTED_SIEVE_H_

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "core/list/terms.h"
#include "primeap/checkpoint.h"

namespace primeap {

class SegmentedSieve {
 public:
  explicit SegmentedSieve(Terms terms) : terms_(std::move(terms)) {}

  const Terms& terms() const { return terms_; }
  uint64_t bytes() const { return strikers_.capacity() * sizeof(Striker); }

  // `primes` ascend, from above any that were added before. May be CANCELLED.
  absl::Status AddPrimes(std::span<const uint32_t> primes,
                         const Checkpoint& checkpoint);

  // The terms of a segment that remain, as ascending offsets from its first.
  // Every prime remains, and no term whose least prime has been added but that
  // prime itself. The segment is not empty; it takes five bytes for each term.
  std::vector<uint32_t> Survivors(Segment segment) const;

 private:
  struct Striker {
    uint32_t first;  // The position of its least multiple.
    uint32_t prime;
  };

  Terms terms_;
  std::vector<Striker> strikers_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_SEGMENTED_SIEVE_H_
