// Verify on each kind of claim, with extras, and with hints.

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/primality/exact.h"
#include "core/testing/oracles.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/certificate.h"
#include "primeap/refusal.h"
#include "primeap/verify.h"

namespace primeap {
namespace {

Verdict VerdictOnClaim(const Claim& claim, const VerifyOptions& options = {}) {
  return Verifier::Create(options)->VerifyClaim(claim).value();
}

std::string AsAnyOrder(const Triple& triple) {
  return VerdictOnClaim({triple, true}).reason;
}

// A valid claim whose q is the first prime from order * k + 1.
Claim ClaimOfOrder(const Integer& order, const Integer& k) {
  const Integer q = FirstPrime(order * k + 1, order);
  for (Integer zeta = 2;; ++zeta) {
    Claim claim = {{order, q, powm(zeta, Integer(q / order), q)}, true};
    if (!VerdictOnClaim(claim).defect) return claim;
  }
}

TEST(AnyOrderTest, KnowsPublishedRootsAndFamousTraps) {
  EXPECT_EQ(AsAnyOrder({256, 3329, 17}), "");
  EXPECT_EQ(AsAnyOrder({512, 8380417, 1753}), "");
  EXPECT_EQ(AsAnyOrder({1 << 23, 998244353, 15311432}), "");
  EXPECT_EQ(AsAnyOrder({1, 2, 1}), "");
  EXPECT_EQ(AsAnyOrder({1 << 23, 998244353, 3}),
            "omega does not have that order");
  EXPECT_EQ(AsAnyOrder({512, 3329, 17}), "the order does not divide q - 1");
  EXPECT_EQ(AsAnyOrder({40, 561, 2}), "q is composite");
  EXPECT_EQ(AsAnyOrder({4, 65, 8}), "q is composite");
  EXPECT_EQ(AsAnyOrder({3, 217, 25}), "q is composite");
}

TEST(AnyOrderTest, AgreesWithTheDefinitionOnAllSmallTriples) {
  const Verifier verifier = Verifier::Create({}).value();
  for (int q = -1; q < 150; ++q) {
    const bool prime = q > 1 && GmpFindsPrime(q);
    for (int omega = -1; omega <= q + 1; ++omega) {
      int order = -2;
      if (prime && omega > 0 && omega < q) {
        order = 1;
        for (int x = omega; x != 1; x = x * omega % q) ++order;
      }
      for (int m = -1; m <= q; ++m) {
        if (m > 5 && (q - 1) % m != 0) continue;
        ASSERT_EQ(!verifier.VerifyClaim({{m, q, omega}, true})->defect,
                  m == order)
            << m << " " << q << " " << omega;
      }
    }
  }
}

TEST(AnyOrderTest, TheCubeRootTestFindsJustTheProductsOfTwo) {
  for (int s = 2; s < 40; s += 2) {
    EXPECT_FALSE(WithinCubeRootTest(s, s * s * s + 1));
    for (int q = s + 1; q <= s * s * s; q += s) {
      bool splits = false;
      for (int r = s + 1; r * r <= q; r += s) splits |= q % r == 0;
      ASSERT_EQ(PassesCubeRootTest(s, q), !splits) << s << " " << q;
    }
  }
}

TEST(AnyOrderTest, GivesTheEvidenceAndRejectsLongComposites) {
  const Integer order = Integer(15) << 70;
  const Claim small = ClaimOfOrder(order, 1);
  const Claim middle = ClaimOfOrder(order, order * 1000);
  EXPECT_EQ(VerdictOnClaim(small).q_evidence, Evidence::kPocklington);
  EXPECT_EQ(VerdictOnClaim(middle).q_evidence, Evidence::kCubeRoot);
  EXPECT_EQ(VerdictOnClaim(middle).composite.at_most, 0);
  const Verdict large_factor =
      VerdictOnClaim(ClaimOfOrder(6 * FirstPrime(order), 1));
  EXPECT_EQ(large_factor.p_evidence, Evidence::kMillerRabin);
  EXPECT_EQ(large_factor.composite.at_most, 0x1p-64);

  // omega has the order modulo both factors, so only the last test can tell.
  const auto& [m, r, x] = small.triple;
  for (const Claim& other : {ClaimOfOrder(order, 9999), middle}) {
    const Integer& s = other.triple.q;
    const Integer omega =
        x + r * Mod((other.triple.omega - x) * InverseMod(r, s), s);
    EXPECT_EQ(AsAnyOrder({order, r * s, omega}), "q is composite");
  }
}

TEST(AnyOrderTest, RefusesWhatItCannotFactor) {
  const Integer hard =
      2 * FirstPrime(pow(Integer(3), 90)) * FirstPrime(pow(Integer(5), 70));
  const Integer q = FirstPrime(hard + 1, hard);
  const Verifier verifier = Verifier::Create({}).value();
  const auto refused = verifier.VerifyClaim({{hard, q, q - 1}, true});
  EXPECT_EQ(GetRefusal(refused.status()).value().field, "order");
  // A defect that shows without the factors is still named.
  EXPECT_EQ(AsAnyOrder({hard, q, 2}), "omega does not have that order");
}

// The order of x modulo a prime q, by counting; 0 if x is not in (0, q).
int CountedOrder(int x, int q) {
  if (x <= 0 || x >= q) return 0;
  int order = 1;
  for (int power = x; power != 1; power = power * x % q) ++order;
  return order;
}

TEST(ClaimTest, EachKindAgreesWithItsDefinitionAloneAndInBatches) {
  std::vector<Claim> claims;
  std::vector<bool> truths;
  std::vector<std::optional<Integer>> orders;
  const auto add = [&](Claim claim, bool truth,
                       std::optional<Integer> order = {}) {
    claims.push_back(std::move(claim));
    truths.push_back(truth);
    orders.push_back(std::move(order));
  };
  for (int q = -1; q < 110; ++q) {
    const bool prime = q > 1 && GmpFindsPrime(q);
    const bool safe = prime && q > 3 && GmpFindsPrime(q / 2);
    add(Claim::Prime(q), prime);
    add(Claim::SafePrime(q), safe);
    for (int x = -1; x <= q + 1; ++x) {
      const int order = prime ? CountedOrder(x, q) : 0;
      const auto known = order == 0 ? std::optional<Integer>() : order;
      add(Claim::Prime(q, x), prime && x > 0 && (q - 1) % x == 0);
      add(Claim::PrimitiveRoot(q, x), prime && order == q - 1);
      add(Claim::SafePrime(q, x), safe && order > 2,
          safe ? known : std::nullopt);
      if (q % 4 != 1) continue;
      add({{4, q, x}, true}, order == 4, order == 4 ? std::nullopt : known);
    }
  }
  std::vector<Verdict> batched;
  ASSERT_TRUE(Verifier::Create({})->VerifyClaims(claims, &batched).ok());
  for (size_t i = 0; i < claims.size(); ++i) {
    for (const Verdict& verdict : {VerdictOnClaim(claims[i]), batched[i]}) {
      ASSERT_EQ(!verdict.defect, truths[i]) << i << " " << claims[i].triple.q;
      ASSERT_EQ(verdict.omega_order, orders[i]) << i;
    }
  }
}

TEST(ClaimTest, ASafePrimeNeedsBothItsPrimes) {
  Integer half = Integer(1) << 80;
  while (!GmpFindsPrime(2 * half + 1)) half = FirstPrime(half + 1);
  const Verdict verdict =
      VerdictOnClaim(Claim::SafePrime(2 * half + 1), {.certificate = true});
  EXPECT_EQ(VerdictOnClaim(Claim::Certificate(*verdict.certificate).value()).q,
            Integer(2 * half + 1));
  // 2^81 + 17 is prime, and 2^80 + 8 is not. 341 passes Fermat's test to
  // base 4.
  EXPECT_EQ(
      VerdictOnClaim(Claim::SafePrime(FirstPrime(Integer(1) << 81))).defect,
      Defect::kNotSafe);
  EXPECT_EQ(VerdictOnClaim(Claim::SafePrime(341)).defect, Defect::kQNotPrime);
}

TEST(ClaimTest, KnownFactorsAreCheckedAndUsed) {
  const Integer known = FirstPrime(pow(Integer(3), 90));
  const Integer hard = 2 * known * FirstPrime(pow(Integer(5), 70));
  const Integer q = FirstPrime(hard + 1, hard);
  EXPECT_EQ(VerdictOnClaim({{hard, q, q - 1}, true}, {.factors = {known}})
                .omega_order,
            2);
  const auto refused =
      Verifier::Create({.factors = {7}})->VerifyClaim(Claim::Prime(23));
  EXPECT_EQ(GetRefusal(refused.status()).value().field, "factors");
}

TEST(HintTest, SaysHowATripleWouldBeValid) {
  EXPECT_EQ(VerdictOnClaim({{256, 3329, 17}}).hint, Hint::kAnyOrder);
  EXPECT_EQ(VerdictOnClaim({{23, 11, 2}}).hint, Hint::kSwapped);
  for (const Triple& triple : {Triple{256, 3329, 3}, Triple{23, 11, 5},
                               Triple{40, 561, 2}, Triple{11, 23, 2}}) {
    EXPECT_EQ(VerdictOnClaim({triple}).hint, std::nullopt);
  }
}

TEST(ExtrasCheckTest, AcceptsJustTheRightValues) {
  const auto accepted = [](const Triple& triple, auto member, int end,
                           Defect defect) {
    std::vector<int> values;
    for (int x = -1; x < end; ++x) {
      Claim claim = {triple};
      claim.extras.*member = x;
      const Verdict verdict = VerdictOnClaim(claim);
      EXPECT_EQ(verdict.defect.value_or(defect), defect);
      if (!verdict.defect) values.push_back(x);
    }
    return values;
  };
  EXPECT_EQ(accepted({3, 13, 3}, &Extras::two_adic_root, 30,
                     Defect::kWrongTwoAdicRoot),
            std::vector({5, 8, 12}));
  // The lifts to 7^2, 7^3 and 7^4.
  EXPECT_EQ(accepted({3, 7, 2}, &Extras::lifted_omega, 2401,
                     Defect::kWrongLiftedOmega),
            std::vector({2, 30, 324, 1353}));
  // Modulo 13 the primitive roots are 2, 6, 7 and 11; their fourth powers are
  // 3, 9, 9 and 3.
  EXPECT_EQ(
      accepted({3, 13, 3}, &Extras::generator, 30, Defect::kWrongGenerator),
      std::vector({2, 11}));
  EXPECT_EQ(
      accepted({3, 13, 9}, &Extras::generator, 30, Defect::kWrongGenerator),
      std::vector({2, 6, 7}));
}

TEST(ExtrasCheckTest, MakesAndChecksCertificates) {
  const Integer p = FirstPrime(pow(Integer(3), 50));
  Claim claim = ClaimOfOrder(p, pow(Integer(7), 70));
  claim.any_order = false;
  const Verifier prover = Verifier::Create({.certificate = true}).value();
  const std::string text = prover.VerifyClaim(claim)->certificate.value();
  EXPECT_EQ(text, Certify(p, claim.triple.q).value());
  EXPECT_LE(text.size(), prover.MaxCertificateSize(claim));
  EXPECT_EQ(prover.Verify({p, claim.triple.q, 1})->certificate, std::nullopt);

  claim.extras.certificate = text;
  const Verdict proved = VerdictOnClaim(claim);
  EXPECT_EQ(proved.defect, std::nullopt);
  EXPECT_EQ(proved.q_evidence, Evidence::kCertificate);
  EXPECT_EQ(proved.composite.at_most, 0);
  claim.extras.certificate = Certify(1, p).value();
  EXPECT_EQ(VerdictOnClaim(claim).reason,
            "the certificate is wrong: it is for another number");
  claim.extras.certificate = Certify(1, claim.triple.q).value();
  EXPECT_THAT(VerdictOnClaim(claim).reason,
              testing::EndsWith("no block for a number of 80 bits"));

  const auto limited =
      Verifier::Create({.certificate = true}, {.certificate = {200, "--most"}});
  EXPECT_THAT(std::string(limited->CheckClaimSizes(claim).message()),
              testing::HasSubstr("200 bits (--most)"));
}

}  // namespace
}  // namespace primeap
