// Finds the primes among the terms of a progression, a segment at a time.
//
// The sieve strikes nine candidates in ten, and Euler's test nearly all other
// composites. What is left gets the cheapest proof that applies:
//
//   1. None is needed below the square of the sieve's depth.
//   2. One power, by Proth's test, if a high power 2^t divides the stride. Only
//      primes that are 1 modulo 2^t could then divide a term that passes, and
//      they are so few that the sieve takes them all, up to the square root.
//   3. Strong tests, which are a proof below 2^64.

#ifndef PRIMEAP_CORE_LIST_PRIME_FINDER_H_
#define PRIMEAP_CORE_LIST_PRIME_FINDER_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "core/kernels/rows.h"
#include "core/list/segmented_sieve.h"
#include "core/list/terms.h"
#include "primeap/checkpoint.h"
#include "primeap/kernel.h"

namespace primeap {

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
    // These two only decide how much preparation pays: the positions that are
    // likely to be asked for, and how many at a time.
    Segment expected;
    uint64_t segment_length = 0;
  };

  // Takes from microseconds to tens of milliseconds. May be CANCELLED.
  static absl::StatusOr<PrimeFinder> Create(Terms terms, const Options& options,
                                            const Checkpoint& checkpoint);

  absl::StatusOr<SegmentPrimes> Find(Segment segment,
                                     const Checkpoint& checkpoint) const;

  uint64_t bytes() const { return sieve_.bytes(); }

 private:
  PrimeFinder(Terms terms, const Options& options)
      : sieve_(std::move(terms)), options_(options) {}

  absl::Status PrepareProth(const Integer& square_root,
                            const Checkpoint& checkpoint);
  SegmentPrimes Sieve(Segment segment, int bits) const;

  SegmentedSieve sieve_;
  Options options_;
  uint32_t depth_ = 0;  // The sieve has every prime below this.
  Integer proth_end_;   // Proth's test is a proof for the terms below this.
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_PRIME_FINDER_H_
