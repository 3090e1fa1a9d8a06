// Lists with a congruence, and of safe primes.

#include <algorithm>
#include <random>
#include <vector>

#include "core/testing/kernel_testing.h"
#include "core/testing/list_testing.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/certificate.h"

namespace primeap {
namespace {

class ClassListTest : public OnEachKernel {
 protected:
  // `in` has both ends of its range. False if it is refused.
  static bool ExpectAsBruteForce(const ListParameters& in) {
    const Integer modulus = in.q_modulus.value_or(1);
    const Integer residue = in.q_residue.value_or(0);
    std::vector<Integer> expected;
    for (Integer q =
             *in.q_min + ((residue - *in.q_min) % modulus + modulus) % modulus;
         q <= *in.q_max; q += modulus) {
      if ((q - 1) % in.order == 0 && GmpFindsPrime(q) &&
          (!in.safe || GmpFindsPrime(q / 2)))
        expected.push_back(q);
    }
    const Integer centre =
        in.near.value_or(in.descending ? *in.q_max : Integer(0));
    std::ranges::stable_sort(expected, [&](const Integer& a, const Integer& b) {
      return abs(a - centre) < abs(b - centre);
    });
    const auto listed = ReadList(in, GetParam());
    if (!listed.ok()) {
      EXPECT_LE(expected.size(), 1) << listed.status();
      return false;
    }
    EXPECT_EQ(*listed, expected)
        << residue << " modulo " << modulus << " from " << *in.q_min << " to "
        << *in.q_max << " near " << centre;
    // It resumes after any of its primes.
    if (!expected.empty()) {
      ListParameters rest = in;
      const size_t done = expected.size() / 2;
      rest.after = expected[done];
      EXPECT_EQ(ReadList(rest, GetParam()).value(),
                std::vector(expected.begin() + done + 1, expected.end()));
    }
    return true;
  }
};
PRIMEAP_ON_EACH_KERNEL(ClassListTest);

TEST_P(ClassListTest, RandomRequestsMatchBruteForce) {
  std::mt19937 random(4);
  int listed = 0;
  for (int trial = 0; trial < 900; ++trial) {
    const int starts[] = {0, 0, 0, 3, 20, 32, 64, 65, 100};
    const int bits = starts[random() % 9];
    const int span = bits == 0 ? random() % 200 : 9000;
    ListParameters in = {
        .q_min = std::max<Integer>((Integer(1) << bits) - span / 2 - 1, 0)};
    in.q_max = *in.q_min + span;
    in.safe = trial % 3 == 0;
    if (trial % 3 == 1) in.order = 1 + random() % 6;
    in.q_residue = static_cast<int>(random() % 41) - 20;
    in.q_modulus = 1 + random() % 16;
    in.descending = trial % 4 == 1;
    if (trial % 4 >= 2) in.near = *in.q_min + random() % (span + 1);
    listed += ExpectAsBruteForce(in) ? 1 : 0;
  }
  EXPECT_GT(listed, 300);
}

// 2 lies between the terms of the odd class, and may begin or end a piece.
TEST_P(ClassListTest, TwoTakesItsPlaceAtEveryDistance) {
  for (int centre = 0; centre < 220; ++centre) {
    EXPECT_TRUE(ExpectAsBruteForce({.q_min = 0,
                                    .q_max = 500,
                                    .near = centre,
                                    .count = {},
                                    .q_residue = 2,
                                    .q_modulus = 3}));
    const auto few =
        ReadList({.near = centre, .count = 12, .q_residue = 2, .q_modulus = 5},
                 GetParam())
            .value();
    const auto all =
        ReadList(
            {.q_max = 2000, .near = centre, .q_residue = 2, .q_modulus = 5},
            GetParam())
            .value();
    EXPECT_EQ(few, std::vector(all.begin(), all.begin() + 12)) << centre;
  }
}

// The composite passes Proth's test. It is 1 modulo 2^10 only, so its factors
// need not be 1 modulo the class's 2^24, as that test would want.
TEST_P(ClassListTest, ProthsTestTakesNothingFromTheModulus) {
  const Integer n = Integer(5053441) * 10106881;
  EXPECT_TRUE(ExpectAsBruteForce({.q_min = n,
                                  .q_max = n + (1 << 30),
                                  .q_residue = n,
                                  .q_modulus = 1 << 24}));
}

TEST_P(ClassListTest, APseudoprimeHalfMakesNoSafePrime) {
  for (const Integer& q : PrimesWithDeceitfulHalves()) {
    EXPECT_TRUE(
        ExpectAsBruteForce({.q_min = q, .q_max = q + 100, .safe = true}));
  }
}

TEST(SafeListTest, CountsThePublishedNumberOfSafePrimes) {
  EXPECT_EQ(
      PrimeList::Create({.q_max = 100'000'000, .total = true, .safe = true})
          ->Total()
          .value(),
      229568);
}

TEST(SafeListTest, EachPrimeHasItsOwnOrderRootAndCertificate) {
  for (const Integer& start : {Integer(0), Integer(Integer(1) << 100)}) {
    ListReader reader(PrimeList::Create({.q_min = start,
                                         .count = 3,
                                         .root = Root::kLeast,
                                         .certificate = true,
                                         .safe = true})
                          .value());
    while (!reader.done()) {
      const Primes primes = reader.Next().value();
      for (size_t i = 0; i < primes.size(); ++i) {
        const auto [p, q, omega] = primes.triple(i);
        EXPECT_EQ(q, 2 * p + 1);
        Integer least = 2;
        while (powm(least, p, q) != 1) ++least;
        EXPECT_EQ(omega, least);
        EXPECT_TRUE(
            CheckCertificate(primes.extras(i).certificate.value(), p, q).ok());
      }
    }
  }
}

TEST(SafeListTest, AClashIsNamed) {
  const auto message = [](const ListParameters& in) {
    return std::string(PrimeList::Create(in).status().message());
  };
  using ::testing::HasSubstr;
  EXPECT_THAT(message({.q_bits = 9, .q_residue = 6, .q_modulus = 9}),
              HasSubstr("6 modulo 9 is a multiple of 3"));
  EXPECT_THAT(
      message({.order = 8, .q_bits = 9, .q_residue = 3, .q_modulus = 4}),
      HasSubstr("both 3 modulo 4 and 1 modulo 8"));
  EXPECT_THAT(
      message({.q_bits = 9, .q_residue = 1, .q_modulus = 5, .safe = true}),
      HasSubstr("(q - 1) / 2 is a multiple of 5"));
  EXPECT_THAT(message({.q_bits = 9, .q_residue = 1}),
              HasSubstr("needs q_modulus"));
  EXPECT_THAT(message({.q_bits = 9, .q_residue = 1, .q_modulus = 0}),
              HasSubstr("at least 1"));
}

TEST(ListBoundTest, IsZeroJustWhereEveryPrimeIsProved) {
  const auto bound = [](const ListParameters& in) {
    return PrimeList::Create(in)->composite().at_most;
  };
  const Integer edge = Integer(1) << 64;
  EXPECT_EQ(bound({.near = 1000, .count = 3}), 0);
  EXPECT_EQ(bound({.q_min = 1000, .count = 3}), 0);
  EXPECT_EQ(bound({.near = edge, .count = 3}), 0x1p-64);
  EXPECT_EQ(bound({.q_min = edge - 99, .q_max = edge + 9}), 0x1p-64);
  EXPECT_EQ(bound({.q_min = edge, .count = 3, .certificate = true}), 0);
}

// Some of these lists expect to end below 2^64, and do not.
TEST(ListBoundTest, HoldsWhereAListGoesFurtherThanExpected) {
  int proved = 0;
  for (int modulus = 2; modulus < 200; modulus += 2) {
    const PrimeList list =
        PrimeList::Create({.q_min = (Integer(1) << 64) - 50 * modulus,
                           .count = 1,
                           .q_residue = -1,
                           .q_modulus = modulus})
            .value();
    if (list.composite().at_most > 0) continue;
    const Evidence evidence = ListReader(list).Next()->evidence(0);
    EXPECT_NE(evidence, Evidence::kMillerRabin) << modulus;
    proved += evidence == Evidence::kEcpp ? 1 : 0;
  }
  EXPECT_GT(proved, 0);
}

}  // namespace

}  // namespace primeap
