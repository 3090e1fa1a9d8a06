// The AVX2 kernel: four lanes of limbs short enough that a 64-bit lane can sum
// a whole column of their products.

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "core/kernels/routines.h"
#include "core/kernels/tuning.h"
#include "core/kernels/vector/assemble.h"
#include "core/kernels/vector/lanes.h"
#include "core/kernels/vector/montgomery.h"

namespace primeap {
namespace {

using Quad [[gnu::vector_size(32)]] = uint64_t;

template <int kBits>
struct Avx2 {
  using Vec = Quad;
  static constexpr int kLimbBits = kBits;
  static constexpr uint64_t kColumnGrowth = uint64_t{1} << (2 * kBits);
  static constexpr int kSieveChains = 4;
  static constexpr int kSieveDepthDivisor = kAvx2SieveDivisor;

  PRIMEAP_INLINE static __m256i Raw(Vec x) {
    return reinterpret_cast<__m256i>(x);
  }
  PRIMEAP_INLINE static Vec Typed(__m256i x) {
    return reinterpret_cast<Vec>(x);
  }

  PRIMEAP_INLINE static Vec Load(const uint64_t* words) {
    return Vec{words[0], words[1], words[2], words[3]};
  }
  // Lane i is words[min(first + i, last) * stride].
  PRIMEAP_INLINE static Vec Gather(const uint64_t* words, uint64_t first,
                                   uint64_t last, uint64_t stride) {
    const auto at = [&](uint64_t row) {
      return words[(row < last ? row : last) * stride];
    };
    return Vec{at(first), at(first + 1), at(first + 2), at(first + 3)};
  }
  PRIMEAP_INLINE static void StoreSigns(Vec x, uint8_t* bytes) {
    // The product moves bit i to bit 8i.
    const uint32_t signs = _mm256_movemask_pd(_mm256_castsi256_pd(Raw(x)));
    const uint32_t spread = (signs * 0x204081) & 0x1010101;
    __builtin_memcpy(bytes, &spread, sizeof spread);
  }
  PRIMEAP_INLINE static Vec ShiftLeft(Vec x, Vec bits) {
    return Typed(_mm256_sllv_epi64(Raw(x), Raw(bits)));
  }

  // Of the low 32 bits of each.
  PRIMEAP_INLINE static Vec Product(Vec a, Vec b) {
    return Typed(_mm256_mul_epu32(Raw(a), Raw(b)));
  }
  PRIMEAP_INLINE static Vec AddLowProduct(Vec sum, Vec a, Vec b) {
    return sum + (Product(a, b) & ((uint64_t{1} << kBits) - 1));
  }
  PRIMEAP_INLINE static void AddProduct(Vec& low, Vec& /*high*/, Vec a, Vec b) {
    low += Product(a, b);
    // Stops the compiler from regrouping the sums, which spills every product.
    asm("" : "+x"(low));
  }
  PRIMEAP_INLINE static Vec ExactCarry(Vec t, Vec m, Vec n) {
    return (t + Product(m, n)) >> kBits;
  }
};

}  // namespace

// The shapes were measured on Zen 5. A tile of 6 just fits the sixteen
// registers, and one of 5 is a little faster.
KernelOperations Avx2Routines(int bits) {
  using Long = Avx2<28>;
  using Short = Avx2<27>;
  const int limbs = LimbsFor<Long>(bits);
  // clang-format off
  //                                    tile, tiles, ways
  if (limbs == 1) return Assemble<Long,  1, 1, 4>(bits);
  if (limbs == 2) return Assemble<Long,  2, 1, 4>(bits);
  if (limbs == 3) return Assemble<Long,  3, 1, 4>(bits);
  if (limbs == 4) return Assemble<Long,  4, 1, 2>(bits);
  if (limbs == 5) return Assemble<Long,  5, 1, 2>(bits);
  if (limbs == 6) return Assemble<Long,  6, 1, 1>(bits);
  if (limbs == 7) return Assemble<Long,  7, 1, 1>(bits);
  if (limbs == 8) return Assemble<Long,  8, 1, 1>(bits);
  // clang-format on

  // 84 is a whole number of tiles, so the least padding cannot pass it.
  static_assert(Montgomery<Long, 6, 0, 1>::kMaxLimbs >= 84);
  if (limbs <= 84) return AssembleTiled<Long, 5, 4, 6>(bits);
  static_assert(Montgomery<Short, 6, 0, 1>::kMaxLimbs >= kAvx2MaxBits / 27 + 7);
  return Assemble<Short, 6, 0, 1>(bits);
}

}  // namespace primeap
