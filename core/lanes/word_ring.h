// Montgomery arithmetic modulo one odd number of one or two machine words.

#ifndef PRIMEAP_CORE_LANES_WORD_RING_H_
#define PRIMEAP_CORE_LANES_WORD_RING_H_

#include <cstdint>

#include "core/lanes/words.h"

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

  // a b / R
  Word Multiply(Word a, Word b) const {
    Word low;
    const Word high = WideProduct(a, b, &low);
    return Subtract(high, WideProduct(low * inverse_, n_, &low));
  }

  // 2^doubling x^2 / R, for `doubling` 0 or 1.
  Word Square(Word x, uint64_t doubling) const {
    x = Multiply(x, x);
    return Subtract(x, n_ - (x & -Word{doubling}));
  }

  // x R
  Word Enter(Word x) const {
    if constexpr (sizeof(Word) == sizeof(uint64_t)) {
      return (DoubleWord{x} << 64) % n_;
    } else {
      Word radix = Square(one_, 1);  // The form of 2, and then of 2^128.
      for (int i = 0; i < 7; ++i) radix = Multiply(radix, radix);
      return Multiply(x, radix);
    }
  }

  // x / R
  Word Leave(Word x) const { return Multiply(x, 1); }

 private:
  // For b <= n.
  Word Subtract(Word a, Word b) const {
    const Word difference = a - b;
    if constexpr (sizeof(Word) == sizeof(uint64_t)) {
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
    if constexpr (sizeof(Word) == sizeof(uint64_t)) {
      const DoubleWord product = DoubleWord{a} * b;
      *low = product;
      return product >> 64;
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

}  // namespace primeap

#endif  // PRIMEAP_CORE_LANES_WORD_RING_H_
