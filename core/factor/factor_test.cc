#include "core/factor/factor.h"

#include <gmp.h>

#include <random>
#include <set>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

using ::testing::ElementsAre;
using ::testing::ElementsAreArray;
using ::testing::Optional;

Integer PrimeAfter(Integer n) {
  mpz_nextprime(n.backend().data(), n.backend().data());
  return n;
}

// The product of the first primes after random numbers of these sizes, some of
// them squared, must give those primes back.
void ExpectRecovered(const std::vector<int>& sizes, std::mt19937_64& random) {
  std::set<Integer> primes;
  Integer n = 1;
  for (const int bits : sizes) {
    const Integer low = Integer(1) << (bits - 1);
    const Integer prime = PrimeAfter(low + random() % low);
    primes.insert(prime);
    n *= pow(prime, random() % 4 == 0 ? 2 : 1);
  }
  EXPECT_THAT(PrimeFactors(n, {}).value(), Optional(ElementsAreArray(primes)))
      << n;
}

TEST(PrimePolicy, MatchesTrialDivisionOnSmallNumbers) {
  constexpr uint64_t kEnd = 5000;
  std::vector<std::vector<uint64_t>> primes(kEnd);
  for (uint64_t n = 1; n < kEnd; ++n) {
    if (n > 1 && primes[n].empty()) {
      for (uint64_t m = n; m < kEnd; m += n) primes[m].push_back(n);
    }
    ASSERT_EQ(WordPrimeFactors(n), primes[n]) << n;
  }
}

TEST(PrimePolicy, FactorsEveryKindOfWord) {
  std::vector<uint64_t> words = {~uint64_t{0},
                                 uint64_t{1} << 63,
                                 18446744073709551557u,  // The last prime.
                                 uint64_t{4294967291} * 4294967291,
                                 uint64_t{4294967291} * 4294967279,
                                 uint64_t{2097143} * 2097143 * 2097143,
                                 3825123056546413051};  // A strong pseudoprime.
  // Just past trial division, where both primes tend to show at once.
  for (uint64_t a = 1021; a < 1200; a += 2) {
    for (uint64_t b = a; b < 1200; b += 2) words.push_back(a * b);
  }
  std::mt19937_64 random(1);
  for (int i = 0; i < 2000; ++i) words.push_back((random() >> i % 40) + 1);
  for (const uint64_t n : words) {
    uint64_t rest = n;
    uint64_t last = 0;
    for (const uint64_t prime : WordPrimeFactors(n)) {
      ASSERT_EQ(PrimeAfter(prime - 1), prime) << n;
      ASSERT_TRUE(prime > last && rest % prime == 0) << n;
      while (rest % prime == 0) rest /= prime;
      last = prime;
    }
    ASSERT_EQ(rest, 1) << n;
  }
}

TEST(PrimePolicy, FactorsLongNumbersWithOneLargePrime) {
  std::mt19937_64 random(2);
  EXPECT_THAT(PrimeFactors(Integer(1) << 16000, {}).value(),
              Optional(ElementsAre(2)));
  ExpectRecovered({}, random);
  ExpectRecovered({2, 5, 11, 19, 19, 1024}, random);
  ExpectRecovered(std::vector<int>(100, 19), random);
  for (int i = 0; i < 5; ++i) {
    ExpectRecovered(std::vector<int>(8, 21), random);
    ExpectRecovered({24, 32, 36, 128}, random);
    ExpectRecovered({65}, random);
  }
  const Integer prime = PrimeAfter(Integer(1) << 100);
  EXPECT_THAT(PrimeFactors(pow(prime, 6), {}).value(),
              Optional(ElementsAre(prime)));
}

TEST(PrimePolicy, FactorsTheGroupOrdersOfPairingFields) {
  const Integer bn254(
      "0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001");
  EXPECT_THAT(PrimeFactors(bn254 - 1, {}, Effort::kThorough).value(),
              Optional(ElementsAre(2, 3, 13, 29, 983, 11003, 237073, 405928799,
                                   1670836401704629,
                                   Integer("13818364434197438864469338081"))));
  const Integer bls12_381(
      "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001");
  EXPECT_THAT(PrimeFactors(bls12_381 - 1, {}).value(),
              Optional(ElementsAre(2, 3, 11, 19, 10177, 125527, 859267, 906349,
                                   2508409, 2529403, 52437899, 254760293)));
}

TEST(PrimePolicy, GivesUpOnTwoLargePrimesOrStopsWhenAsked) {
  const Integer n =
      PrimeAfter(Integer(3) << 126) * PrimeAfter(Integer(5) << 126);
  EXPECT_EQ(PrimeFactors(n, {}).value(), std::nullopt);
  for (int calls : {0, 10, 30, 60, 80, 1000}) {
    EXPECT_TRUE(absl::IsCancelled(
        PrimeFactors(n, [&] { return calls-- > 0; }).status()));
    EXPECT_EQ(calls, -1);
  }
}

}  // namespace
}  // namespace primeap
