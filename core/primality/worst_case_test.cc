#include "core/primality/worst_case.h"

#include <openssl/rand.h>
#include <sys/random.h>

#include <cmath>
#include <vector>

#include "core/testing/list_testing.h"
#include "core/testing/oracles.h"
#include "gtest/gtest.h"
#include "primeap/generator.h"
#include "primeap/plan.h"
#include "primeap/root.h"
#include "primeap/verify.h"

namespace {
thread_local int random_bytes = 0;
thread_local bool randomness_fails = false;
}  // namespace

// Takes the place of OpenSSL's in this program, to count the bases drawn.
extern "C" int RAND_bytes(unsigned char* buf, int num) {
  random_bytes += num;
  return !randomness_fails && getrandom(buf, num, 0) == num ? 1 : 0;
}

namespace primeap {
namespace {

// Its primes are so near a power of two that no base is drawn twice. Those of p
// take 16 bytes, and those of q 64.
Triple TripleNearPowersOfTwo() {
  const Integer p = (Integer(1) << 127) - 1;
  const Integer q = FirstPrime((p << 385) + 1, -2 * p);
  return {p, q, RootOfOrder(p, q)};
}

TEST(WorstCaseTest, VerifyRunsTheRoundsThatItsBoundCountsOn) {
  const Claim claim = {TripleNearPowersOfTwo()};
  const Integer other = (Integer(1) << 89) - 1;
  for (const auto& [target, rounds] : {std::pair{0.5, 1},
                                       {0x1p-64, 32},
                                       {0x1.fp-65, 33},
                                       {0x1p-65, 33},
                                       {0x1p-1022, 511}}) {
    const auto verifier = Verifier::Create({.composite_probability = target});
    for (const bool any_order : {false, true}) {
      random_bytes = 0;
      EXPECT_EQ(
          verifier->VerifyClaim({claim.triple, any_order})->composite.at_most,
          std::pow(4.0, -rounds));
      EXPECT_EQ(random_bytes, (16 + 64) * rounds) << target;
    }
    // In a batch, a number shares its rounds only with an equal neighbour.
    random_bytes = 0;
    std::vector<Verdict> verdicts;
    ASSERT_TRUE(
        verifier
            ->VerifyClaims(
                std::vector{claim, claim, {{2, other, other - 1}}, claim},
                &verdicts)
            .ok());
    EXPECT_EQ(random_bytes, (2 * (16 + 64) + 16) * rounds) << target;
    for (const Verdict& verdict : verdicts) {
      EXPECT_EQ(verdict.composite.at_most, std::pow(4.0, -rounds));
    }
  }
}

TEST(WorstCaseTest, NoVerdictIsGivenWithoutRandomness) {
  const Triple triple = TripleNearPowersOfTwo();
  randomness_fails = true;
  EXPECT_TRUE(absl::IsInternal(Verifier::Create({})->Verify(triple).status()));
  randomness_fails = false;
}

TEST(WorstCaseTest, AFixedPGetsTheRoundsOfItsPlan) {
  random_bytes = 0;
  const auto plan = Plan::Create({.p = (Integer(1) << 127) - 1});
  EXPECT_GE(plan->rounds().p, 32);
  EXPECT_EQ(random_bytes, 16 * plan->rounds().p);
}

TEST(WorstCaseTest, AListAndARootRunTheRoundsThatTheirBoundCountsOn) {
  const Integer q = (Integer(1) << 127) - 1;
  random_bytes = 0;
  EXPECT_EQ(FindRoot({.q = q, .order = 2})->composite.at_most, 0x1p-64);
  EXPECT_EQ(random_bytes, 16 * 32);
  random_bytes = 0;
  EXPECT_EQ(ReadList({.q_min = q, .q_max = q}).value(), std::vector{q});
  EXPECT_EQ(random_bytes, 16 * 32);
}

TEST(WorstCaseTest, AGeneratorsFactorsGetTheWorstCaseRounds) {
  const Integer factor = (Integer(1) << 127) - 1;
  const Integer q = FirstPrime(6 * factor + 1, 6 * factor);
  const Plan plan =
      Plan::Create(
          {.q_max = q, .order = 3, .q_min = q, .root = Root::kGenerator})
          .value();
  random_bytes = 0;
  ASSERT_TRUE(Generator::Create(plan, "a")->Generate(0, 1).ok());
  EXPECT_GE(random_bytes, 16 * 32);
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

// A power that skipped the checkpoint would leave its share of the calls out:
// one for each bit, or for every 8 in Lucas's test and every 32 in the lanes.
TEST(WorstCaseTest, EachLongPowerCallsTheCheckpoint) {
  constexpr int kAlone = 3200, kLucas = kAlone / 8, kLanes = kAlone / 32;
  const Integer prime = (Integer(1) << 3217) - 1;
  int calls = 0;
  const Checkpoint count = [&] { return ++calls > 0; };
  const auto powers = [&](const Triple& triple) {
    calls = 0;
    EXPECT_TRUE(Verifier::Create({.composite_probability = 0.5})
                    ->Verify(triple, count)
                    .ok());
    return calls;
  };
  // The two halves of Baillie-PSW, and a round.
  EXPECT_GE(powers({2, prime, prime - 1}), kLucas + 2 * kLanes);
  // Those for p, and omega^p; q is even.
  EXPECT_GE(powers({prime, 3 * prime + 1, 3}), kLucas + 2 * kLanes + kAlone);
  // omega is wrong, and Baillie-PSW asks whether q is to blame.
  EXPECT_GE(powers({2, prime, 3}), kAlone + kLucas);
}

}  // namespace
}  // namespace primeap
