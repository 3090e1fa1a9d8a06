#include "core/kernels/column_ladder.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "core/kernels/words.h"

namespace primeap {
namespace {

constexpr int kColumnLimbBits = 60;
constexpr uint64_t kColumnLimbMask = (uint64_t{1} << kColumnLimbBits) - 1;

// R >= 8n keeps every value below 2n, as in vector/montgomery.h.
constexpr int ColumnLimbsFor(int bits) {
  return (bits + 2) / kColumnLimbBits + 1;
}

// A column is below (3L + 1) 2^120: a doubled square, m n, and a carry.
constexpr int kMaxColumnLimbs = ColumnLimbsFor(kColumnLadderMaxBits);
static_assert(3 * kMaxColumnLimbs + 1 <= 1 << (128 - 2 * kColumnLimbBits));

// What the inner loop reads of one position, side by side.
struct Limb {
  uint64_t x;
  uint64_t shifted;  // 2^(1 + doubling) x
  uint64_t m;
  uint64_t n;
};

// x = 2^doubling x^2 / R
template <int kSize>
[[gnu::flatten]] void SquareByColumns(Limb* limbs, uint64_t negated_inverse,
                                      int doubling) {
  for (int i = 0; i < kSize; ++i) {
    limbs[i].shifted = limbs[i].x << (1 + doubling);
  }
  // Sums column k over the pairs of limbs that lie within [low, k - low].
  const auto inner_pairs = [limbs](int k, int low) {
    DoubleWord squares = 0;
    DoubleWord multiples = 0;
    const Limb* a = limbs + (k + 1) / 2;
    const Limb* b = limbs + k / 2;
    if (k % 2 == 0 && k / 2 >= low) {
      squares = DoubleWord{a->shifted >> 1} * a->x;
      multiples = DoubleWord{a->m} * a->n;
    }
    // Outwards, so that the newest limb of m is needed last.
#pragma GCC unroll 8
    for (int pairs = (k + 1) / 2 - low; pairs > 0; --pairs) {
      --a;
      ++b;
      squares += DoubleWord{a->shifted} * b->x;
      multiples += DoubleWord{a->m} * b->n;
      multiples += DoubleWord{a->n} * b->m;
    }
    return squares + multiples;
  };

  DoubleWord sum = 0;
#pragma GCC unroll 16
  for (int k = 0; k < kSize; ++k) {
    limbs[k].m = 0;
    sum += inner_pairs(k, 0);
    limbs[k].m =
        (static_cast<uint64_t>(sum) * negated_inverse) & kColumnLimbMask;
    sum = (sum + DoubleWord{limbs[k].m} * limbs[0].n) >> kColumnLimbBits;
  }
#pragma GCC unroll 16
  for (int i = 0; i < kSize - 1; ++i) {
    sum += inner_pairs(kSize + i, i + 1);
    limbs[i].x = sum & kColumnLimbMask;
    sum >>= kColumnLimbBits;
  }
  limbs[kSize - 1].x = sum;
}

// The limb that starts at bit `position` of a number.
uint64_t LimbAt(const uint64_t* words, int width, int position) {
  const int i = position / 64;
  if (i >= width) return 0;
  return (LoadWord<DoubleWord>(words + i, width - i) >> (position % 64)) &
         kColumnLimbMask;
}

template <int... kExtra>
constexpr auto SquaringsFromThreeLimbs(std::integer_sequence<int, kExtra...>) {
  return std::array{SquareByColumns<3 + kExtra>...};
}

bool PassesEulerTest(const uint64_t* n, int width, int bits) {
  static constexpr std::array kSquarings = SquaringsFromThreeLimbs(
      std::make_integer_sequence<int, kMaxColumnLimbs - 2>());
  const int size = ColumnLimbsFor(bits);
  const int radix_bits = size * kColumnLimbBits;
  const int head_bits = std::bit_width<unsigned>(radix_bits) - 1;
  const int head = std::max(bits - head_bits, 1);
  const int start = radix_bits - 1 - static_cast<int>(LimbAt(n, width, head));

  std::array<Limb, kMaxColumnLimbs> limbs;
  for (int i = 0; i < size; ++i) {
    limbs[i] = {0, 0, 0, LimbAt(n, width, i * kColumnLimbBits)};
  }
  limbs[start / kColumnLimbBits].x = uint64_t{1} << (start % kColumnLimbBits);
  const uint64_t negated_inverse = -WordInverse(n[0]);
  for (int bit = head - 1; bit >= 1; --bit) {
    const int doubling = static_cast<int>(~n[bit / 64] >> (bit % 64)) & 1;
    kSquarings[size - 3](limbs.data(), negated_inverse, doubling);
  }

  // 2x / R, a limb at a time, lies in [0, n].
  for (int i = 0; i < size; ++i) limbs[i].x *= 2;
  for (int step = 0; step < size; ++step) {
    const uint64_t m = (limbs[0].x * negated_inverse) & kColumnLimbMask;
    DoubleWord sum = 0;
    for (int i = 0; i < size; ++i) {
      sum += DoubleWord{m} * limbs[i].n + limbs[i].x;
      if (i > 0) limbs[i - 1].x = sum & kColumnLimbMask;
      sum >>= kColumnLimbBits;
    }
    limbs[size - 1].x = sum;
  }
  uint64_t unlike_one = limbs[0].x ^ 1;
  uint64_t unlike_minus_one = limbs[0].x ^ limbs[0].n ^ 1;
  for (int i = 1; i < size; ++i) {
    unlike_one |= limbs[i].x;
    unlike_minus_one |= limbs[i].x ^ limbs[i].n;
  }
  return unlike_one == 0 || unlike_minus_one == 0;
}

}  // namespace

void EulerTestByColumns(const Numbers& n, uint8_t* verdicts) {
  for (size_t i = 0; i < n.count; ++i) {
    verdicts[i] = PassesEulerTest(n.words + i * n.width, n.width, n.bits);
  }
}

}  // namespace primeap
