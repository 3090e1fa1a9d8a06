// The AVX-512 IFMA kernel: eight lanes of 52-bit limbs.

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "core/kernels/routines.h"
#include "core/kernels/tuning.h"
#include "core/kernels/vector/assemble.h"
#include "core/kernels/vector/lanes.h"

namespace primeap {
namespace {

struct Ifma {
  using Vec [[gnu::vector_size(64)]] = uint64_t;
  static constexpr int kLimbBits = 52;
  // A column takes the low half of one product and the high half of another.
  static constexpr uint64_t kColumnGrowth = uint64_t{2} << kLimbBits;
  static constexpr int kSieveChains = 8;
  static constexpr int kSieveDepthDivisor = kIfmaSieveDivisor;

  PRIMEAP_INLINE static __m512i Raw(Vec x) {
    return reinterpret_cast<__m512i>(x);
  }
  PRIMEAP_INLINE static Vec Typed(__m512i x) {
    return reinterpret_cast<Vec>(x);
  }

  PRIMEAP_INLINE static Vec Load(const uint64_t* words) {
    return Typed(_mm512_loadu_si512(words));
  }
  // Lane i is words[min(first + i, last) * stride].
  PRIMEAP_INLINE static Vec Gather(const uint64_t* words, uint64_t first,
                                   uint64_t last, uint64_t stride) {
    const Vec rows = Vec{0, 1, 2, 3, 4, 5, 6, 7} + first;
    const Vec offsets =
        AddLowProduct(Vec{}, rows < last ? rows : last, Vec{} + stride);
    return Typed(
        _mm512_mask_i64gather_epi64(Raw(Vec{}), 0xff, Raw(offsets), words, 8));
  }
  PRIMEAP_INLINE static void StoreSigns(Vec x, uint8_t* bytes) {
    _mm_storeu_si64(bytes, _mm512_maskz_cvtepi64_epi8(0xff, Raw(x >> 63)));
  }
  PRIMEAP_INLINE static Vec ShiftLeft(Vec x, Vec bits) {
    return Typed(_mm512_maskz_sllv_epi64(0xff, Raw(x), Raw(bits)));
  }

  PRIMEAP_INLINE static Vec AddLowProduct(Vec sum, Vec a, Vec b) {
    return Typed(_mm512_madd52lo_epu64(Raw(sum), Raw(a), Raw(b)));
  }
  PRIMEAP_INLINE static Vec AddHighProduct(Vec sum, Vec a, Vec b) {
    return Typed(_mm512_madd52hi_epu64(Raw(sum), Raw(a), Raw(b)));
  }
  PRIMEAP_INLINE static void AddProduct(Vec& low, Vec& high, Vec a, Vec b) {
    low = AddLowProduct(low, a, b);
    high = AddHighProduct(high, a, b);
  }
  // The low half of m n only rounds t up to a whole limb.
  PRIMEAP_INLINE static Vec ExactCarry(Vec t, Vec m, Vec n) {
    constexpr uint64_t kMask = (uint64_t{1} << kLimbBits) - 1;
    return AddHighProduct((t + kMask) >> kLimbBits, m, n);
  }
};

}  // namespace

// The shapes were measured on Zen 5. Up to 6 limbs, interleaving hides the
// latency of the reduction; up to 20, a fixed number of tiles saves a sixth.
KernelOperations IfmaRoutines(int bits) {
  const int limbs = LimbsFor<Ifma>(bits);
  // clang-format off
  //                                     tile, tiles, ways
  if (limbs == 1) return Assemble<Ifma,   1, 1, 4>(bits);
  if (limbs == 2) return Assemble<Ifma,   2, 1, 4>(bits);
  if (limbs == 3) return Assemble<Ifma,   3, 1, 3>(bits);
  if (limbs == 4) return Assemble<Ifma,   4, 1, 2>(bits);
  if (limbs == 5) return Assemble<Ifma,   5, 1, 2>(bits);
  if (limbs == 6) return Assemble<Ifma,   6, 1, 2>(bits);
  if (limbs == 7) return Assemble<Ifma,   7, 1, 1>(bits);
  if (limbs == 8) return Assemble<Ifma,   8, 1, 1>(bits);
  if (limbs <= 10) return Assemble<Ifma, 10, 1, 1>(bits);
  if (limbs <= 12) return Assemble<Ifma, 12, 1, 1>(bits);
  if (limbs <= 14) return Assemble<Ifma,  7, 2, 1>(bits);
  if (limbs <= 16) return Assemble<Ifma,  8, 2, 1>(bits);
  if (limbs <= 18) return Assemble<Ifma,  9, 2, 1>(bits);
  if (limbs <= 20) return Assemble<Ifma, 10, 2, 1>(bits);
  // clang-format on
  return AssembleTiled<Ifma, 10, 9, 8, 7>(bits);
}

}  // namespace primeap
