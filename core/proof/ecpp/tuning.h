// The prover's choices. None affects whether a certificate is sound, but each
// affects which certificate a number gets: so none may depend on the kernel,
// the machine or the time.

#ifndef PRIMEAP_CORE_PROOF_ECPP_TUNING_H_
#define PRIMEAP_CORE_PROOF_ECPP_TUNING_H_

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/proof/ecpp/discriminants.h"

namespace primeap {

// Each tier takes several times as long to list as the one before, and its
// curves are dearer to build, so it is opened only when it is needed.
struct DiscriminantTier {
  int32_t most_size;  // Of -D.
  int most_degree;
};
inline constexpr std::array<DiscriminantTier, 4> kDiscriminantTiers = {
    {{1 << 15, 24}, {1 << 19, 48}, {1 << 20, 64}, {1 << 22, 160}}};

// The tiers whose discriminants are tried together from the start. The second
// spares many square roots, but takes longer to list than a short proof does.
constexpr int TiersAtOnce(int64_t bits) { return bits < 1024 ? 1 : 2; }

// The time to solve the equations of a class polynomial, in exponentiations. It
// has one for each prime l of its degree. A quadratic takes one square root,
// and the others take powers of polynomials.
constexpr int64_t EquationsCost(int64_t degree) {
  int64_t cost = 0;
  for (int64_t l = 2; degree > 1; ++l) {
    for (; degree % l == 0; degree /= l) cost += l == 2 ? 1 : l * l + 3;
  }
  return cost;
}

// The time to build a curve modulo a number of `bits` bits, in the same unit.
// Setting up the equations takes a value of j for each class, to a precision
// that grows with -D, whatever the number. D = -3 and -4 need none, but have
// six and four twists to try where the others have two.
constexpr int64_t CurveCost(const Discriminant& d, int64_t bits) {
  if (d.value >= -4) return d.value == -3 ? 20 : 10;
  const int64_t classes = int64_t{d.degree} << (d.count - 1);
  return EquationsCost(d.degree) +
         classes * (16384 - d.value) * 8192 / (bits * bits * bits);
}

// Of two possible steps, the one with the dearer curve is taken only if it
// shortens the number by enough more bits. This turns a CurveCost into such
// bits. The best rate is greater for a faster kernel, since the curves gain
// nothing from the lanes.
constexpr int64_t CurveCostInBits(int64_t cost) { return cost * 4 / 10; }

// Discriminants are tried in the order of this. A low degree gives more curves
// for each try; a small prime's square root, which costs an exponentiation, is
// shared with more of the other discriminants.
constexpr int64_t DiscriminantCost(const Discriminant& d,
                                   int64_t largest_prime) {
  return d.degree * (largest_prime + 20) * (CurveCost(d, 2048) + 15);
}

// A step that finds nothing up to this DiscriminantCost is given up for
// another, which takes about as long as two usual steps. One in fifty ends so
// at 2,048 bits. The first step has no other, and so goes on through all the
// tiers.
constexpr int64_t CostBeforeBacktracking(int64_t bits) {
  return (1 << 20) + bits * bits / 2;
}

// The primes up to 2^SmoothBits are divided out of the orders of curves modulo
// a number of `bits` bits. Raising it by one doubles the time of that division.
// But each step then shortens the number by over a bit more, and what is left
// of an order is a little more often prime.
inline constexpr int kMostSmoothBits = 23;
constexpr int SmoothBits(int64_t bits) {
  const int64_t wanted = bits < 1024 ? 12 + bits / 140 : 17 + bits / 600;
  return static_cast<int>(std::min<int64_t>(kMostSmoothBits, wanted));
}

// The orders to collect before any is tested. About one in bits / 35 leaves a
// prime. The more there are to choose from, the longer the best step is; but
// further discriminants cost ever more, so later batches are smaller.
constexpr int64_t OrdersPerBatch(int64_t bits, bool is_first_batch) {
  return 8 + bits / (is_first_batch ? 24 : 80);
}

// Each step but the first shortens the number by at least this many bits. That
// bounds a certificate's length, and forgoes the worst quarter of the steps.
inline constexpr int kLeastStepBits = 8;

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_TUNING_H_
