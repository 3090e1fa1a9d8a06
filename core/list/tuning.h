// What a list's work is estimated to cost, and the sizes chosen from that. None
// of this changes which primes are listed. Times are in nanoseconds, measured
// on Zen 5, and lie between those of the fastest kernel and the slowest.

#ifndef PRIMEAP_CORE_LIST_TUNING_H_
#define PRIMEAP_CORE_LIST_TUNING_H_

#include <cstdint>

#include "core/kernels/words.h"

namespace primeap {

// One exponentiation in the lanes, modulo a number of `bits` bits.
inline double LanePowerCost(int64_t bits) {
  const double words = WordsFor(static_cast<int>(bits));
  return 16 * words * words * (words + 2);
}

// The share of the candidates that a typical sieve leaves.
inline constexpr double kSurvivingShare = 0.1;

// Sieving a candidate and passing over it; and that, with its share of a test.
inline constexpr double kSieveCost = 2;
inline double CandidateCost(int64_t bits) {
  return kSieveCost + kSurvivingShare * LanePowerCost(bits);
}

// A sieving prime costs the first once, for an inverse, and the second in each
// segment, for a division.
inline constexpr double kPrimeSetUpCost = 100;
inline constexpr double kPrimeSegmentCost = 4;

// The sieve goes at least this far, so that the lanes see no tiny number.
inline constexpr uint32_t kLeastListDepth = 64;

// A sieve that reaches the square root needs no tests, even of the primes, so
// it may go this many times as deep as would pay otherwise.
inline constexpr double kFullSieveAllowance = 16;

// A piece should take about this long. Shorter ones spend more on hand-offs and
// messages; longer ones delay the first prime, and spread less evenly.
inline constexpr double kPieceCost = 2e6;

// The steps of a piece. Fewer would leave lanes empty. More would take the
// sieve out of the processor's cache.
inline constexpr uint64_t kLeastPieceSteps = 16;
inline constexpr uint64_t kMostPieceSteps = 1 << 17;

// The most that the primes of a piece should take, which a stalled stream
// holds.
inline constexpr double kMostPieceBytes = 128 << 10;

// A list without a count is tuned for this many steps.
inline constexpr uint64_t kMostTunedSteps = uint64_t{1} << 32;

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_TUNING_H_
