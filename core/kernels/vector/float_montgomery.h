// The ring of montgomery.h, for CPUs that cannot multiply 52-bit integers in a
// vector, but can multiply and add doubles with a single rounding.
//
// For limbs a and b, held as doubles, write a b = h 2^52 + l with |l| <= 2^51.
// Two such operations give both halves exactly:
//
//   high = a b + 2^104                    rounds to  2^104 + h 2^52
//   low  = a b + (2^104 - 3 2^51 - high)  is exactly l - 3 2^51
//
// Each has a last place of one unit, and always the same exponent. Read as
// integers, they are therefore h and -l plus constants. Columns sum those
// integers modulo 2^64, and the constants are taken off once for each column.
// The method is that of Emmart, Zheng and Weems, "Faster modular exponentiation
// using double precision floating point arithmetic on the GPU" (2018).
//
// A product takes five instructions, beside which a load and a store cost
// little. So the columns stay in memory, and one plain loop serves every size.

#ifndef PRIMEAP_CORE_KERNELS_VECTOR_FLOAT_MONTGOMERY_H_
#define PRIMEAP_CORE_KERNELS_VECTOR_FLOAT_MONTGOMERY_H_

#include <immintrin.h>

#include <cstdint>
#include <cstdlib>

#include "core/kernels/routines.h"
#include "core/kernels/vector/lanes.h"
#include "core/kernels/vector/montgomery.h"

namespace primeap {

template <class Register>
struct FloatLimbs : Register {
  using Vec = typename Register::Vec;
  static constexpr int kLimbBits = 52;

  PRIMEAP_INLINE static Vec AddLowProduct(Vec sum, Vec a, Vec b) {
    return sum + ((a * b) & ((uint64_t{1} << kLimbBits) - 1));
  }
};

template <class Register, int kWays>
class FloatMontgomery {
 public:
  using V = Lanes<FloatLimbs<Register>, kWays>;
  static constexpr int kStaticLimbs = 0;
  // A column sums at most three products for each limb. Each adds under 3 2^51
  // to its size, which must stay within kOffset.
  static constexpr int kMaxLimbs = 4096 / 9 - 1;
  using Element = LaneArray<V, 0>;

  // Takes one vector of moduli.
  explicit FloatMontgomery(const Numbers& n)
      : limbs_((n.bits + kSpareBits - 1) / V::kLimbBits + 1),
        storage_(9 * limbs_) {
    if (limbs_ < 3 || limbs_ > kMaxLimbs) abort();
    // The caller may have chosen another rounding, or traps.
    _mm_setcsr(_MM_MASK_MASK | _MM_ROUND_NEAREST);
    LoadLimbs(n, limbs_, modulus_);
    ToDoubles(modulus_, float_modulus_);
    negated_inverse_ = NegatedInverse(modulus_[0]);
    for (int k = 0; k < 2 * limbs_; ++k) {
      const uint64_t bias = Pairs(k - 1) * kHighBias - Pairs(k) * kLowBias;
      bias_[k] = V::All(bias);
      // The offset of the column below arrives with its carry.
      start_[k] = V::All(kOffset - (k > 0 ? kOffset >> 52 : 0) - bias);
    }
  }
  FloatMontgomery(const FloatMontgomery&) = delete;
  ~FloatMontgomery() { _mm_setcsr(callers_rounding_); }

  int limbs() const { return limbs_; }
  int radix_bits() const { return V::kLimbBits * limbs_; }
  const V* modulus() const { return modulus_; }

  // x = 2^doubling x^2 / R, where each lane of `doubling` is 0 or 1.
  [[gnu::noinline]] void Square(V* x, const V& doubling) {
    const int size = limbs_;
    V* const a = operand_;
    V* const sum = columns_;
    const V* const bias = bias_;
    const V* const start = start_;
    ToDoubles(x, a);
    for (int k = 0; k < size; ++k) sum[k] = V::All(0);
    for (int i = 0; i < size; ++i) {
      sum[size + i] =
          AddRow(sum + 2 * i + 1, a[i], a + i + 1, size - 1 - i, V::All(0));
      // No later row reaches these two columns.
      const Halves square = Product(a[i], a[i]);
      const auto finish = [&](int k, const V& diagonal) {
        sum[k] =
            ((sum[k] + sum[k] + diagonal - bias[k]) << doubling) + start[k];
      };
      finish(2 * i, V::All(0) - square.low);
      finish(2 * i + 1, square.high);
    }
    Reduce(x);
  }

  // out = a b / R; `out` may be `a` or `b`.
  [[gnu::noinline]] void Multiply(V* out, const V* a, const V* b) {
    const int size = limbs_;
    V* const sum = columns_;
    ToDoubles(b, operand_);
    for (int k = 0; k < 2 * size; ++k) sum[k] = start_[k] - bias_[k];
    for (int i = 0; i < size; ++i) {
      const V high = AddRow(sum + i, ToDouble(a[i]), operand_, size, V::All(0));
      sum[size + i] = sum[size + i] + high;
    }
    Reduce(out);
  }

 private:
  using Vec = typename Register::Vec;
  using Doubles = typename Register::Doubles;

  // The bits of `high` for h = 0, of `low` for l = 0, and of 2^52.
  static constexpr uint64_t kHighBias = __builtin_bit_cast(uint64_t, 0x1p104);
  static constexpr uint64_t kLowBias = __builtin_bit_cast(uint64_t, -0x3p51);
  static constexpr uint64_t kLimbBias = __builtin_bit_cast(uint64_t, 0x1p52);
  // Makes a column positive, since AVX2 cannot shift one with its sign.
  static constexpr uint64_t kOffset = uint64_t{1} << 63;

  // Reducing two rows at a time gains 8% with AVX2, if other vectors fill the
  // longer wait for the quotient. With AVX-512 it gains nothing.
  static constexpr bool kPairsRows = sizeof(Vec) == 32 && kWays > 1;

  struct Halves {
    V low;
    V high;
  };

  // How many products of two limbs have their low half in column k.
  uint64_t Pairs(int k) const {
    return k < limbs_ ? k + 1 : 2 * limbs_ - 1 - k;
  }

  // A double is kept as its bits.
  PRIMEAP_INLINE static Vec Bits(Doubles x) { return reinterpret_cast<Vec>(x); }
  PRIMEAP_INLINE static Doubles Value(Vec x) {
    return reinterpret_cast<Doubles>(x);
  }

  PRIMEAP_INLINE static V ToDouble(V limb) {
    PRIMEAP_UNROLL for (int w = 0; w < kWays; ++w) {
      limb.v[w] = Bits(Value(limb.v[w] | kLimbBias) - 0x1p52);
    }
    return limb;
  }
  PRIMEAP_INLINE void ToDoubles(const V* limbs, V* doubles) const {
    for (int i = 0, size = limbs_; i < size; ++i)
      doubles[i] = ToDouble(limbs[i]);
  }

  PRIMEAP_INLINE static Vec High(Vec a, Vec b) {
    return Bits(Register::Fma(Value(a), Value(b), Doubles{} + 0x1p104));
  }
  PRIMEAP_INLINE static Vec Low(Vec a, Vec b, Vec high) {
    return Bits(
        Register::Fma(Value(a), Value(b), (0x1p104 - 0x3p51) - Value(high)));
  }
  PRIMEAP_INLINE static Halves Product(const V& a, const V& b) {
    Halves halves;
    PRIMEAP_UNROLL for (int w = 0; w < kWays; ++w) {
      halves.high.v[w] = High(a.v[w], b.v[w]);
      halves.low.v[w] = Low(a.v[w], b.v[w], halves.high.v[w]);
    }
    return halves;
  }

  // Adds `high`, and `factor` times the `size` limbs of b, to as many columns.
  // Returns the last product's high half, which belongs to the next column.
  PRIMEAP_INLINE static V AddRow(V* sum, const V factor, const V* b, int size,
                                 V high) {
#pragma GCC unroll 4
    for (int j = 0; j < size; ++j) {
      PRIMEAP_UNROLL for (int w = 0; w < kWays; ++w) {
        Vec column = sum[j].v[w] + high.v[w];
        // In any other order, GCC copies registers in each pass.
        asm volatile("" : "+v"(column));
        high.v[w] = High(factor.v[w], b[j].v[w]);
        asm volatile("" : "+v"(high.v[w]));
        sum[j].v[w] = column - Low(factor.v[w], b[j].v[w], high.v[w]);
      }
    }
    return high;
  }

  // The same for two rows at once, with half the loads and stores. `upper` is
  // the factor of the second row, which is one column higher, and so starts
  // from b[-1]. It adds the last high halves to their columns.
  PRIMEAP_INLINE static void AddRows(V* sum, const V factor, const V upper,
                                     const V* b, int size, V high) {
    V below = b[-1];
#pragma GCC unroll 4
    for (int j = 0; j < size; ++j) {
      PRIMEAP_UNROLL for (int w = 0; w < kWays; ++w) {
        Vec column = sum[j].v[w] + high.v[w];
        asm volatile("" : "+v"(column));
        const Vec second = High(upper.v[w], below.v[w]);
        column -= Low(upper.v[w], below.v[w], second);
        below.v[w] = b[j].v[w];
        const Vec first = High(factor.v[w], below.v[w]);
        sum[j].v[w] = column - Low(factor.v[w], below.v[w], first);
        high.v[w] = first + second;
        asm volatile("" : "+v"(high.v[w]));
      }
    }
    const Halves last = Product(upper, below);
    sum[size] = sum[size] + high - last.low;
    sum[size + 1] = sum[size + 1] + last.high;
  }

  // out = the columns / R. Each must have had its start_ added.
  PRIMEAP_INLINE void Reduce(V* out) {
    const int size = limbs_;
    V* const sum = columns_;
    const V* const n = float_modulus_;
    const V inverse = negated_inverse_;
    // The lowest column stays in a register: the next row waits for it.
    V column = sum[0];
    const auto quotient = [&] {
      return ToDouble(
          V::AddLowProduct(V::All(0), column - V::All(kLowBias), inverse));
    };
    int i = 0;
    for (; kPairsRows && i + 1 < size; i += 2) {
      const V m = quotient();
      const Halves m0 = Product(m, n[0]);
      const Halves m1 = Product(m, n[1]);
      const Halves m2 = Product(m, n[2]);
      column = (sum[i + 1] + m0.high - m1.low) + ((column - m0.low) >> 52);
      const V k = quotient();
      const Halves k0 = Product(k, n[0]);
      const Halves k1 = Product(k, n[1]);
      column = (sum[i + 2] + m1.high - m2.low + k0.high - k1.low) +
               ((column - k0.low) >> 52);
      AddRows(sum + i + 3, m, k, n + 3, size - 3, m2.high + k1.high);
    }
    for (; i < size; ++i) {
      const V m = quotient();
      const Halves first = Product(m, n[0]);
      const Halves second = Product(m, n[1]);
      column =
          (sum[i + 1] + first.high - second.low) + ((column - first.low) >> 52);
      const V high = AddRow(sum + i + 2, m, n + 2, size - 2, second.high);
      sum[size + i] = sum[size + i] + high;
    }
    for (int i = 0; i < size - 1; ++i) {
      out[i] = column.LowLimb();
      column = sum[size + i + 1] + (column >> 52);
    }
    out[size - 1] = column.LowLimb();
  }

  const unsigned callers_rounding_ = _mm_getcsr();
  const int limbs_;
  Element storage_;
  V* const modulus_ = storage_.data();
  V* const float_modulus_ = modulus_ + limbs_;
  V* const operand_ = float_modulus_ + limbs_;
  V* const columns_ = operand_ + limbs_;
  // A product of doubles is read as integer bits, exponent included, so it adds
  // a known constant to its column. bias_ has, for each column, the sum of the
  // constants from one multiplication. start_ has the value at which the column
  // starts: its offset, less the constants that the reduction will add.
  V* const bias_ = columns_ + 2 * limbs_;
  V* const start_ = bias_ + 2 * limbs_;
  V negated_inverse_;  // -1 / n mod 2^52
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_VECTOR_FLOAT_MONTGOMERY_H_
