// VerifyClaims, and the tests in the lanes that it rests on.

#include <algorithm>
#include <array>
#include <iterator>
#include <random>
#include <string>
#include <tuple>
#include <vector>

#include "core/numbers/modular.h"
#include "core/primality/worst_case.h"
#include "core/testing/kernel_testing.h"
#include "core/testing/oracles.h"
#include "core/verify/batches.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/refusal.h"
#include "primeap/verify.h"

namespace primeap {
namespace {

auto FieldsOfVerdict(const Verdict& v) {
  return std::tie(v.defect, v.p_evidence, v.q_evidence, v.composite.at_most,
                  v.reason, v.hint, v.certificate, v.omega_order);
}

// A valid triple whose p has `p_bits` bits, and whose q has about `q_bits`.
Triple TripleOfBits(int p_bits, int q_bits) {
  const Integer p = FirstPrime((Integer(1) << (p_bits - 1)) + 1);
  const Integer q = FirstPrime((p << (q_bits - p_bits)) + 1, 2 * p);
  return {p, q, RootOfOrder(p, q)};
}

// The triple itself, and others that it is spoiled or twisted into.
std::vector<Claim> ClaimsAround(const Triple& triple) {
  const auto& [p, q, omega] = triple;
  // omega keeps its order modulo q r, where it is 1 modulo r.
  const Integer r = FirstPrime(2 * p + 1, 2 * p);
  const Integer both = omega + q * Mod((1 - omega) * InverseMod(q, r), r);
  return {{triple},
          {triple, true},
          {{p, q * r, both}},
          {{p, q * r, both}, true},
          {{2 * p, q, q - omega}},
          {{2 * p, q, q - omega}, true},
          {{p * p, q, omega}},
          {{p, q, omega + 1}},
          {{p, q, omega + q}},
          {{p, q, 1}},
          {{p, q + 2 * p, omega}},
          {{p, q + p, omega}},
          {{q, p, omega}},
          {{-p, q, omega}},
          {{p, -q, omega}},
          {{p, q, -omega}},
          {{2, q, q - 1}},
          {triple, false, {q - 1, omega, {}}},
          {triple, false, {omega, {}, {}}},
          {triple, false, {{}, {}, "Type Small"}}};
}

class VerifyBatchTest : public OnEachKernel {
 protected:
  static std::vector<Verdict> VerdictsOn(const std::vector<Claim>& claims,
                                         VerifyOptions options = {}) {
    options.kernel = GetParam();
    std::vector<Verdict> verdicts;
    EXPECT_TRUE(
        Verifier::Create(options)->VerifyClaims(claims, &verdicts).ok());
    EXPECT_EQ(verdicts.size(), claims.size());
    return verdicts;
  }

  static bool PassesWithNoRounds(const Integer& n) {
    return AreProbablePrimes(std::array{&n}, 0, GetParam(), {})->at(0).value();
  }
};
PRIMEAP_ON_EACH_KERNEL(VerifyBatchTest);

TEST_P(VerifyBatchTest, AgreesWithTheDefinitionOnAllSmallTriples) {
  std::vector<Claim> claims;
  std::vector<bool> valid;
  for (const int p : {0, 1, 2, 3, 5, 9, 67, 69}) {
    for (int q = 0; q < 280; q += q < 70 || p > 9 ? 1 : 7) {
      if (p > 0 && q > 70 && (q - 1) % p != 0) continue;
      for (int omega = 0; omega <= q && (p > 0 || omega < 3); ++omega) {
        claims.push_back({{p, q, omega}});
        valid.push_back(GmpFindsPrime(p) && GmpFindsPrime(q) && omega > 1 &&
                        omega < q && powm(Integer(omega), p, q) == 1);
      }
    }
  }
  const std::vector<Verdict> verdicts = VerdictsOn(claims);
  for (size_t i = 0; i < claims.size(); ++i) {
    const auto& [p, q, omega] = claims[i].triple;
    ASSERT_EQ(!verdicts[i].defect, valid[i]) << p << " " << q << " " << omega;
  }
}

TEST_P(VerifyBatchTest, GivesEachClaimTheVerdictThatItGetsAlone) {
  std::vector<Claim> claims;
  for (const auto& [p_bits, q_bits] : {std::pair{4, 12},
                                       {9, 40},
                                       {31, 62},
                                       {32, 64},
                                       {20, 65},
                                       {33, 90},
                                       {64, 128},
                                       {65, 100},
                                       {70, 230}}) {
    std::ranges::move(ClaimsAround(TripleOfBits(p_bits, q_bits)),
                      std::back_inserter(claims));
  }
  // In order, neighbours share a p; shuffled, a batch has all sizes.
  for (const VerifyOptions& options :
       {VerifyOptions{}, VerifyOptions{.composite_probability = 0.5},
        VerifyOptions{Primality::kProven}}) {
    if (options.primality == Primality::kProven) {
      std::erase_if(claims,
                    [](const Claim& c) { return (c.triple.q >> 70) != 0; });
    }
    const Verifier alone = Verifier::Create(options).value();
    const std::vector<Verdict> verdicts = VerdictsOn(claims, options);
    for (size_t i = 0; i < claims.size(); ++i) {
      ASSERT_EQ(FieldsOfVerdict(verdicts[i]),
                FieldsOfVerdict(alone.VerifyClaim(claims[i]).value()))
          << claims[i].triple.p << " " << claims[i].triple.q;
    }
    std::ranges::shuffle(claims, std::mt19937(claims.size()));
  }
}

// Each passes to base 2. The words pass all the bases of a smaller number.
TEST_P(VerifyBatchTest, IsNotFooledByStrongPseudoprimes) {
  std::vector<Claim> claims;
  for (const char* digits :
       {"2047", "1373653", "4759123141", "1122004669633", "3825123056546413051",
        "18446744073709551617", "318665857834031151167461"}) {
    const Integer n(digits);
    const Integer q = FirstPrime(2 * n + 1, 2 * n);
    const Claim as_p = {{n, q, RootOfOrder(n, q)}};
    claims.insert(claims.end(), {as_p, as_p, {{2, n, n - 1}}});
  }
  const std::vector<Verdict> verdicts = VerdictsOn(claims);
  for (size_t i = 0; i < claims.size(); ++i) {
    EXPECT_EQ(verdicts[i].defect,
              i % 3 == 2 ? Defect::kQNotPrime : Defect::kPNotPrime);
  }
}

TEST_P(VerifyBatchTest, RunsBothHalvesOfBailliePsw) {
  EXPECT_TRUE(PassesWithNoRounds((Integer(1) << 89) - 1));
  EXPECT_FALSE(PassesWithNoRounds((Integer(1) << 67) - 1));
  // Many products of twin primes pass Lucas's half.
  Integer x = (Integer(1) << 33) + 1;
  while (!GmpFindsPrime(x) || !GmpFindsPrime(x + 2) ||
         !*IsStrongLucasProbablePrime(x * (x + 2), {})) {
    x += 2;
  }
  EXPECT_FALSE(PassesWithNoRounds(x * (x + 2)));
}

TEST(VerifyClaimsTest, EndsAtTheFirstErrorWithTheVerdictsBeforeIt) {
  const Verifier verifier = Verifier::Create({}, {.q = {64}}).value();
  std::vector<Claim> claims(300, {{11, 23, 2}});
  claims[200].triple.omega <<= 64;
  std::vector<Verdict> verdicts(1);
  EXPECT_EQ(GetRefusal(verifier.VerifyClaims(claims, &verdicts))->field,
            "omega");
  EXPECT_EQ(verdicts.size(), 201);
}

TEST(VerifyClaimsTest, StopsAtAnyCheckpoint) {
  const Verifier verifier = Verifier::Create({}).value();
  const std::vector<Claim> claims(2, {TripleOfBits(70, 230)});
  for (int allowed = 0;; ++allowed) {
    int calls = 0;
    std::vector<Verdict> verdicts;
    const absl::Status status = verifier.VerifyClaims(
        claims, &verdicts, [&] { return ++calls <= allowed; });
    ASSERT_EQ(absl::IsCancelled(status), calls > allowed);
    ASSERT_EQ(verdicts.size(), status.ok() ? 2 : 0);
    if (status.ok()) {
      EXPECT_GT(allowed, 10);
      break;
    }
  }
}

TEST(VerifyClaimsTest, BatchesOnlyWhatIsShortAndQuick) {
  const auto size = [](const Claim& claim, const VerifyOptions& options = {}) {
    return Verifier::Create(options)->BatchSize(claim);
  };
  const Integer big = Integer(1) << 827;
  EXPECT_EQ(size({{11, 23, 2}}, {Primality::kProven}), 128);
  EXPECT_EQ(size({{11, big, 2}}), 8);
  EXPECT_EQ(size({{11, 23, big * big}}), 1);
  EXPECT_EQ(size({{11, big, 2}}, {Primality::kProven}), 1);
  EXPECT_EQ(size({{11, big, 2}}, {.certificate = true}), 1);
  EXPECT_EQ(size({{11, 23, 2}}, {Primality::kAks}), 1);
  EXPECT_EQ(size({{11, 23, 2}, false, {{}, big * big, {}}}), 1);
  EXPECT_EQ(size({{11, 23, 2}, false, {{}, {}, std::string(4096, 'x')}}), 1);

  Batches batches;
  for (const size_t most : {3, 3, 3, 3, 2, 3, 3, 2, 1, 3}) batches.Add(most);
  std::vector<size_t> lengths(batches.size());
  for (size_t b = 0; b < lengths.size(); ++b) lengths[b] = batches.length(b);
  EXPECT_THAT(lengths, testing::ElementsAre(3, 2, 2, 1, 1, 1));
}

}  // namespace
}  // namespace primeap
