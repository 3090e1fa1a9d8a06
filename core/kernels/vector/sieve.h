// Trial division in the lanes, with no division.
//
// For a product M of small primes, one Montgomery step a limb turns n into
// c = n / 2^(bL) mod M, with c <= M + 1. An odd prime of M divides n exactly if
// it divides c, and one multiplication decides that (see SievePrime).

#ifndef PRIMEAP_CORE_KERNELS_VECTOR_SIEVE_H_
#define PRIMEAP_CORE_KERNELS_VECTOR_SIEVE_H_

#include <cstddef>
#include <cstdint>

#include "core/kernels/routines.h"
#include "core/kernels/vector/lanes.h"

namespace primeap {

// kLimbs is the number of limbs, or 0 to take it from the numbers. Each step
// waits for the one before, so kGroups reductions run side by side.
template <class V, int kLimbs, int kGroups>
void SieveInLanes(const Numbers& all, const SieveStage& stage,
                  uint8_t* verdicts) {
  static_assert(kGroups <= kSieveGroupPadding);
  const int size = kLimbs > 0 ? kLimbs : (all.bits - 1) / V::kLimbBits + 1;
  LaneArray<V, kLimbs> storage(size);
  V* limbs = storage.data();

  for (size_t first = 0; first < all.count; first += V::kCount) {
    const Numbers n = OneVector<V>(all, first);
    LoadLimbs(n, size, limbs);
    V divisible = V::All(0);  // In the top bit.
    const SievePrime* prime = stage.primes;
    for (size_t g = 0; g < stage.group_count; g += kGroups) {
      const SieveGroup* groups = stage.groups + g;
      V c[kGroups];
      PRIMEAP_UNROLL for (int k = 0; k < kGroups; ++k) {
        c[k] = kLimbs == 1 ? limbs[0] : V::All(0);
      }
      for (int i = 0; kLimbs != 1 && i < size; ++i) {
        PRIMEAP_UNROLL for (int k = 0; k < kGroups; ++k) {
          const V t = limbs[i] + c[k];
          const V m =
              V::AddLowProduct(V::All(0), t, V::All(groups[k].negated_inverse));
          c[k] = V::ExactCarry(t, m, V::All(groups[k].product));
        }
      }
      PRIMEAP_UNROLL for (int k = 0; k < kGroups; ++k) {
        for (const SievePrime* end = prime + groups[k].primes; prime != end;
             ++prime) {
          divisible = divisible | V::AddLowProduct(V::All(~prime->limit), c[k],
                                                   V::All(prime->inverse));
        }
      }
    }

    V high = V::All(0);
    for (int i = 1; i < size; ++i) high = high | limbs[i];
    const V small =
        high.SignIfZero() & (limbs[0] - V::All(stage.largest_prime + 1));
    (~divisible | small).StoreSigns(verdicts + first, n.count);
  }
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_VECTOR_SIEVE_H_
