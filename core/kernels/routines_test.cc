// Each kernel against GMP, at every size where its code changes.

#include "core/kernels/routines.h"

#include <gmp.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cfenv>
#include <cstdint>
#include <set>
#include <vector>

#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/numbers/words.h"
#include "core/testing/kernel_testing.h"
#include "primeap/integer.h"

namespace primeap {
namespace {

Integer TwoTo(int exponent) { return Integer(1) << exponent; }

Rows ToRows(const std::vector<Integer>& numbers, int bits) {
  Rows rows(bits);
  rows.Resize(numbers.size());
  for (size_t i = 0; i < numbers.size(); ++i) {
    StoreMpz(numbers[i].backend().data(), rows[i], rows.width());
  }
  return rows;
}

// The sizes that just fill, and just overflow, each number of limbs up to
// `most` bits, with and without the three spare bits.
std::set<int> LimbBoundaries(int most) {
  std::set<int> sizes = {2,  3,  4,  5,  6,  7,  8,   16,  29, 30,
                         31, 32, 33, 61, 62, 63, 125, 126, 127};
  // Those of the portable kernel's columns.
  for (int limbs = 3; 61 * limbs <= most; ++limbs) {
    const int full = limbs * (limbs <= 5 ? 62 : 61);
    sizes.insert({full - 3, full - 2});
  }
  for (const int limb : {29, 52, 64}) {
    for (int full = limb; full <= most; full += limb) {
      if (limb == 29 && full > 250) break;
      if (limb != 64) sizes.insert({full - 3, full - 2});
      if (limb == 64 || full < 200) sizes.insert({full, full + 1});
    }
  }
  return sizes;
}

bool IsStrongProbablePrime(const Integer& n, const Integer& base) {
  const Integer minus_one = n - 1;
  for (Integer exponent = minus_one / 2;; exponent /= 2) {
    const Integer x = powm(base, exponent, n);
    if (x == minus_one) return true;
    if (x != 1) return false;
    if (bit_test(exponent, 0)) return true;
  }
}

class RoutinesTest : public OnEachKernel {
 protected:
  RoutinesTest() { gmp_randinit_mt(random_); }
  ~RoutinesTest() override { gmp_randclear(random_); }

  // Long runs of ones and zeros, which stress the carries, or uniform bits.
  Integer Random(int bits) {
    Integer x;
    (gmp_urandomb_ui(random_, 2) == 0 ? mpz_urandomb : mpz_rrandomb)(
        x.backend().data(), random_, bits);
    return x;
  }

  // Odd moduli of all lengths up to `bits`, the extreme ones first.
  std::vector<Integer> Moduli(int bits, int count) {
    std::vector<Integer> moduli = {TwoTo(bits) - 1, TwoTo(bits - 1) + 1, 3};
    while (std::ssize(moduli) < count) {
      const int length =
          moduli.size() % 3 != 0 ? bits : 1 + gmp_urandomm_ui(random_, bits);
      moduli.push_back(std::max<Integer>(Random(length) | 1, 3));
    }
    return moduli;
  }

  // Primes and composites alike.
  std::vector<Integer> Candidates(int bits, int count) {
    std::vector<Integer> numbers = Moduli(bits, count);
    for (const int exponent : {61, 89, 127, 521, 607, 1279, 2203, 3217}) {
      if (exponent <= bits) numbers.push_back(TwoTo(exponent) - 1);
    }
    // Fermat's numbers and Mersenne's pass to base 2, prime or not.
    for (const int exponent : {32, 64, 128, 256, 1024}) {
      if (exponent < bits) numbers.push_back(TwoTo(exponent) + 1);
    }
    for (int i = 0; i < (bits <= 256 ? 4 : bits <= 850 ? 1 : 0); ++i) {
      Integer prime = Random(bits) | 2;
      mpz_nextprime(prime.backend().data(), prime.backend().data());
      if (prime < TwoTo(bits)) numbers.push_back(prime);
    }
    return numbers;
  }

  void ExpectPowersAgree(int bits, int exponent_bits, int count) {
    const std::vector<Integer> n = Moduli(bits, count);
    std::vector<Integer> bases;
    std::vector<Integer> exponents;
    std::vector<Integer> orders;
    for (size_t i = 0; i < n.size(); ++i) {
      bases.push_back(i % 4 == 3 ? Integer(n[i] - 1) : Random(bits) % n[i]);
      exponents.push_back(i == 4 ? 0 : Random(exponent_bits));
      orders.emplace_back(i % 3 + 1);
    }
    const Rows exponent_rows = ToRows(exponents, exponent_bits);
    const Rows order_rows = ToRows(orders, 2);
    Rows results(bits);
    results.Resize(n.size());
    std::vector<uint8_t> is_root(n.size());
    ChooseRoutines(GetParam(), bits)
        .power(ToRows(n, bits).View(0, n.size()),
               {ToRows(bases, bits)[0], exponent_rows.View(0, n.size()),
                results[0], order_rows.View(0, n.size()), is_root.data()});
    for (size_t i = 0; i < n.size(); ++i) {
      const Integer expected = powm(bases[i], exponents[i], n[i]);
      ASSERT_EQ(Integer(MpzView(results[i], results.width()).get()), expected)
          << bases[i] << "^" << exponents[i] << " mod " << n[i] << ", " << bits;
      ASSERT_EQ(is_root[i], Integer(powm(expected, orders[i], n[i])) == 1)
          << expected << "^" << orders[i] << " mod " << n[i] << ", " << bits;
    }
  }

  void ExpectEulerTestsAgree(const std::vector<Integer>& n, int bits) {
    std::vector<uint8_t> verdicts(n.size());
    ChooseRoutines(GetParam(), bits)
        .euler_test(ToRows(n, bits).View(0, n.size()), verdicts.data());
    for (size_t i = 0; i < n.size(); ++i) {
      const Integer x = powm(Integer(2), Integer(n[i] / 2), n[i]);
      ASSERT_EQ(verdicts[i], x == 1 || x == n[i] - 1) << n[i] << ", " << bits;
    }
  }

  void ExpectStrongTestsAgree(const std::vector<Integer>& n,
                              const std::vector<Integer>& bases, int bits) {
    std::vector<uint8_t> verdicts(n.size());
    ChooseRoutines(GetParam(), bits)
        .strong_test(ToRows(n, bits).View(0, n.size()), ToRows(bases, bits)[0],
                     verdicts.data());
    for (size_t i = 0; i < n.size(); ++i) {
      ASSERT_EQ(verdicts[i], IsStrongProbablePrime(n[i], bases[i]))
          << n[i] << " to base " << bases[i] << ", " << bits;
    }
  }

  gmp_randstate_t random_;
};

TEST_P(RoutinesTest, PowersAgreeWithGmpAtEveryLimbCount) {
  for (const int bits : LimbBoundaries(2500)) {
    ExpectPowersAgree(bits, bits <= 300 ? bits : 21,
                      Repeats(bits <= 300 ? 37 : 7));
  }
}

TEST_P(RoutinesTest, PowersAgreeWithGmpAtTheLargestSizes) {
  ExpectPowersAgree(828, 828, 9);
  ExpectPowersAgree(2048, 2048, 5);
  for (const int bits : {4096, 4157, 16384}) {
    ExpectPowersAgree(bits, 24, Repeats(7));
  }
}

TEST_P(RoutinesTest, EulerTestAgreesWithGmp) {
  for (const int bits : LimbBoundaries(850)) {
    ExpectEulerTestsAgree(Candidates(bits, Repeats(bits <= 300 ? 37 : 4)),
                          bits);
  }
  for (int limbs = 14; limbs <= 21; ++limbs) {
    ExpectEulerTestsAgree(Candidates(61 * limbs - 3, 4), 61 * limbs - 3);
  }
  for (const int bits : {1279, 2048, 4609}) {
    ExpectEulerTestsAgree(Candidates(bits, Repeats(3)), bits);
  }
}

TEST_P(RoutinesTest, TestsAgreeWithGmpOnEverySmallNumberInAnyWidth) {
  std::vector<Integer> n;
  for (int odd = 3; odd < 4096; odd += 2) n.emplace_back(odd);
  for (const int bits : {12, 32, 64, 128, 200}) {
    ExpectEulerTestsAgree(n, bits);
    ExpectStrongTestsAgree(n, std::vector<Integer>(n.size(), 2), bits);
  }
}

TEST_P(RoutinesTest, StrongTestAgreesWithGmp) {
  for (const int bits : LimbBoundaries(420)) {
    std::vector<Integer> n = Candidates(bits, Repeats(9));
    // A prime with a whole word of twos in n - 1.
    if (bits >= 68) n.push_back(3 * TwoTo(66) + 1);
    std::vector<Integer> bases;
    bases.reserve(n.size());
    for (const Integer& modulus : n) {
      const Integer base = bases.size() % 2 == 0 ? 2 : Random(bits);
      bases.emplace_back(base % modulus);
    }
    ExpectStrongTestsAgree(n, bases, bits);
  }
}

TEST_P(RoutinesTest, SieveDropsExactlyTheMultiplesOfEachStagesPrimes) {
  for (const int bits : {8,   25,  28,  32,  33,  49,  52,  62,   64,   65,
                         128, 139, 300, 448, 449, 832, 833, 1024, 1025, 2100}) {
    const KernelOperations routines = ChooseRoutines(GetParam(), bits);
    Integer earlier = 2;  // The product of the primes before the stage.
    for (SieveStage stage : SieveStages(routines.sieve_format, bits)) {
      std::vector<Integer> n = Moduli(bits, Repeats(bits <= 300 ? 100 : 12));
      n.emplace_back(stage.largest_prime);
      // The greatest multiple that fits, which has the largest sums.
      const Integer most = (TwoTo(bits) - 1) / stage.largest_prime;
      n.emplace_back((most - 1 + most % 2) * stage.largest_prime);
      if (bits > 25) n.push_back((Random(bits - 22) | 3) * stage.largest_prime);
      // The last number whose half is spared, and one whose half is not.
      if (bits > 25) n.emplace_back(2 * stage.largest_prime + 1);
      if (bits > 25)
        n.push_back(2 * Random(bits - 22) * stage.largest_prime + 1);
      std::erase(n, 1);

      Integer primorial;
      mpz_primorial_ui(primorial.backend().data(), stage.largest_prime);
      const Integer own = primorial / earlier;
      for (const bool with_halves : {false, true}) {
        stage.with_halves = with_halves;
        std::vector<uint8_t> verdicts(n.size());
        routines.sieve(ToRows(n, bits).View(0, n.size()), stage,
                       verdicts.data());
        for (size_t i = 0; i < n.size(); ++i) {
          const Integer least = with_halves ? Integer(n[i] / 2) : n[i];
          ASSERT_EQ(verdicts[i], least <= stage.largest_prime ||
                                     Integer(gcd(n[i] * least, own)) == 1)
              << n[i] << " up to " << stage.largest_prime << ", " << bits;
        }
      }
      earlier = primorial;
    }
  }
}

TEST_P(RoutinesTest, NeitherHeedsNorChangesTheCallersRounding) {
  for (const int mode : {FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST}) {
    std::fesetround(mode);
    ExpectPowersAgree(400, 400, 9);
    // Asks the hardware itself, in the unit that the kernels use.
    const volatile double tiny = 0x1p-60;
    EXPECT_EQ(1 + tiny > 1, mode == FE_UPWARD);
    EXPECT_EQ(1 - tiny < 1, mode == FE_TOWARDZERO);
  }
}

PRIMEAP_ON_EACH_KERNEL(RoutinesTest);

TEST(KernelTest, NamesRoundTripAndOthersAreRefused) {
  for (const Kernel kernel : kAllKernels) {
    EXPECT_EQ(ParseKernel(KernelName(kernel)).value(), kernel);
  }
  EXPECT_EQ(ParseKernel("neon").status(),
            absl::InvalidArgumentError(
                "kernel must be auto, portable, avx2, avx512 or ifma"));
  EXPECT_TRUE(CheckKernel(WidestKernel()).ok());
}

}  // namespace
}  // namespace primeap
