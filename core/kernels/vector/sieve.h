// Trial division in the lanes, with no division. routines.h has the method, at
// SieveFormat.

#ifndef PRIMEAP_CORE_KERNELS_VECTOR_SIEVE_H_
#define PRIMEAP_CORE_KERNELS_VECTOR_SIEVE_H_

#include <cstddef>
#include <cstdint>

#include "core/kernels/routines.h"
#include "core/kernels/vector/lanes.h"

namespace primeap {

// Isa::kSieveFormat has words of Isa::kLimbBits. kLimbs is the number of limbs,
// or 0 to take it from the numbers. Each product waits for the one before, so
// kGroups sums run side by side.
template <class Isa, int kWays, int kLimbs, int kGroups>
class LaneSieve {
 public:
  static void Run(const Numbers& all, const SieveStage& stage,
                  uint8_t* verdicts) {
    const int size = kLimbs > 0 ? kLimbs : (all.bits - 1) / kLimbBits + 1;
    LaneArray<V, kLimbs> storage(size);
    V* limbs = storage.data();

    for (size_t first = 0; first < all.count; first += V::kCount) {
      const Numbers n = OneVector<V>(all, first);
      LoadLimbs<V, kLimbBits>(n, size, limbs);
      V divisible = V::All(0);  // In the top bit.
      const SievePrime* prime = stage.primes;
      for (size_t g = 0; g < stage.group_count; g += kGroups) {
        const SieveGroup* groups = stage.groups + g;
        V c[kGroups];
        Residues(limbs, size, groups, c);
        PRIMEAP_UNROLL for (int k = 0; k < kGroups; ++k) {
          const SievePrime* const end = prime + groups[k].primes;
          divisible = divisible | Divides(prime, end, c[k]);
          if (stage.with_halves) {
            divisible =
                divisible | Divides(prime, end, LessOne(c[k], groups[k]));
          }
          prime = end;
        }
      }

      V high = V::All(0);
      for (int i = 1; i < size; ++i) high = high | limbs[i];
      const uint64_t least = (stage.largest_prime + 1) << stage.with_halves;
      const V small = high.SignIfZero() & (limbs[0] - V::All(least));
      (~divisible | small).StoreSigns(verdicts + first, n.count);
    }
  }

 private:
  using V = Lanes<Isa, kWays>;
  // A number of one word is its own residue.
  static constexpr int kLimbBits =
      kLimbs == 1 ? Isa::kSieveFormat.word_bits : Isa::kSieveFormat.limb_bits;
  static_assert(Isa::kSieveFormat.word_bits == Isa::kLimbBits);
  static_assert(kGroups <= kSieveGroupPadding);

  // In the top bit: whether one of these primes divides c.
  PRIMEAP_INLINE static V Divides(const SievePrime* prime,
                                  const SievePrime* end, const V& c) {
    V divisible = V::All(0);
    for (; prime != end; ++prime) {
      divisible = divisible | V::AddLowProduct(V::All(~prime->limit), c,
                                               V::All(prime->inverse));
    }
    return divisible;
  }

  // From the residue of n, that of n - 1.
  PRIMEAP_INLINE static V LessOne(const V& c, const SieveGroup& group) {
    const V less = c - V::All(kLimbs == 1 ? 1 : group.one);
    return (less >> 63).Choose(1, less + V::All(group.product), less);
  }

  // t / 2^word_bits modulo the group's product.
  PRIMEAP_INLINE static V Step(const V& t, const SieveGroup& group) {
    const V m = V::AddLowProduct(V::All(0), t, V::All(group.negated_inverse));
    return V::ExactCarry(t, m, V::All(group.product));
  }

  PRIMEAP_INLINE static void Residues(const V* limbs, int size,
                                      const SieveGroup* groups, V* c) {
    PRIMEAP_UNROLL for (int k = 0; k < kGroups; ++k) c[k] = limbs[0];
    if (kLimbs == 1) return;
    for (int end = size; end > 0;) {
      const int start = (end - 1) / kSieveBlock * kSieveBlock;
      V sum[kGroups][2];
      PRIMEAP_UNROLL for (int k = 0; k < kGroups; ++k) {
        sum[k][0] = limbs[start];
        sum[k][1] = V::All(0);
        if (end == size) continue;
        V::AddProduct(sum[k], c[k], V::All(groups[k].weights[0]));
      }
      for (int i = 1; i < end - start; ++i) {
        const V limb = limbs[start + i];
        PRIMEAP_UNROLL for (int k = 0; k < kGroups; ++k) {
          V::AddProduct(sum[k], limb, V::All(groups[k].weights[i]));
        }
      }
      PRIMEAP_UNROLL for (int k = 0; k < kGroups; ++k) {
        c[k] = Step(sum[k][0], groups[k]) + sum[k][1];
        if (Isa::kSieveFormat.steps == 2) c[k] = Step(c[k], groups[k]);
      }
      end = start;
    }
  }
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_VECTOR_SIEVE_H_
