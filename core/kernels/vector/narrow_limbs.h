// An Isa with limbs so short that a 64-bit lane can sum a whole column of their
// products.

#ifndef PRIMEAP_CORE_KERNELS_VECTOR_NARROW_LIMBS_H_
#define PRIMEAP_CORE_KERNELS_VECTOR_NARROW_LIMBS_H_

#include <cstdint>

#include "core/kernels/routines.h"
#include "core/kernels/vector/lanes.h"
#include "core/kernels/vector/montgomery.h"

namespace primeap {

template <class Register, int kBits>
struct NarrowLimbs : Register {
  using Vec = typename Register::Vec;
  using Register::HalfProduct;
  static constexpr int kLimbBits = kBits;
  static constexpr uint64_t kColumnGrowth = uint64_t{1} << kBits << kBits;

  PRIMEAP_INLINE static Vec AddLowProduct(Vec sum, Vec a, Vec b) {
    return sum + (HalfProduct(a, b) & ((uint64_t{1} << kLimbBits) - 1));
  }
  PRIMEAP_INLINE static void AddProduct(Vec& low, Vec& /*high*/, Vec a, Vec b) {
    low += HalfProduct(a, b);
    // Stops the compiler from regrouping the sums, which spills every product.
    asm("" : "+v"(low));
  }
  PRIMEAP_INLINE static Vec ExactCarry(Vec t, Vec m, Vec n) {
    return (t + HalfProduct(m, n)) >> kLimbBits;
  }
};

// The ring of montgomery.h for numbers of up to 32 bits, in one limb. It has no
// spare bits, so it corrects each result into [0, n), yet takes half the time
// of two limbs.
template <class Register, int kWays>
class HalfWordMontgomery {
 public:
  using V = Lanes<NarrowLimbs<Register, 32>, kWays>;
  static constexpr int kStaticLimbs = 1;
  using Element = LaneArray<V, 1>;

  PRIMEAP_INLINE explicit HalfWordMontgomery(const Numbers& n)
      : modulus_(V::Load(n.words, 1, n.count)),
        inverse_(V::All(0) - NegatedInverse(modulus_)) {}

  static constexpr int limbs() { return 1; }
  static constexpr int radix_bits() { return 32; }
  PRIMEAP_INLINE const V* modulus() const { return &modulus_; }

  PRIMEAP_INLINE void Square(V* x, const V& doubling) const {
    Multiply(x, x, x);
    *x = Corrected((*x << doubling) - modulus_);
  }

  PRIMEAP_INLINE void Multiply(V* out, const V* a, const V* b) const {
    const V t = Product(*a, *b);
    *out =
        Corrected((t >> 32) - (Product(Product(t, inverse_), modulus_) >> 32));
  }

 private:
  // Of the low halves.
  PRIMEAP_INLINE static V Product(V a, const V& b) {
    PRIMEAP_UNROLL for (int w = 0; w < kWays; ++w) {
      a.v[w] = Register::HalfProduct(a.v[w], b.v[w]);
    }
    return a;
  }
  // Adds n to the lanes that are negative.
  PRIMEAP_INLINE V Corrected(const V& x) const {
    return x + (modulus_ & (x >> 32));
  }

  V modulus_;
  V inverse_;  // 1 / n mod 2^32
};

// For trial division. With limbs of 28 bits and a product of 30, a block's sum
// and its Montgomery step stay below 2^64, and leave a residue of 32 bits.
template <class Register>
struct NarrowSieve : NarrowLimbs<Register, 32> {
  static constexpr SieveFormat kSieveFormat = {
      .limb_bits = 28, .word_bits = 32, .steps = 1, .max_product = 1 << 30};
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_VECTOR_NARROW_LIMBS_H_
