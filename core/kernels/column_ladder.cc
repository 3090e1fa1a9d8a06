#include "core/kernels/column_ladder.h"

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "core/kernels/tuning.h"
#include "core/kernels/vector/ladders.h"
#include "core/kernels/vector/lanes.h"
#include "core/kernels/vector/montgomery.h"
#include "core/numbers/words.h"

namespace primeap {
namespace {

// An Isa whose vector is one machine word.
template <int kBits>
struct WordLimbs {
  using Vec = uint64_t;
  static constexpr int kLimbBits = kBits;
  static constexpr uint64_t kMask = (uint64_t{1} << kBits) - 1;

  static Vec Load(const uint64_t* words) { return *words; }
  static Vec Gather(const uint64_t* words, uint64_t row, uint64_t last,
                    uint64_t stride) {
    return words[(row < last ? row : last) * stride];
  }
  static void StoreSigns(Vec x, uint8_t* bytes) { *bytes = x >> 63; }
  static Vec ShiftLeft(Vec x, Vec bits) { return bits < 64 ? x << bits : 0; }
  static Vec AddLowProduct(Vec sum, Vec a, Vec b) {
    return sum + (a * b & kMask);
  }
};

// A column is below (3L + 1) 2^2b: a doubled square, m n, and a carry.
constexpr int LimbBitsFor(int limbs) { return limbs <= 5 ? 62 : 61; }

// The ring of vector/montgomery.h, a whole column at a time.
template <int kSize, int kWays>
class ColumnMontgomery {
 public:
  using Isa = WordLimbs<LimbBitsFor(kSize)>;
  using V = Lanes<Isa, kWays>;
  static constexpr int kStaticLimbs = kSize;
  using Element = LaneArray<V, kSize>;
  static_assert(3 * kSize + 1 <= 1 << (128 - 2 * V::kLimbBits));

  explicit ColumnMontgomery(const Numbers& n) {
    if (n.bits + kSpareBits > radix_bits()) abort();
    LoadLimbs(n, kSize, modulus_);
    negated_inverse_ = NegatedInverse(modulus_[0]);
  }

  static constexpr int limbs() { return kSize; }
  static constexpr int radix_bits() { return V::kLimbBits * kSize; }
  const V* modulus() const { return modulus_; }

  // x = 2^doubling x^2 / R, where each lane of `doubling` is 0 or 1.
  PRIMEAP_INLINE void Square(V* x, const V& doubling) const {
    V twice[kSize];  // 2^(1 + doubling) x
    PRIMEAP_UNROLL for (int i = 0; i < kSize; ++i) {
      PRIMEAP_UNROLL for (int w = 0; w < kWays; ++w) {
        twice[i].v[w] = x[i].v[w] << (1 + doubling.v[w]);
      }
    }
    Reduce(x, [&](int i, int j, int w) -> DoubleWord {
      return i > j ? 0 : DoubleWord{twice[i].v[w] >> (i == j)} * x[j].v[w];
    });
  }

  // out = a b / R; `out` may be `a` or `b`.
  PRIMEAP_INLINE void Multiply(V* out, const V* a, const V* b) const {
    Reduce(out, [&](int i, int j, int w) {
      return DoubleWord{a[i].v[w]} * b[j].v[w];
    });
  }

 private:
  // out = (the sum of term(i, j, way) 2^(b (i + j))) / R. Limb i of `out` is
  // written after the last term that has an i.
  template <class Term>
  PRIMEAP_INLINE void Reduce(V* out, Term term) const {
    V m[kSize];
    DoubleWord carries[kWays] = {};
    PRIMEAP_UNROLL for (int k = 0; k < 2 * kSize - 1; ++k) {
      const int low = k < kSize ? 0 : k - kSize + 1;
      PRIMEAP_UNROLL for (int w = 0; w < kWays; ++w) {
        DoubleWord sum = carries[w];
        PRIMEAP_UNROLL for (int i = low; i <= k - low; ++i) {
          sum += term(i, k - i, w);
        }
        // The newest limb of m comes last, as all else waits for it.
        PRIMEAP_UNROLL for (int i = low; i <= k - low; ++i) {
          if (i < k) sum += DoubleWord{m[i].v[w]} * modulus_[k - i].v[w];
        }
        if (k < kSize) {
          m[k].v[w] = Isa::AddLowProduct(0, sum, negated_inverse_.v[w]);
          sum += DoubleWord{m[k].v[w]} * modulus_[0].v[w];
        } else {
          out[k - kSize].v[w] = sum & Isa::kMask;
        }
        carries[w] = sum >> V::kLimbBits;
      }
    }
    PRIMEAP_UNROLL for (int w = 0; w < kWays; ++w) {
      out[kSize - 1].v[w] = carries[w];
    }
  }

  V modulus_[kSize];
  V negated_inverse_;  // -1 / n mod 2^b
};

template <int kSize>
void SetFromSize(int bits, KernelOperations& routines) {
  if (bits + kSpareBits > kSize * LimbBitsFor(kSize)) {
    if constexpr (kSize < kMostColumnLimbs) {
      SetFromSize<kSize + 1>(bits, routines);
    }
  } else if constexpr (kSize <= kMostInterleavedLimbs) {
    SetLadders<ColumnMontgomery<kSize, 2>>(routines);
  } else {
    routines.euler_test = Ladders<ColumnMontgomery<kSize, 1>>::EulerTest;
  }
}

}  // namespace

void SetColumnLadders(int bits, KernelOperations& routines) {
  SetFromSize<3>(bits, routines);
}

}  // namespace primeap
