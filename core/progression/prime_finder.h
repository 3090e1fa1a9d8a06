// Finds the primes among the terms of a progression, a segment at a time.
//
// The sieve strikes nine candidates in ten, and Euler's test nearly all other
// composites. What is left gets the cheapest proof that applies:
//
//   1. None is needed below the square of the sieve's depth.
//   2. One power, by Proth's test, if each term is 1 modulo a high 2^t. Only
//      primes that are 1 modulo 2^t could then divide a term that passes, and
//      they are so few that the sieve takes them all, up to the square root.
//   3. Strong tests, which are a proof below 2^64.
//
// For a safe prime q, the tests after Euler's go to (q - 1) / 2 instead, which
// then proves q: see EstablishSafePrime.

#ifndef PRIMEAP_CORE_PROGRESSION_PRIME_FINDER_H_
#define PRIMEAP_CORE_PROGRESSION_PRIME_FINDER_H_

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "core/kernels/rows.h"
#include "core/numbers/bits.h"
#include "core/primality/policy.h"
#include "core/progression/progression.h"
#include "core/progression/sieve.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"

namespace primeap {

// Roughly the share of the terms that a sieve leaves to be tested.
inline double SurvivingShare(bool safe) { return safe ? 0.01 : 0.1; }

// The primes of a segment, ascending.
struct SegmentPrimes {
  Rows numbers{1};
  std::vector<uint32_t> offsets;  // From the first position of the segment.
  std::vector<uint8_t> proved;    // 0 for one that only passed its rounds.
};

// Immutable, so threads may share one.
class PrimeFinder {
 public:
  struct Options {
    Kernel kernel = Kernel::kAuto;
    // Miller-Rabin rounds for a number that gets no proof.
    uint32_t rounds = 0;
    // The positions that are likely to be asked for, and how many at a time.
    // These two change no result, only how deep a sieve is worth building.
    Segment expected;
    uint64_t segment_length = 0;
    bool safe = false;
  };

  // Takes from microseconds to tens of milliseconds. May be CANCELLED.
  static absl::StatusOr<PrimeFinder> Create(Terms terms, const Options& options,
                                            const Checkpoint& checkpoint);

  absl::StatusOr<SegmentPrimes> Find(Segment segment,
                                     const Checkpoint& checkpoint) const;

  // Whether the primes up to q are proved, but for the rare one on which
  // Proth's test is undecided.
  bool ProvesUpTo(const Integer& q) const {
    return BitsOf(q) <= (options_.safe ? 65 : 64) || q < proth_end_;
  }

  uint64_t bytes() const { return sieve_.bytes(); }

 private:
  PrimeFinder(Terms terms, const Options& options)
      : sieve_(std::move(terms), options.safe), options_(options) {}

  absl::Status PrepareProth(const Integer& square_root,
                            const Checkpoint& checkpoint);
  SegmentPrimes Sieve(Segment segment, int bits) const;

  SegmentedSieve sieve_;
  Options options_;
  uint32_t depth_ = 0;  // The sieve has every prime below this.
  Integer proth_end_;   // Proth's test is a proof for the terms below this.
};

// The number of primes, or of `safe` ones, among the terms in [q_min, q_max];
// nothing, at once, if there are too many candidates; or CANCELLED. A candidate
// is a term that is odd, or 2.
//
// The count is exact below 2^64, and in proven mode. Otherwise each candidate
// gets the policy's rounds, so a composite is counted with a chance of at most
// 4^-rounds. A prime is never missed, so 0 is certain at any size.
//
// The limit is the same on every machine. It is 2^16 candidates of one word,
// which take about a millisecond, and as many longer ones as take some tens of
// milliseconds: 5,461 at 256 bits, 25 at 2,048, and always one.
absl::StatusOr<std::optional<uint64_t>> CountFewPrimes(
    const Progression& progression, const Integer& q_min, const Integer& q_max,
    bool safe, const PrimePolicy& policy, const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROGRESSION_PRIME_FINDER_H_
