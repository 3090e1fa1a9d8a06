// The portable kernel: machine words up to 128 bits, and GMP above.

#include <gmp.h>

#include <cstddef>
#include <cstdint>

#include "absl/container/fixed_array.h"
#include "core/kernels/column_ladder.h"
#include "core/kernels/routines.h"
#include "core/kernels/tuning.h"
#include "core/kernels/word_ladders.h"
#include "core/kernels/words.h"
#include "core/numbers/modular.h"
#include "primeap/integer.h"

namespace primeap {
namespace {

// Trial division of numbers of one word, which need no reduction.
void SieveWords(const Numbers& n, const SieveStage& stage, uint8_t* verdicts) {
  const SievePrime* end = stage.primes;
  for (size_t g = 0; g < stage.group_count; ++g) end += stage.groups[g].primes;
  for (size_t i = 0; i < n.count; ++i) {
    const uint64_t value = n.words[i];
    uint64_t divisors = 0;
#pragma GCC unroll 4
    for (const SievePrime* prime = stage.primes; prime != end; ++prime) {
      divisors += value * prime->inverse <= prime->limit;
    }
    verdicts[i] = (divisors == 0) | (value <= stage.largest_prime);
  }
}

// The method of vector/sieve.h, with the signs that suit a full word: c is
// -n / 2^(64 width) modulo the group's product, and at most that product.
template <int kGroups>
bool HasSmallFactor(const uint64_t* n, int width, const SieveStage& stage) {
  static_assert(kGroups <= kSieveGroupPadding);
  const SievePrime* prime = stage.primes;
  uint64_t divisors = 0;
  for (size_t g = 0; g < stage.group_count; g += kGroups) {
    const SieveGroup* groups = stage.groups + g;
    uint64_t c[kGroups] = {};
    for (int i = 0; i < width; ++i) {
#pragma GCC unroll 8
      for (int k = 0; k < kGroups; ++k) {
        const uint64_t m = (c[k] - n[i]) * groups[k].negated_inverse;
        const uint64_t high = DoubleWord{m} * groups[k].product >> 64;
        c[k] = high + (n[i] < c[k]);
      }
    }
#pragma GCC unroll 8
    for (int k = 0; k < kGroups; ++k) {
      for (const SievePrime* end = prime + groups[k].primes; prime != end;
           ++prime) {
        divisors += c[k] * prime->inverse <= prime->limit;
      }
    }
  }
  return divisors != 0;
}

template <int kGroups>
void SieveLong(const Numbers& n, const SieveStage& stage, uint8_t* verdicts) {
  for (size_t i = 0; i < n.count; ++i) {
    const uint64_t* value = n.words + i * n.width;
    verdicts[i] =
        (value[0] <= stage.largest_prime && UsedWords(value, n.width) == 1) ||
        !HasSmallFactor<kGroups>(value, n.width, stage);
  }
}

MpzView RowOf(const Numbers& n, size_t i) {
  return {n.words + i * n.width, n.width};
}

// Up to this size GMP's own power, which is faster than one that can be
// interrupted, is over within about 20 ms.
constexpr int kWholePowerMaxBits = 4608;

bool IsInterrupted(const Numbers& n) {
  return n.interruption != nullptr &&
         n.interruption->stops(n.interruption->state);
}

// x = base^exponent modulo the i-th of n, unless n's interruption stops it.
void RaiseByGmp(Integer& x, mpz_srcptr base, mpz_srcptr exponent,
                const Numbers& n, size_t i) {
  if (n.bits <= kWholePowerMaxBits) {
    mpz_powm(Mpz(x), base, exponent, RowOf(n, i).get());
    return;
  }
  x = PowerMod(Integer(base), Integer(exponent), Integer(RowOf(n, i).get()),
               [&n] { return !IsInterrupted(n); })
          .value_or(0);
}

void EulerTestByGmp(const Numbers& n, uint8_t* verdicts) {
  const Integer two = 2;
  Integer exponent;
  Integer x;
  for (size_t i = 0; i < n.count; ++i) {
    const MpzView modulus = RowOf(n, i);
    mpz_tdiv_q_2exp(exponent.backend().data(), modulus.get(), 1);
    RaiseByGmp(x, Mpz(two), Mpz(exponent), n, i);
    verdicts[i] = x == 1 || mpz_cmp((++x).backend().data(), modulus.get()) == 0;
  }
}

void EulerTestByDoubling(const Numbers& n, uint8_t* verdicts) {
  absl::FixedArray<uint64_t> storage(4 * n.width);
  uint64_t* one = storage.data();
  uint64_t* x = one + n.width;
  uint64_t* square = x + n.width;
  for (size_t i = 0; i < n.count; ++i) {
    const uint64_t* modulus = n.words + i * n.width;
    const int size = UsedWords(modulus, n.width);
    const uint64_t negated_inverse = -WordInverse(modulus[0]);
    const auto add = [&](const uint64_t* a, const uint64_t* b) {
      if (mpn_add_n(x, a, b, size) != 0 || mpn_cmp(x, modulus, size) >= 0) {
        mpn_sub_n(x, x, modulus, size);
      }
    };
    PowersOfTwo({modulus, 1, size, n.bits}, 64 * size, one);
    mpn_copyi(x, one, size);
    for (int bit = BitLength(modulus, size) - 1; bit >= 1; --bit) {
      mpn_sqr(square, x, size);
      // Each word that the reduction clears keeps its carry for the end.
      for (int j = 0; j < size; ++j) {
        square[j] = mpn_addmul_1(square + j, modulus, size,
                                 square[j] * negated_inverse);
      }
      add(square, square + size);
      if ((modulus[bit / 64] >> (bit % 64) & 1) != 0) add(x, x);
    }
    const bool is_one = mpn_cmp(x, one, size) == 0;
    add(x, one);
    verdicts[i] = is_one || mpn_zero_p(x, size) != 0;
  }
}

void StrongTestByGmp(const Numbers& n, const uint64_t* bases,
                     uint8_t* verdicts) {
  Integer minus_one;
  Integer odd_part;
  Integer x;
  mpz_ptr raw_x = x.backend().data();
  for (size_t i = 0; i < n.count; ++i) {
    const MpzView modulus = RowOf(n, i);
    mpz_sub_ui(minus_one.backend().data(), modulus.get(), 1);
    const size_t twos = lsb(minus_one);
    odd_part = minus_one >> twos;
    RaiseByGmp(x, MpzView(bases + i * n.width, n.width).get(), Mpz(odd_part), n,
               i);
    bool passed = x == 1 || x == minus_one;
    for (size_t j = 1; j < twos && !passed && !IsInterrupted(n); ++j) {
      x *= x;
      mpz_mod(raw_x, raw_x, modulus.get());
      passed = x == minus_one;
    }
    verdicts[i] = passed;
  }
}

void PowerByGmp(const Numbers& n, const Powers& powers) {
  Integer x;
  mpz_ptr raw_x = x.backend().data();
  for (size_t i = 0; i < n.count; ++i) {
    RaiseByGmp(x, MpzView(powers.bases + i * n.width, n.width).get(),
               RowOf(powers.exponents, i).get(), n, i);
    StoreMpz(raw_x, powers.results + i * n.width, n.width);
    if (powers.is_root == nullptr) continue;
    RaiseByGmp(x, raw_x, RowOf(powers.orders, i).get(), n, i);
    powers.is_root[i] = x == 1;
  }
}

template <class Word, int kWays>
KernelOperations WordRoutines(uint64_t depth,
                              decltype(KernelOperations::sieve) sieve) {
  using Ladders = WordLadders<Word, kWays>;
  return {
      kWays,         64, depth, sieve, Ladders::EulerTest, Ladders::StrongTest,
      Ladders::Power};
}

}  // namespace

KernelOperations PortableRoutines(int bits) {
  const uint64_t depth = bits * bits / kPortableSieveDivisor;
  if (bits <= 32) return WordRoutines<uint32_t, 8>(depth, SieveWords);
  if (bits <= 64) return WordRoutines<uint64_t, 4>(depth, SieveWords);
  if (bits <= 128) return WordRoutines<DoubleWord, 2>(depth, SieveLong<1>);
  return {1,
          64,
          depth,
          SieveLong<6>,
          bits <= kColumnLadderMaxBits ? EulerTestByColumns
          : bits <= kDoublingMaxBits   ? EulerTestByDoubling
                                       : EulerTestByGmp,
          StrongTestByGmp,
          PowerByGmp};
}

}  // namespace primeap
