// Numbers as runs of 64-bit words, least significant first. One word is the
// commonest width, and there a call into GMP would cost more than the work.

#ifndef PRIMEAP_CORE_NUMBERS_WORDS_H_
#define PRIMEAP_CORE_NUMBERS_WORDS_H_

#include <gmp.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>

#include "primeap/integer.h"

namespace primeap {

static_assert(std::is_same_v<mp_limb_t, uint64_t>, "needs GMP's 64-bit limbs");
static_assert(std::endian::native == std::endian::little);

using DoubleWord = __uint128_t;

constexpr int WordsFor(int bits) { return std::max(1, (bits + 63) / 64); }

// The width without zeros on top, but at least 1.
inline int UsedWords(const uint64_t* x, int width) {
  while (width > 1 && x[width - 1] == 0) --width;
  return width;
}

inline int BitLength(const uint64_t* x, int width) {
  const int top = UsedWords(x, width) - 1;
  return 64 * top + std::bit_width(x[top]);
}

inline bool EqualsWord(const uint64_t* x, int width, uint64_t word) {
  return x[0] == word && UsedWords(x, width) == 1;
}

// Copies a number that fits `to_width` words. `to` may overlap `from` from
// below.
inline void CopyWords(uint64_t* to, int to_width, const uint64_t* from,
                      int from_width) {
  to[0] = from[0];
  for (int i = 1; i < to_width; ++i) to[i] = i < from_width ? from[i] : 0;
}

// For Word = uint32_t, uint64_t or DoubleWord.
template <class Word>
Word LoadWord(const uint64_t* x, int width) {
  if constexpr (sizeof(Word) > sizeof(uint64_t)) {
    if (width > 1) return Word{x[1]} << 64 | x[0];
  }
  return x[0];
}

template <class Word>
void StoreWord(Word value, uint64_t* x) {
  x[0] = value;
  if constexpr (sizeof(Word) > sizeof(uint64_t)) x[1] = value >> 64;
}

// 1 / n modulo the size of Word, for odd n, by Newton's iteration.
template <class Word>
Word WordInverse(Word n) {
  Word inverse = (3 * n) ^ 2;
  for (size_t good = 5; good < 8 * sizeof(Word); good *= 2) {
    inverse *= 2 - n * inverse;
  }
  return inverse;
}

// Shows words to GMP as a read-only integer.
class MpzView {
 public:
  MpzView(const uint64_t* x, int width) { mpz_roinit_n(view_, x, width); }
  mpz_srcptr get() const { return view_; }

 private:
  mpz_t view_;
};

inline Integer IntegerOf(std::span<const uint64_t> words) {
  return {MpzView(words.data(), static_cast<int>(words.size())).get()};
}

inline void StoreMpz(mpz_srcptr value, uint64_t* x, int width) {
  for (int i = 0; i < width; ++i) x[i] = mpz_getlimbn(value, i);
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_WORDS_H_
