#include "core/primality/policy.h"

#include <gtest/gtest.h>

#include <numeric>
#include <vector>

#include "core/numbers/words.h"
#include "core/proof/certificate.h"
#include "core/testing/kernel_testing.h"
#include "core/testing/plain_model.h"

namespace primeap {
namespace {

class ConfirmationTest : public OnEachKernel {
 protected:
  void ExpectAsGmp(const std::vector<Integer>& numbers, int bits,
                   Primality mode = Primality::kProbable) {
    Rows rows(bits);
    rows.Resize(numbers.size());
    for (size_t i = 0; i < numbers.size(); ++i) {
      StoreMpz(numbers[i].backend().data(), rows[i], rows.width());
    }
    std::vector<Slot> slots(numbers.size());
    std::iota(slots.begin(), slots.end(), 0);
    PassFlags is_prime(numbers.size());

    const Checkpoint none;
    const Arithmetic arithmetic(GetParam(), bits, &none);
    BlockCipher cipher = BlockCipher::Create({}).value();
    ASSERT_TRUE(PrimalityTest(&arithmetic, PolicyOf(mode, 0, GetParam()))
                    .Run(rows, slots, /*rounds=*/21, {&cipher, 0, 0},
                         Stage::kBasesForP, is_prime));
    for (size_t i = 0; i < numbers.size(); ++i) {
      ASSERT_EQ(is_prime[i], IsPrimeByGmp(numbers[i])) << numbers[i];
    }
  }
};

TEST_P(ConfirmationTest, DecidesEverySmallNumber) {
  std::vector<Integer> numbers;
  for (int n = 3; n < 90'000; n += 2) numbers.emplace_back(n);
  ExpectAsGmp(numbers, 17);
}

TEST_P(ConfirmationTest, IsNotFooledByFamousPseudoprimes) {
  std::vector<Integer> numbers;
  for (const char* digits :
       {// The first composites to pass each smaller set of bases.
        "2047", "1373653", "4759123141", "1122004669633",
        // Strong pseudoprimes to many of the first primes.
        "3215031751", "2007193456621", "341550071728321", "3825123056546413051",
        "318665857834031151167461", "3317044064679887385961981",
        // 2^64 + 1 and 2^128 + 1.
        "18446744073709551617", "340282366920938463463374607431768211457",
        // Primes that divide a base, and those on either side of 2^64.
        "61", "407521", "299210837", "18446744073709551557",
        "18446744073709551629"}) {
    numbers.emplace_back(digits);
  }
  ExpectAsGmp(numbers, 129);
  ExpectAsGmp(numbers, 129, Primality::kProven);
}

// (2x + 1)(4x + 1), with x odd and both factors prime, passes a quarter of all
// bases: the worst that there is.
TEST_P(ConfirmationTest, RejectsTheCompositesWithMostLiars) {
  for (const int x_bits : {14, 19, 30, 40, 62}) {
    std::vector<Integer> numbers;
    for (Integer x = (Integer(1) << (x_bits - 1)) + 1; numbers.size() < 40;
         x += 2) {
      if (IsPrimeByGmp(2 * x + 1) && IsPrimeByGmp(4 * x + 1)) {
        numbers.emplace_back((2 * x + 1) * (4 * x + 1));
        numbers.emplace_back(4 * x + 1);
      }
    }
    ExpectAsGmp(numbers, 2 * x_bits + 3);
  }
}

PRIMEAP_ON_EACH_KERNEL(ConfirmationTest);

}  // namespace
}  // namespace primeap
