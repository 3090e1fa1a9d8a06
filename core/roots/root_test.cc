#include "primeap/root.h"

#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/small_primes.h"
#include "core/testing/list_testing.h"
#include "core/testing/oracles.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/numbers.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr char kBn254[] =
    "0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001";
constexpr char kBls12381[] =
    "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001";

Integer N(const std::string& text) { return ParseInteger(text, 20000).value(); }

FoundRoot RootOf(const Integer& q, const Integer& order, Root kind) {
  return FindRoot({.q = q, .order = order, .root = kind}).value();
}

Refusal RefusalOf(const RootParameters& parameters,
                  const PlanLimits& limits = {}) {
  return GetRefusal(FindRoot(parameters, limits).status()).value();
}

TEST(RootTest, GivesThePublishedRoots) {
  EXPECT_EQ(FindRoot({.q = 3329, .order = 256})->triple,
            (Triple{256, 3329, 17}));  // Kyber
  EXPECT_EQ(RootOf(8380417, 512, Root::kLeast).triple.omega,
            1753);  // Dilithium
  EXPECT_EQ(RootOf(19, 9, Root::kLeast).triple.omega, 4);
  EXPECT_EQ(RootOf(998244353, 1 << 23, Root::kGenerator).triple.omega,
            15311432);
  const FoundRoot goldilocks =
      RootOf(N("2^64-2^32+1"), N("2^32"), Root::kGenerator);
  EXPECT_EQ(goldilocks.triple.omega, 1753635133440165772);
  EXPECT_EQ(goldilocks.generator, 7);
  EXPECT_EQ(goldilocks.composite.at_most, 0);
  const FoundRoot bn254 = RootOf(N(kBn254), N("2^28"), Root::kGenerator);
  EXPECT_EQ(bn254.generator, 5);
  EXPECT_EQ(bn254.q_evidence, Evidence::kMillerRabin);
  EXPECT_EQ(bn254.composite.at_most, 0x1p-64);
  EXPECT_EQ(RootOf(N(kBls12381), N("2^32"), Root::kGenerator).generator, 7);
}

TEST(RootTest, MatchesBruteForceForEveryOrderOfEverySmallPrime) {
  for (const uint64_t q : PrimesBelow(3000)) {
    // The powers of the least primitive root g, and their logarithms.
    uint64_t g = 0;
    std::vector<uint64_t> powers;
    while (powers.size() != q - 1) {
      ++g;
      powers = {1};
      for (uint64_t x = g; x != 1; x = x * g % q) powers.push_back(x);
    }
    std::vector<uint64_t> logs(q);
    for (uint64_t i = 0; i < q - 1; ++i) logs[powers[i]] = i;
    const auto order_of = [&](uint64_t log) {
      return (q - 1) / std::gcd(log, q - 1);
    };

    for (uint64_t m = 1; m < q; ++m) {
      if ((q - 1) % m != 0) continue;
      SCOPED_TRACE(absl::StrCat("q = ", q, ", order ", m));
      const uint64_t cofactor = (q - 1) / m;
      uint64_t least = 1;
      while (order_of(logs[least]) != m) ++least;
      uint64_t zeta = 1;
      while (order_of(logs[zeta] * cofactor) != m) ++zeta;
      ASSERT_EQ(RootOf(q, m, Root::kLeast).triple.omega, least);
      ASSERT_EQ(RootOf(q, m, Root::kFirst).triple.omega,
                powers[logs[zeta] * cofactor % (q - 1)]);
      const FoundRoot found = RootOf(q, m, Root::kGenerator);
      ASSERT_EQ(found.generator, g);
      ASSERT_EQ(found.triple.omega, powers[cofactor % (q - 1)]);
    }
  }
}

TEST(RootTest, MatchesPariAtEverySize) {
  std::mt19937_64 random(1);
  std::string cases;
  std::vector<Integer> ours;
  for (const int bits : {24, 32, 33, 48, 63, 64, 65, 80, 100}) {
    for (const uint64_t m : {1, 2, 6, 255, 1024, 2310, 4620, 4099}) {
      const Integer start =
          (Integer(random() >> 2 | uint64_t{1} << 63) << bits) >> 64;
      const Integer q = FirstPrime(start / m * m + 1, m);
      absl::StrAppend(&cases, "f(", q.str(), ",", m, ");");
      const FoundRoot found = RootOf(q, m, Root::kGenerator);
      ours.insert(ours.end(), {*found.generator, found.triple.omega,
                               RootOf(q, m, Root::kFirst).triple.omega,
                               RootOf(q, m, Root::kLeast).triple.omega});
    }
  }
  EXPECT_EQ(ours,
            PariNumbers("f(q,m)=my(g=znprimroot(q),c=(q-1)/m,w=g^c,z=1);"
                        "while(znorder(Mod(z,q)^c,m)!=m,z++);"
                        "print(lift(g));print(lift(w));print(lift(Mod(z,q)^c));"
                        "print(vecmin([lift(w^j)|j<-[1..m],gcd(j,m)==1]));\n" +
                        cases));
}

// Here the roots are too many to walk, but so dense that trial finds the least.
TEST(RootTest, FindsTheLeastRootOfAHugeOrder) {
  for (const auto& [q, cofactor] :
       {std::pair(N("2^64-2^32+1"), 3 * 5 * 257), std::pair(N(kBls12381), 209),
        std::pair(N(kBn254), 1), std::pair(N("2^127-1"), 7 * 73)}) {
    const Integer m = (q - 1) / cofactor;
    EXPECT_THAT(
        PariNumbers(absl::StrCat("q=", q.str(), ";m=", m.str(),
                                 ";f=factor(m);z=2;while(Mod(z,q)^m!=1||"
                                 "znorder(Mod(z,q),[m,f])!=m,z++);print(z)")),
        ElementsAre(RootOf(q, m, Root::kLeast).triple.omega));
  }
}

TEST(RootTest, RefusesWhatHasNoRoot) {
  EXPECT_EQ(RefusalOf({.order = 2}).field, "q");
  EXPECT_EQ(RefusalOf({.q = 7, .factors = {5}}).field, "factors");
  EXPECT_EQ(RefusalOf({.q = 7, .order = 0}).field, "order");
  EXPECT_EQ(RefusalOf({.q = 7, .order = 2, .root = Root::kRandom}).field,
            "root");
  EXPECT_EQ(RefusalOf({.q = 7, .order = 2, .composite_probability = 0}).field,
            "composite_probability");
  for (const auto& [q, order] :
       {std::pair("561", 40), std::pair("65", 4), std::pair("217", 3),
        std::pair("0", 1), std::pair("1", 1), std::pair("2^128+1", 256)}) {
    EXPECT_THAT(RefusalOf({.q = N(q), .order = order}).reason,
                HasSubstr("must be a prime"));
  }
  const Refusal half = RefusalOf({.q = 383953334664724481, .order = 65536});
  EXPECT_THAT(half.reason, HasSubstr("32768"));
  EXPECT_THAT(half.changes, ElementsAre(Change("order", 32768)));
  EXPECT_THAT(RefusalOf({.q = 65537, .order = 2}, {.q = {16, "--flag"}}).reason,
              HasSubstr("16 bits (--flag)"));
  EXPECT_EQ(
      RefusalOf({.q = N("2^61-1"), .order = 2, .primality = Primality::kAks})
          .field,
      "primality");
}

TEST(RootTest, SuggestsFirstPastTheLimits) {
  const Integer hard = FirstPrime(N("2^1000")) * FirstPrime(N("2^200"));
  const Integer q = FirstPrime(2 * hard + 1, 2 * hard);
  for (RootParameters request :
       {RootParameters{N(kBls12381), N("2^25"), Root::kLeast},
        RootParameters{N("27*2^59+1"), N("2^33"), Root::kLeast},
        RootParameters{q, 2, Root::kGenerator}}) {
    EXPECT_THAT(RefusalOf(request).changes,
                ElementsAre(Change("root", "first")));
    request.root = Root::kFirst;
    EXPECT_EQ(powm(FindRoot(request).value().triple.omega,
                   Integer(*request.order / 2), *request.q),
              *request.q - 1);
  }
  EXPECT_THAT(RefusalOf({.q = q, .order = hard}).reason,
              HasSubstr("too hard to factor"));
}

// The slowest requests within the limits start, and stop when asked.
TEST(RootTest, StopsAtTheCheckpoint) {
  for (const RootParameters& request :
       {RootParameters{N(kBls12381), N("2^24"), Root::kLeast},
        RootParameters{N("2^64-2^32+1"), N("2^32"), Root::kLeast},
        RootParameters{N(kBn254), 2, Root::kGenerator}}) {
    int calls = 1000;
    EXPECT_TRUE(absl::IsCancelled(
        FindRoot(request, {}, [&] { return calls-- > 0; }).status()));
    EXPECT_EQ(calls, -1);
  }
}

}  // namespace
}  // namespace primeap
