// The prover's choices. None affects whether a certificate is sound, but each
// affects which certificate a number gets: so none may depend on the kernel,
// the machine or the time.

#ifndef PRIMEAP_CORE_PROOF_ECPP_TUNING_H_
#define PRIMEAP_CORE_PROOF_ECPP_TUNING_H_

#include <algorithm>
#include <array>
#include <cstdint>

namespace primeap {

// Each tier takes some twenty times as long to list as the one before, and its
// curves are dearer to build, so it is opened only when that one has run out.
struct DiscriminantTier {
  int32_t most_size;  // Of -D.
  int most_degree;
};
inline constexpr std::array<DiscriminantTier, 4> kDiscriminantTiers = {
    {{1 << 15, 8}, {1 << 18, 24}, {1 << 20, 64}, {1 << 22, 160}}};

// A step that finds nothing in so many tiers is given up for another. The first
// step has no other, and so opens them all.
inline constexpr int kTiersBeforeBacktracking = 2;

// Discriminants are tried in the order of this. A low degree gives more curves
// for each try, and cheaper ones; a small prime's square root, which costs an
// exponentiation, is shared with more of the other discriminants.
constexpr int64_t DiscriminantCost(int64_t degree, int64_t largest_prime) {
  return degree * degree * (largest_prime + 100);
}

// The primes up to 2^this are divided out of the orders of curves modulo a
// number of `bits` bits. One more halves the speed of that, but takes about two
// more bits off each step, and leaves a prime a little more often.
inline constexpr int kMostSmoothBits = 20;
constexpr int SmoothBits(int64_t bits) {
  return static_cast<int>(std::min<int64_t>(
      kMostSmoothBits, bits < 768 ? 12 + bits / 160 : 15 + bits / 384));
}

// The orders to collect before any is tested. About one in bits / 30 leaves a
// prime; the more there are to choose from, the longer the best step is.
constexpr int64_t OrdersPerBatch(int64_t bits) { return 8 + bits / 12; }

// What a curve costs to build, as the bits by which a step must be longer to
// pay for it. From degree 3 the root needs powers of polynomials, and D = -3
// and -4 have six and four twists to try where the others have two.
constexpr int64_t CurveCostInBits(int32_t discriminant, int64_t degree) {
  if (discriminant >= -4) return discriminant == -3 ? 16 : 8;
  return degree <= 2 ? 0 : 4 + degree * degree * 2 / 3;
}

// Each step but the first shortens the number by at least this many bits. That
// bounds a certificate's length, and forgoes the worst quarter of the steps.
inline constexpr int kLeastStepBits = 8;

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_TUNING_H_
