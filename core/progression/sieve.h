// The sieve of Eratosthenes on an arithmetic progression, a segment at a time.
//
// A prime l that does not divide the step divides every l-th term. The sieve
// keeps only where each prime strikes first, so segments are independent: they
// may be sieved in any order, and by several threads.

#ifndef PRIMEAP_CORE_PROGRESSION_SIEVE_H_
#define PRIMEAP_CORE_PROGRESSION_SIEVE_H_

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "core/progression/progression.h"
#include "primeap/checkpoint.h"

namespace primeap {

class SegmentedSieve {
 public:
  // For `safe` primes, it also strikes each term q where l divides (q - 1) / 2.
  explicit SegmentedSieve(Terms terms, bool safe = false)
      : terms_(std::move(terms)), safe_(safe) {}

  const Terms& terms() const { return terms_; }
  uint64_t bytes() const { return strikers_.capacity() * sizeof(Striker); }

  // `primes` ascend, from above any that were added before. May be CANCELLED.
  absl::Status AddPrimes(std::span<const uint32_t> primes,
                         const Checkpoint& checkpoint);

  // The terms of a segment that remain, as ascending offsets from its first. A
  // term is struck if its least prime factor has been added, unless it is that
  // prime itself. The segment is not empty; it takes five bytes for each term.
  std::vector<uint32_t> Survivors(Segment segment) const;

 private:
  struct Striker {
    uint32_t first;  // The first position that it strikes.
    uint32_t prime;
  };

  Terms terms_;
  bool safe_;
  std::vector<Striker> strikers_;
};

// The same for very many short progressions, where setting a sieve up is most
// of the work. It only counts.

// Keeps its memory from one progression to the next.
class CountingSieve {
 public:
  // The sieve serves terms between 2^b and 4^b, for some b. `primes` must hold
  // every prime below 2^b, and outlive the sieve.
  explicit CountingSieve(std::span<const uint32_t> primes) : primes_(primes) {}

  // Counts the primes among residue + k modulus, for 1 <= k <= last. The
  // modulus is twice a prime, below 2^32, and prime to the residue.
  uint32_t CountPrimes(const Progression& progression, uint32_t last);

 private:
  // Sets inverses_ to those of divisors_, modulo `step`.
  void InvertDivisors(uint32_t step);

  std::span<const uint32_t> primes_;
  std::vector<uint32_t> divisors_;
  std::vector<uint32_t> inverses_;
  std::vector<uint64_t> composite_;  // A bit for each k.
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROGRESSION_SIEVE_H_
