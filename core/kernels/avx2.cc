// The AVX2 kernel: four lanes. Short numbers have limbs of 29 bits, and longer
// ones limbs of 52 bits that are multiplied as doubles.

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "core/kernels/routines.h"
#include "core/kernels/vector/assemble.h"
#include "core/kernels/vector/lanes.h"
#include "core/kernels/vector/montgomery.h"
#include "core/kernels/vector/narrow_limbs.h"

namespace primeap {
namespace {

struct Avx2Register {
  using Vec [[gnu::vector_size(32)]] = uint64_t;
  using Doubles [[gnu::vector_size(32)]] = double;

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
  PRIMEAP_INLINE static Vec HalfProduct(Vec a, Vec b) {
    return Typed(_mm256_mul_epu32(Raw(a), Raw(b)));
  }
  // a b + c, rounded once.
  PRIMEAP_INLINE static Doubles Fma(Doubles a, Doubles b, Doubles c) {
    return _mm256_fmadd_pd(a, b, c);
  }
};

}  // namespace

// The shapes were measured on Zen 5.
KernelOperations Avx2Routines(int bits) {
  using Narrow = NarrowLimbs<Avx2Register, 29>;
  KernelOperations routines = {};
  SetSieve<NarrowSieve<Avx2Register>, 2>(bits, routines);
  const int limbs = LimbsFor<Narrow>(bits);
  // clang-format off
  //                                                tile, tiles, ways
  if      (limbs == 1) SetLadders<Montgomery<Narrow, 1, 1, 4>>(routines);
  else if (bits <= 32) SetLadders<HalfWordMontgomery<Avx2Register, 8>>(routines);
  else if (limbs == 2) SetLadders<Montgomery<Narrow, 2, 1, 4>>(routines);
  else if (limbs == 3) SetLadders<Montgomery<Narrow, 3, 1, 4>>(routines);
  else if (limbs == 4) SetLadders<Montgomery<Narrow, 4, 1, 2>>(routines);
  else if (limbs == 5) SetLadders<Montgomery<Narrow, 5, 1, 2>>(routines);
  else if (limbs == 6) SetLadders<Montgomery<Narrow, 6, 1, 2>>(routines);
  else if (limbs == 7) SetLadders<Montgomery<Narrow, 7, 1, 2>>(routines);
  else                 SetFloatLadders<Avx2Register>(bits, routines);
  // clang-format on
  return routines;
}

}  // namespace primeap
