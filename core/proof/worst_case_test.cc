#include "core/proof/worst_case.h"

#include <sys/random.h>

#include <cmath>
#include <vector>

#include "core/testing/oracles.h"
#include "gtest/gtest.h"
#include "primeap/plan.h"
#include "primeap/verify.h"

namespace {
thread_local int entropy_draws = 0;
}  // namespace

// Takes the place of the C library's in this program, to count the bases drawn.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int getentropy(void* buffer, size_t length) {
  ++entropy_draws;
  return getrandom(buffer, length, 0) == static_cast<ssize_t>(length) ? 0 : -1;
}

namespace primeap {
namespace {

// A quarter of all bases lie for (2x + 1)(4x + 1), where x is odd and both
// factors are prime. Fixed bases would give all or none.
TEST(WorstCaseTest, RoundsDrawFreshBases) {
  Integer x = (Integer(1) << 40) + 1;
  while (!GmpFindsPrime(2 * x + 1) || !GmpFindsPrime(4 * x + 1)) x += 2;
  const Integer n = (2 * x + 1) * (4 * x + 1);
  int passed = 0;
  for (int i = 0; i < 4000; ++i) {
    passed += PassesUnpredictableRounds(n, 1, {}).value();
    ASSERT_FALSE(PassesUnpredictableRounds(n, 32, {}).value());
  }
  EXPECT_NEAR(passed, 1000, 220);  // Eight standard deviations.
  EXPECT_TRUE(PassesUnpredictableRounds(5, 99, {}).value());
  EXPECT_TRUE(
      PassesUnpredictableRounds((Integer(1) << 2203) - 1, 2, {}).value());
}

// These primes are so near a power of two that no base is drawn twice.
TEST(WorstCaseTest, VerifyRunsTheRoundsThatItsBoundCountsOn) {
  const Integer p = (Integer(1) << 127) - 1;
  const Integer q = FirstPrime((p << 385) + 1, -2 * p);
  const Triple triple = {p, q, RootOfOrder(p, q)};
  for (const auto& [target, rounds] : {std::pair{0.5, 1},
                                       {0x1p-64, 32},
                                       {0x1.fp-65, 33},
                                       {0x1p-65, 33},
                                       {0x1p-1022, 511}}) {
    const auto verifier = Verifier::Create({.composite_probability = target});
    entropy_draws = 0;
    EXPECT_EQ(verifier->Verify(triple)->composite.at_most,
              std::pow(4.0, -rounds));
    EXPECT_EQ(entropy_draws, 2 * rounds) << target;
  }
}

TEST(WorstCaseTest, AFixedPGetsTheRoundsOfItsPlan) {
  entropy_draws = 0;
  const auto plan = Plan::Create({.p = (Integer(1) << 127) - 1});
  EXPECT_GE(plan->rounds().p, 32);
  EXPECT_EQ(entropy_draws, plan->rounds().p);
}

// The list is that of Baillie and Wagstaff, "Lucas pseudoprimes" (1980).
TEST(WorstCaseTest, TheLucasTestErrsOnlyOnTheKnownPseudoprimes) {
  std::vector<int> errors;
  for (int n = 3; n < 26000; n += 2) {
    if (*IsStrongLucasProbablePrime(n, {}) != GmpFindsPrime(n)) {
      errors.push_back(n);
    }
  }
  EXPECT_EQ(errors, std::vector({5459, 5777, 10877, 16109, 18971, 22499, 24569,
                                 25199}));
}

// Every 2^k - 1 with k prime, and every Fermat number, passes to base 2.
TEST(WorstCaseTest, BailliePswDecidesLongNumbers) {
  const Integer one = 1;
  EXPECT_TRUE(PassesBailliePsw((one << 1279) - 1));
  EXPECT_FALSE(PassesBailliePsw((one << 1277) - 1));
  EXPECT_FALSE(PassesBailliePsw((one << 2048) + 1));
  for (Integer n = one << 1030; n < (one << 1030) + 2000; ++n) {
    ASSERT_EQ(PassesBailliePsw(n), GmpFindsPrime(n)) << n;
  }
}

// A power that skipped the checkpoint would leave thousands of calls out.
TEST(WorstCaseTest, EachLongPowerCallsTheCheckpointBitByBit) {
  const Integer prime = (Integer(1) << 3217) - 1;
  int calls = 0;
  const Checkpoint count = [&] { return ++calls > 0; };
  const auto powers = [&](const Triple& triple) {
    calls = 0;
    EXPECT_TRUE(Verifier::Create({.composite_probability = 0.1})
                    ->Verify(triple, count)
                    .ok());
    return calls;
  };
  // The two halves of Baillie-PSW, and two rounds.
  EXPECT_GE(powers({2, prime, prime - 1}), 4 * 3200);
  // Those for p, and omega^p; q is even.
  EXPECT_GE(powers({prime, 3 * prime + 1, 3}), 5 * 3200);
  // omega is wrong, and Baillie-PSW asks whether q is to blame.
  EXPECT_GE(powers({2, prime, 3}), 2 * 3200);
}

}  // namespace
}  // namespace primeap
