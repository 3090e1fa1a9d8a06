// Composites that pass all but one of the finder's tests.

#include "core/progression/prime_finder.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/small_primes.h"
#include "core/primality/worst_case.h"
#include "core/testing/kernel_testing.h"
#include "core/testing/list_testing.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

using ::testing::ElementsAre;

class PrimeFinderTest : public OnEachKernel {
 protected:
  // Whether n is found, by a finder that expects `expected` terms from n on.
  static bool Finds(const Integer& n, const Integer& stride, uint64_t expected,
                    uint32_t rounds = 32) {
    const auto finder =
        PrimeFinder::Create({n, stride, expected},
                            {GetParam(), rounds, {0, expected}, expected}, {});
    return !finder->Find({0, 1}, {}).value().offsets.empty();
  }

  static Rows RowOf(const Integer& n) {
    Rows rows(static_cast<int>(BitsOf(n)));
    rows.Resize(1);
    StoreMpz(Mpz(n), rows[0], rows.width());
    return rows;
  }

  const Checkpoint never_ = {};
};
PRIMEAP_ON_EACH_KERNEL(PrimeFinderTest);

// Each is p (2p - 1), for a prime p that is 1 modulo 2^t and far past the small
// primes. Only the sieve's primes of that form keep it from being "proved".
TEST_P(PrimeFinderTest, StrikesCompositesThatPassProthsTest) {
  for (const auto& [t, p] :
       {std::pair(10, Integer(5053441)), std::pair(15, Integer(615776257)),
        std::pair(16, Integer(2732261377))}) {
    const Rows n = RowOf(p * (2 * p - 1));
    const Arithmetic arithmetic(GetParam(), n.bits(), &never_);
    EXPECT_THAT(*ScreenToBaseTwo(arithmetic, n),
                ElementsAre(LaneVerdict::kUndecided));
    EXPECT_THAT(*TestByProth(arithmetic, n), ElementsAre(LaneVerdict::kPrime));
    EXPECT_FALSE(Finds(p * (2 * p - 1), 1 << t, 1 << 17));
    EXPECT_FALSE(Finds(p * (2 * p - 1), 1 << t, 1));
    // Nor may a list that runs on past what it expected trust the test.
    const Integer n_value = p * (2 * p - 1);
    const uint64_t k = (n_value >> t).convert_to<uint64_t>();
    const auto finder = PrimeFinder::Create(
        {1, 1 << t, k + 1}, {GetParam(), 0, {k / 3, 1 << 17}, 1 << 17}, {});
    EXPECT_THAT(finder->Find({k, 1}, {})->offsets, ElementsAre());
  }
}

TEST_P(PrimeFinderTest, RejectsPseudoprimesToBaseTwo) {
  for (const uint64_t n :
       {uint64_t{3215031751}, uint64_t{4759123141}, uint64_t{1122004669633},
        uint64_t{341550071728321}, uint64_t{3825123056546413051}}) {
    EXPECT_FALSE(Finds(n, 2, 1)) << n;
  }
  // A Fermat number, whose least prime has 56 bits.
  const Integer fermat = (Integer(1) << 128) + 1;
  EXPECT_TRUE(Finds(fermat, 2, 1, /*rounds=*/0));
  EXPECT_FALSE(Finds(fermat, 2, 1));
  EXPECT_FALSE(Finds(fermat, fermat - 1, 1, /*rounds=*/0));
  for (const Primality mode : {Primality::kProbable, Primality::kProven}) {
    EXPECT_THAT(
        *ReadList({.q_min = fermat, .count = 1, .primality = mode}, GetParam()),
        ElementsAre(Integer(fermat + 50)));
  }
}

// A quarter of all bases lie about p (2p - 1) for p = 3 modulo 4, which is the
// worst case. Each round must draw a base of its own.
TEST_P(PrimeFinderTest, EachRoundQuartersTheChanceOfAComposite) {
  Integer p = (Integer(1) << 40) + 3;
  while (!GmpFindsPrime(p) || !GmpFindsPrime(2 * p - 1)) p += 4;
  const Rows one = RowOf(p * (2 * p - 1));
  Rows many(one.bits());
  many.Gather(one, std::vector<uint32_t>(16'000, 0));
  const Arithmetic arithmetic(GetParam(), one.bits(), &never_);
  const auto passed = [&](uint32_t rounds) {
    return std::ranges::count(TestStrongly(arithmetic, many, rounds).value(),
                              LaneVerdict::kUndecided);
  };
  // The bases are not seeded, so each margin is nine standard deviations.
  EXPECT_NEAR(passed(1), 4000, 500);
  EXPECT_NEAR(passed(2), 1000, 280);
}

TEST_P(PrimeFinderTest, FindsAPrimeWithNoSmallNonResidue) {
  Integer stride = Integer(1) << 100;
  for (const uint32_t l : PrimesBelow(64)) stride *= l;
  EXPECT_TRUE(Finds(FirstPrime(stride + 1, stride), stride, 1));
}

}  // namespace
}  // namespace primeap
