// The portable kernel: machine words, and GMP for the longest numbers.

#include <gmp.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "absl/container/fixed_array.h"
#include "core/kernels/column_ladder.h"
#include "core/kernels/routines.h"
#include "core/kernels/tuning.h"
#include "core/kernels/word_ladders.h"
#include "core/numbers/modular.h"
#include "core/numbers/words.h"
#include "primeap/integer.h"

namespace primeap {
namespace {

// How many of these primes divide c.
uint64_t CountDivisors(std::span<const SievePrime> primes, uint64_t c) {
  uint64_t divisors = 0;
#pragma GCC unroll 4
  for (const SievePrime& prime : primes) {
    divisors += c * prime.inverse <= prime.limit;
  }
  return divisors;
}

// Trial division of numbers of one word, which need no reduction.
void SieveWords(const Numbers& n, const SieveStage& stage, uint8_t* verdicts) {
  const SievePrime* end = stage.primes;
  for (size_t g = 0; g < stage.group_count; ++g) end += stage.groups[g].primes;
  const std::span primes(stage.primes, end);
  for (size_t i = 0; i < n.count; ++i) {
    const uint64_t value = n.words[i];
    uint64_t divisors = CountDivisors(primes, value);
    if (stage.with_halves) divisors += CountDivisors(primes, value - 1);
    verdicts[i] =
        (divisors == 0) | (value >> stage.with_halves <= stage.largest_prime);
  }
}

// A block's sum fits two words, and after one step its residue fits one.
constexpr SieveFormat kWordSieve = {.limb_bits = 64,
                                    .word_bits = 64,
                                    .steps = 1,
                                    .max_product = uint64_t{1} << 59};

// The residue of SieveFormat. kTop is the number of words in the top block.
template <int kTop>
uint64_t SieveResidue(const uint64_t* n, int width, const SieveGroup& group) {
  const auto shrink = [&](const uint64_t* block, int size, DoubleWord sum) {
    sum += block[0];
#pragma GCC unroll 16
    for (int i = 1; i < size; ++i)
      sum += DoubleWord{block[i]} * group.weights[i];
    const uint64_t m = static_cast<uint64_t>(sum) * group.negated_inverse;
    return static_cast<uint64_t>((sum + DoubleWord{m} * group.product) >> 64);
  };
  const uint64_t* block = n + width - kTop;
  uint64_t c = shrink(block, kTop, 0);
  while (block != n) {
    block -= kSieveBlock;
    c = shrink(block, kSieveBlock, DoubleWord{c} * group.weights[0]);
  }
  return c;
}

template <int kTop, bool kWithHalves = false>
void SieveLong(const Numbers& n, const SieveStage& stage, uint8_t* verdicts) {
  if constexpr (!kWithHalves) {
    if (stage.with_halves) return SieveLong<kTop, true>(n, stage, verdicts);
  }
  for (size_t i = 0; i < n.count; ++i) {
    const uint64_t* value = n.words + i * n.width;
    const SievePrime* prime = stage.primes;
    uint64_t divisors = 0;
    for (const SieveGroup& group : std::span(stage.groups, stage.group_count)) {
      const uint64_t c = SieveResidue<kTop>(value, n.width, group);
      const uint64_t less_one = c + (group.product - group.one);
      for (const SievePrime* end = prime + group.primes; prime != end;
           ++prime) {
        divisors += c * prime->inverse <= prime->limit;
        if (kWithHalves) divisors += less_one * prime->inverse <= prime->limit;
      }
    }
    verdicts[i] =
        (divisors == 0) | (value[0] >> kWithHalves <= stage.largest_prime &&
                           UsedWords(value, n.width) == 1);
  }
}

template <int... kTops>
auto SieveForWidth(int width, std::integer_sequence<int, kTops...>) {
  return std::array{SieveLong<kTops + 1>...}[(width - 1) % kSieveBlock];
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
void SetWordLadders(KernelOperations& routines) {
  using Ladders = WordLadders<Word, kWays>;
  routines.lanes = kWays;
  routines.euler_test = Ladders::EulerTest;
  routines.strong_test = Ladders::StrongTest;
  routines.power = Ladders::Power;
}

}  // namespace

KernelOperations PortableRoutines(int bits) {
  KernelOperations routines = {};
  routines.sieve_format = kWordSieve;
  routines.sieve =
      bits <= 64
          ? SieveWords
          : SieveForWidth(WordsFor(bits),
                          std::make_integer_sequence<int, kSieveBlock>());
  if (bits <= 32) {
    SetWordLadders<uint32_t, 8>(routines);
  } else if (bits <= 64) {
    SetWordLadders<uint64_t, 4>(routines);
  } else if (bits <= 128) {
    SetWordLadders<DoubleWord, 2>(routines);
  } else {
    routines.lanes = 1;
    routines.euler_test =
        bits <= kDoublingMaxBits ? EulerTestByDoubling : EulerTestByGmp;
    routines.strong_test = StrongTestByGmp;
    routines.power = PowerByGmp;
    SetColumnLadders(bits, routines);
  }
  return routines;
}

}  // namespace primeap
