// The exponentiations of KernelOperations for moduli of up to two words. kWays
// numbers advance together, so that the multiplier has work while each waits
// for its last product.

#ifndef PRIMEAP_CORE_KERNELS_WORD_LADDERS_H_
#define PRIMEAP_CORE_KERNELS_WORD_LADDERS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "core/kernels/routines.h"
#include "core/numbers/word_ring.h"
#include "core/numbers/words.h"

namespace primeap {

template <class Word, int kWays>
class WordLadders {
 public:
  static void EulerTest(const Numbers& n, uint8_t* verdicts) {
    if constexpr (kBits <= 64) {
      if (kBits == 32 || n.bits <= kBits - 2) {
        return EulerTestBy<&Ring::SquareSigned, &Ring::Unsigned>(n, verdicts);
      }
    } else if (n.bits <= kMostLooseBits) {
      return EulerTestBy<&Ring::SquareLoosely, &Ring::Tighten>(n, verdicts);
    }
    if constexpr (kBits > 32) {
      n.bits < kBits ? EulerTestBy<&Ring::SquareWithSpareBit>(n, verdicts)
                     : EulerTestBy<&Ring::Square>(n, verdicts);
    }
  }

  static void StrongTest(const Numbers& n, const uint64_t* bases,
                         uint8_t* verdicts) {
    for (size_t first = 0; first < n.count; first += kWays) {
      Ways odd_parts = Load(n, first);
      const Rings rings = MakeRings(odd_parts);
      std::array<int, kWays> twos;
      for (int w = 0; w < kWays; ++w) {
        const Word even = odd_parts[w] - 1;
        const uint64_t low = even;
        twos[w] = low != 0
                      ? std::countr_zero(low)
                      : 64 + std::countr_zero<uint64_t>(DoubleWord{even} >> 64);
        odd_parts[w] = even >> twos[w];
      }
      Ways x = Enter(rings, Load({bases, n.count, n.width, n.bits}, first));
      x = Raise(n, rings, x, odd_parts, n.bits - std::ranges::min(twos));
      for (int w = 0; w < Used(n, first); ++w) {
        bool passed = rings[w].IsPlusOrMinusOne(x[w]);
        for (int j = 1; j < twos[w]; ++j) {
          x[w] = rings[w].Multiply(x[w], x[w]);
          passed |= x[w] == rings[w].minus_one();
        }
        verdicts[first + w] = passed;
      }
    }
  }

  static void Power(const Numbers& n, const Powers& powers) {
    // The root of a lone triple.
    if (kWays > 1 && n.count == 1)
      return WordLadders<Word, 1>::Power(n, powers);
    for (size_t first = 0; first < n.count; first += kWays) {
      const Rings rings = MakeRings(Load(n, first));
      Ways x =
          Enter(rings, Load({powers.bases, n.count, n.width, n.bits}, first));
      x = Raise(n, rings, x, Load(powers.exponents, first),
                powers.exponents.bits);
      for (int w = 0; w < Used(n, first); ++w) {
        StoreWord(rings[w].Leave(x[w]), powers.results + (first + w) * n.width);
      }

      if (powers.is_root == nullptr) continue;
      x = Raise(n, rings, x, Load(powers.orders, first), powers.orders.bits);
      for (int w = 0; w < Used(n, first); ++w) {
        powers.is_root[first + w] = x[w] == rings[w].one();
      }
    }
  }

 private:
  using Ways = std::array<Word, kWays>;
  using Ring = WordRing<Word>;
  using Rings = std::array<Ring, kWays>;
  static constexpr int kBits = 8 * sizeof(Word);
  static constexpr int kMostLooseBits = kBits - 3;
  static constexpr int kWindowBits = 3;

  static int Used(const Numbers& n, size_t first) {
    return std::min<size_t>(kWays, n.count - first);
  }

  // Ways past the end repeat the last number.
  static Ways Load(const Numbers& n, size_t first) {
    Ways ways;
    for (int w = 0; w < kWays; ++w) {
      const size_t row = std::min(first + w, n.count - 1);
      ways[w] = LoadWord<Word>(n.words + row * n.width, n.width);
    }
    return ways;
  }

  static Rings MakeRings(const Ways& moduli) {
    Rings rings;
    for (int w = 0; w < kWays; ++w) rings[w] = Ring(moduli[w]);
    return rings;
  }

  static Ways Enter(const Rings& rings, Ways x) {
    for (int w = 0; w < kWays; ++w) x[w] = rings[w].Enter(x[w]);
    return x;
  }

  // kFinish takes a result of kSquare into [0, n), if it may lie outside.
  template <auto kSquare, auto kFinish = nullptr>
  static void EulerTestBy(const Numbers& n, uint8_t* verdicts) {
    for (size_t first = 0; first < n.count; first += kWays) {
      const Ways moduli = Load(n, first);
      const Rings rings = MakeRings(moduli);
      Ways x;
      for (int w = 0; w < kWays; ++w) {
        x[w] = rings[w].one();
        if constexpr (kBits == 32) x[w] = rings[w].Signed(x[w]);
      }
      for (int bit = n.bits - 1; bit >= 1; --bit) {
#pragma GCC unroll 8
        for (int w = 0; w < kWays; ++w) {
          x[w] = (rings[w].*kSquare)(x[w], (moduli[w] >> bit) & 1);
        }
      }
      for (int w = 0; w < Used(n, first); ++w) {
        if constexpr (!std::is_null_pointer_v<decltype(kFinish)>) {
          x[w] = (rings[w].*kFinish)(x[w]);
        }
        verdicts[first + w] = rings[w].IsPlusOrMinusOne(x[w]);
      }
    }
  }

  // `bits` is the length of the exponents.
  static Ways Raise(const Numbers& n, const Rings& rings, const Ways& base,
                    const Ways& exponents, int bits) {
    if constexpr (kBits > 32) {
      if (n.bits <= kMostLooseBits) {
        Ways x = RaiseBy<&Ring::MultiplyLoosely>(rings, base, exponents, bits);
        for (int w = 0; w < kWays; ++w) x[w] = rings[w].Tighten(x[w]);
        return x;
      }
    }
    return RaiseBy<&Ring::Multiply>(rings, base, exponents, bits);
  }

  template <auto kMultiply>
  [[gnu::flatten]] static Ways RaiseBy(const Rings& rings, const Ways& base,
                                       const Ways& exponents, int bits) {
    const auto multiply = [&](Ways& a, const Ways& b) {
#pragma GCC unroll 8
      for (int w = 0; w < kWays; ++w) a[w] = (rings[w].*kMultiply)(a[w], b[w]);
    };
    std::array<Ways, 1 << kWindowBits> table;
    for (int w = 0; w < kWays; ++w) table[0][w] = rings[w].one();
    table[1] = base;
    for (size_t k = 2; k < table.size(); ++k) {
      multiply(table[k] = table[k - 1], base);
    }
    const auto look_up = [&](int position) {
      Ways entry;
      for (int w = 0; w < kWays; ++w) {
        entry[w] = table[(exponents[w] >> position) % table.size()][w];
      }
      return entry;
    };

    int position = (bits - 1) / kWindowBits * kWindowBits;
    Ways x = look_up(position);
    while (position > 0) {
      position -= kWindowBits;
      for (int i = 0; i < kWindowBits; ++i) multiply(x, x);
      multiply(x, look_up(position));
    }
    return x;
  }
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_WORD_LADDERS_H_
