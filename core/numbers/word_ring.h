// Montgomery arithmetic modulo one odd number of half a machine word, one or
// two.

#ifndef PRIMEAP_CORE_NUMBERS_WORD_RING_H_
#define PRIMEAP_CORE_NUMBERS_WORD_RING_H_

#include <cstdint>

#include "core/numbers/words.h"

namespace primeap {

// Word is uint64_t or DoubleWord, and R is 2^(its bits). Values lie in [0, n).
// Nothing branches on a value: such a branch is mispredicted half the time.
template <class Word>
class WordRing {
 public:
  WordRing() = default;
  explicit WordRing(Word n) : n_(n), inverse_(WordInverse(n)), one_(-n % n) {}

  Word one() const { return one_; }
  Word minus_one() const { return n_ - one_; }

  bool IsPlusOrMinusOne(Word x) const { return (x == one_) | (x == n_ - one_); }

  // a b / R, for a b < n R.
  Word Multiply(Word a, Word b) const {
    Word low;
    const Word high = WideProduct(a, b, &low);
    return Subtract(high, WideProduct(low * inverse_, n_, &low));
  }

  // 2^doubling x^2 / R, for `doubling` 0 or 1. A power of 2 takes one of these
  // for each bit of its exponent.
  Word Square(Word x, uint32_t doubling) const {
    x = Multiply(x, x);
    return Subtract(x, n_ - (x & -Word{doubling}));
  }

  // A correction adds or subtracts n to bring a value into [0, n). The variants
  // below save some, where n leaves top bits of the word free.
  //
  // As Square, for n < R / 4 and one word, with no correction: x and the result
  // are signed, and lie between -n and n.
  Word SquareSigned(Word x, uint32_t doubling) const {
    const __int128_t square = __int128_t{static_cast<int64_t>(x)} *
                              static_cast<int64_t>(x << doubling);
    const auto m = static_cast<int64_t>(static_cast<Word>(square) * inverse_);
    return static_cast<Word>(square >> 64) -
           static_cast<Word>(__int128_t{m} * static_cast<int64_t>(n_) >> 64);
  }
  // Takes such a result back into [0, n).
  Word Unsigned(Word x) const { return x + (n_ & -(x >> (kBits - 1))); }

  // As Square, for n < R / 2, with one correction in place of two.
  Word SquareWithSpareBit(Word x, uint32_t doubling) const {
    return Multiply(x, x + (x & -Word{doubling}));
  }

  // a b / R with no correction: below 2n, for n < R / 8, a < 2n and b < 4n.
  Word MultiplyLoosely(Word a, Word b) const {
    if constexpr (kIsNative) {
      Word low;
      const Word high = WideProduct(a, b, &low);
      return high + n_ - WideProduct(low * inverse_, n_, &low);
    } else {
      // The spare bits let a column of words fit a double word.
      const auto low = [](Word x) { return static_cast<uint64_t>(x); };
      const auto product = [&](Word x, Word y) {
        return Word{low(x)} * low(y);
      };
      const auto carry = [&](Word column) {
        const uint64_t m = low(column) * -low(inverse_);
        return product(m, n_ >> 64) + low(column >> 64) +
               low((product(m, n_) + low(column)) >> 64);
      };
      const Word middle = product(a, b >> 64) + product(a >> 64, b);
      return product(a >> 64, b >> 64) + carry(middle + carry(product(a, b)));
    }
  }
  // Takes such a result back into [0, n).
  Word Tighten(Word x) const { return Subtract(x, n_); }
  Word SquareLoosely(Word x, uint32_t doubling) const {
    return MultiplyLoosely(x, x + (x & -Word{doubling}));
  }

  // x R
  Word Enter(Word x) const {
    if constexpr (kIsNative) {
      return (DoubleWord{x} << kBits) % n_;
    } else {
      Word radix = Square(one_, 1);  // The form of 2, and then of 2^128.
      for (int i = 0; i < 7; ++i) radix = Multiply(radix, radix);
      return Multiply(x, radix);
    }
  }

  // x / R
  Word Leave(Word x) const { return Multiply(x, 1); }

 private:
  static constexpr int kBits = 8 * sizeof(Word);
  // Whether the compiler has a type that holds a product.
  static constexpr bool kIsNative = kBits == 64;

  // For b <= n.
  Word Subtract(Word a, Word b) const {
    const Word difference = a - b;
    if constexpr (kIsNative) {
      return difference + (n_ & -Word{a < b});
    } else {
      // GCC compiles a comparison of double words to a branch.
      const auto top = [](Word x) { return static_cast<int64_t>(x >> 64); };
      const int64_t borrow =
          (~top(a) & top(b)) | (~(top(a) ^ top(b)) & top(difference));
      return difference + (n_ & static_cast<Word>(borrow >> 63));
    }
  }

  // Returns the high half.
  static Word WideProduct(Word a, Word b, Word* low) {
    if constexpr (kIsNative) {
      const DoubleWord product = DoubleWord{a} * b;
      *low = product;
      return product >> kBits;
    } else {
      const DoubleWord a0 = static_cast<uint64_t>(a);
      const DoubleWord a1 = a >> 64;
      const uint64_t b0 = b;
      const uint64_t b1 = b >> 64;
      const DoubleWord bottom = a0 * b0;
      const DoubleWord left = a1 * b0 + (bottom >> 64);
      const DoubleWord right = a0 * b1 + static_cast<uint64_t>(left);
      *low = right << 64 | static_cast<uint64_t>(bottom);
      return a1 * b1 + (left >> 64) + (right >> 64);
    }
  }

  Word n_;
  Word inverse_;  // 1 / n mod R
  Word one_;      // R mod n
};

// For half a word, R is -2^64. A product t then has no high word, so t / R is
// just the high word of m n, for m = t / n mod 2^64, and needs no correction.
template <>
class WordRing<uint32_t> {
 public:
  WordRing() = default;
  explicit WordRing(uint64_t n)
      : n_(n), inverse_(WordInverse(n)), one_(n - -n % n) {}

  uint32_t one() const { return one_; }
  uint32_t minus_one() const { return n_ - one_; }
  bool IsPlusOrMinusOne(uint32_t x) const {
    return (x == one_) | (x == n_ - one_);
  }

  uint32_t Multiply(uint64_t a, uint64_t b) const {
    return DoubleWord{a * b * inverse_} * n_ >> 64;
  }

  // Here x and the result are signed, and about n / 2 in size at the most, so
  // that even a doubled square fits a word.
  uint32_t SquareSigned(uint32_t x, uint32_t doubling) const {
    const int64_t value = static_cast<int32_t>(x);
    const auto m = static_cast<int64_t>(value * value * (inverse_ << doubling));
    return static_cast<uint32_t>(__int128_t{m} * static_cast<int64_t>(n_) >>
                                 64);
  }
  uint32_t Signed(uint32_t x) const { return x > n_ / 2 ? x - n_ : x; }
  uint32_t Unsigned(uint32_t x) const { return x + (n_ & -(x >> 31)); }

  uint32_t Enter(uint64_t x) const { return x * one_ % n_; }
  uint32_t Leave(uint32_t x) const { return Multiply(x, 1); }

 private:
  uint64_t n_;
  uint64_t inverse_;  // 1 / n mod 2^64
  uint64_t one_;      // R mod n
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_WORD_RING_H_
