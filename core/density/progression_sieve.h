// Counts the primes of a progression 2kp + 1 with a sieve over k.

#ifndef PRIMEAP_CORE_DENSITY_PROGRESSION_SIEVE_H_
#define PRIMEAP_CORE_DENSITY_PROGRESSION_SIEVE_H_

#include <cstdint>
#include <span>
#include <vector>

namespace primeap {

// Keeps its memory from one progression to the next.
class ProgressionSieve {
 public:
  // `primes` are all those below 2^b or more, and must outlive the sieve.
  explicit ProgressionSieve(std::span<const uint32_t> primes)
      : primes_(primes) {}

  // Over 1 <= k <= last, for a prime p of b bits with 2 p last < 4^b.
  uint32_t CountPrimes(uint32_t p, uint32_t last);

 private:
  // Sets inverses_ to those of divisors_, modulo `step`.
  void InvertDivisors(uint32_t step);

  std::span<const uint32_t> primes_;
  std::vector<uint32_t> divisors_;
  std::vector<uint32_t> inverses_;
  std::vector<uint64_t> composite_;  // A bit for each k.
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_DENSITY_PROGRESSION_SIEVE_H_
