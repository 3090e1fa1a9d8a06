// Drawing and dropping candidates of one word, eight at a time.

#ifndef PRIMEAP_CORE_KERNELS_VECTOR_AVX512_WORDS_H_
#define PRIMEAP_CORE_KERNELS_VECTOR_AVX512_WORDS_H_

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "core/kernels/routines.h"
#include "core/kernels/vector/lanes.h"

namespace primeap {

// Register is an Avx512Register.
template <class Register>
class Avx512Words {
 public:
  static void Set(int bits, KernelOperations& routines) {
    if (bits > 64) return;
    routines.draw_words = Draw;
    routines.keep_words = Keep;
  }

 private:
  using Vec = typename Register::Vec;
  static_assert(kWordTries == 8 && sizeof(Origin) == 8);

  // Writes the chosen lanes first, and then anything. An instruction that
  // writes only those is very slow on Zen 4.
  PRIMEAP_INLINE static void StoreChosen(void* to, __mmask8 chosen, Vec x) {
    _mm512_storeu_si512(to,
                        _mm512_maskz_compress_epi64(chosen, Register::Raw(x)));
  }

  static size_t Draw(const WordDraws& request) {
    const WordDraws draws = request;  // No store can change a copy.
    const uint64_t* random = draws.random;
    const Vec ranks = Vec{1, 2, 3, 4, 5, 6, 7, 8} << 32;
    size_t size = 0;
    for (size_t i = 0; i < draws.slot_count; ++i) {
      const Slot slot = draws.slots[i];
      Cursor& cursor = draws.cursors[slot];
      uint32_t drawn = cursor.drawn;
      for (int tried = 0; tried < draws.tries; tried += 8, random += 8) {
        const Vec x = Register::Load(random) & cursor.top_mask;
        const __mmask8 inside = _mm512_cmplt_epu64_mask(
            Register::Raw(x), Register::Raw(Vec{} + draws.count[slot]));
        StoreChosen(draws.values + size, inside,
                    draws.first[slot] + draws.step[slot] * x);
        _mm512_storeu_si512(
            draws.origins + size,
            Register::Raw(ranks + (uint64_t{drawn} << 32 | slot)));
        const uint32_t made = __builtin_popcount(inside);
        const uint32_t left = draws.last_draw - drawn;
        const uint32_t kept = made < left ? made : left;
        size += kept;
        drawn += kept;
      }
      cursor.drawn = drawn;
    }
    return size;
  }

  static size_t Keep(uint64_t* values, Origin* origins, const uint8_t* verdicts,
                     size_t count) {
    size_t size = 0;
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
      const __m512i flags =
          _mm512_maskz_cvtepu8_epi64(0xff, _mm_loadu_si64(verdicts + i));
      const __mmask8 kept = _mm512_test_epi64_mask(flags, flags);
      StoreChosen(values + size, kept, Register::Load(values + i));
      StoreChosen(origins + size, kept,
                  Register::Typed(_mm512_loadu_si512(origins + i)));
      size += __builtin_popcount(kept);
    }
    for (; i < count; ++i) {
      values[size] = values[i];
      origins[size] = origins[i];
      size += verdicts[i];
    }
    return size;
  }
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_VECTOR_AVX512_WORDS_H_
