#include "primeap/verify.h"

#include <openssl/core_names.h>
#include <openssl/dsa.h>
#include <openssl/evp.h>

#include <string>

#include "core/testing/oracles.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

Verdict VerdictOn(const Triple& triple, const VerifyOptions& options = {}) {
  return Verifier::Create(options)->Verify(triple).value();
}

std::string_view Finding(const Triple& triple,
                         const VerifyOptions& options = {}) {
  const Verdict verdict = VerdictOn(triple, options);
  return verdict.defect ? DescribeDefect(*verdict.defect) : "valid";
}

Triple TripleFrom(const Integer& p, const Integer& k) {
  const Integer q = FirstPrime(2 * p * k + 1, 2 * p);
  return {p, q, RootOfOrder(p, q)};
}

TEST(VerifyTest, NamesThePropertyThatFails) {
  EXPECT_EQ(Finding({11, 23, 2}), "valid");
  EXPECT_EQ(Finding({2, 3, 2}), "valid");
  EXPECT_EQ(Finding({561, 1123, 4}), "p is not prime");
  EXPECT_EQ(Finding({11, 1541, 9}), "q is composite");
  EXPECT_EQ(Finding({2, 9, 8}), "q is composite");
  EXPECT_EQ(Finding({3, 28, 9}), "q is composite");
  EXPECT_EQ(Finding({7, 23, 2}), "p does not divide q - 1");
  EXPECT_EQ(Finding({11, 23, 25}), "omega is not between 1 and q");
  EXPECT_EQ(Finding({11, 23, -21}), "omega is not between 1 and q");
  EXPECT_EQ(Finding({11, 23, 5}), "omega does not have order p");
  EXPECT_EQ(Finding({11, 23, 1}), "omega does not have order p");
}

TEST(VerifyTest, AgreesWithTheDefinitionOnAllSmallTriples) {
  const Verifier verifier = Verifier::Create({}).value();
  for (int p = -1; p < 14; ++p) {
    for (int q = -1; q < 130; ++q) {
      const bool primes =
          p > 1 && q > 1 && GmpFindsPrime(p) && GmpFindsPrime(q);
      for (int omega = -1; omega <= q + 2; ++omega) {
        int order = 0;
        if (primes && omega > 0 && omega < q) {
          order = 1;
          for (int x = omega; x != 1; x = x * omega % q) ++order;
        }
        ASSERT_EQ(!verifier.Verify({p, q, omega})->defect, primes && order == p)
            << p << " " << q << " " << omega;
      }
    }
  }
}

TEST(VerifyTest, IsNotFooledByStrongPseudoprimes) {
  for (const char* digits :
       {"2007193456621", "3825123056546413051", "318665857834031151167461"}) {
    const Integer n(digits);
    for (const Primality mode : {Primality::kProbable, Primality::kProven}) {
      EXPECT_EQ(Finding({2, n, n - 1}, {mode}), "q is composite");
      EXPECT_EQ(Finding({11, n, 2}, {mode}), "q is composite");
      EXPECT_EQ(Finding(TripleFrom(n, 1), {mode}), "p is not prime");
    }
  }
}

TEST(VerifyTest, AcceptsPrimesThatDivideCommonBases) {
  for (const int prime : {407521, 299210837}) {
    EXPECT_EQ(Finding({2, prime, prime - 1}), "valid");
    EXPECT_EQ(Finding(TripleFrom(prime, 1)), "valid");
  }
}

TEST(VerifyTest, RejectsCompositesBuiltToHaveARoot) {
  for (const int bits : {3, 12, 28, 40, 70, 200}) {
    // The least such q is (2p + 1)^2, just where the root stops being a proof.
    Integer p = FirstPrime(Integer(1) << bits);
    while (!GmpFindsPrime(2 * p + 1)) p = FirstPrime(p + 1);
    const Integer r = 2 * p + 1;
    const Integer s = FirstPrime(r + 2 * p, 2 * p);
    const Integer x = RootOfOrder(p, r);
    const Integer y = RootOfOrder(p, s);
    const Integer of_s = powm(r, Integer(s - 1), Integer(r * s));  // 0 mod r
    const Integer of_r = r * s + 1 - of_s;
    for (const Triple& triple :
         {Triple{p, r * r, powm(x, r, Integer(r * r))},
          Triple{p, r * s, (x * of_r + y * of_s) % (r * s)},
          Triple{p, r * s, (of_r + y * of_s) % (r * s)}}) {
      ASSERT_EQ(Integer(powm(triple.omega, p, triple.q)), 1);
      EXPECT_EQ(Finding(triple), "q is composite") << triple.q;
      EXPECT_EQ(Finding(triple, {Primality::kProven}), "q is composite");
    }
  }
}

TEST(VerifyTest, AcceptsOpenSslsDsaGroups) {
  for (const int bits : {1024, 2048}) {
    EVP_PKEY_CTX* context = EVP_PKEY_CTX_new_from_name(nullptr, "DSA", nullptr);
    EVP_PKEY* group = nullptr;
    ASSERT_EQ(EVP_PKEY_paramgen_init(context), 1);
    ASSERT_EQ(EVP_PKEY_CTX_set_dsa_paramgen_bits(context, bits), 1);
    ASSERT_EQ(EVP_PKEY_paramgen(context, &group), 1);
    const auto number = [&](const char* name) {
      BIGNUM* value = nullptr;
      EVP_PKEY_get_bn_param(group, name, &value);
      char* const digits = BN_bn2dec(value);
      Integer result(digits);
      OPENSSL_free(digits);
      BN_free(value);
      return result;
    };
    // OpenSSL's q is our p.
    const Integer p = number(OSSL_PKEY_PARAM_FFC_Q);
    const Integer q = number(OSSL_PKEY_PARAM_FFC_P);
    const Integer g = number(OSSL_PKEY_PARAM_FFC_G);
    EVP_PKEY_free(group);
    EVP_PKEY_CTX_free(context);
    EXPECT_EQ(Finding({p, q, g}), "valid");
    EXPECT_EQ(VerdictOn({q, p, g}).reason,
              "p does not divide q - 1; it is valid with p and q swapped");
    EXPECT_EQ(Finding({p, q, q - g}), "omega does not have order p");
  }
}

TEST(VerifyTest, GivesTheEvidenceAndTheErrorBound) {
  using enum Evidence;
  const auto expect = [](const Triple& triple, const VerifyOptions& options,
                         Evidence p, Evidence q, double bound) {
    const Verdict verdict = VerdictOn(triple, options);
    EXPECT_EQ(verdict.defect, std::nullopt);
    EXPECT_EQ(verdict.p_evidence, p);
    EXPECT_EQ(verdict.q_evidence, q);
    EXPECT_EQ(verdict.composite.at_most, bound);
  };
  const Integer word = (Integer(1) << 61) - 1;
  const Integer large = (Integer(1) << 89) - 1;
  expect(TripleFrom(11, 1000), {}, kDeterministic, kDeterministic, 0);
  expect(TripleFrom(word, 1 << 30), {}, kDeterministic, kPocklington, 0);
  expect(TripleFrom(word, large), {}, kDeterministic, kCubeRoot, 0);
  expect(TripleFrom(word, large << 40), {}, kDeterministic, kMillerRabin,
         0x1p-64);
  expect(TripleFrom(large, 1), {}, kMillerRabin, kPocklington, 0x1p-64);
  expect(TripleFrom(large, 1), {.composite_probability = 0x1.fp-65},
         kMillerRabin, kPocklington, 0x1p-66);
  expect(TripleFrom(large, 1), {Primality::kProven}, kEcpp, kPocklington, 0);
  expect(TripleFrom(3, large), {Primality::kProven}, kDeterministic, kEcpp, 0);
  expect(TripleFrom(large, large << 99), {Primality::kProven}, kEcpp, kEcpp, 0);
  expect(TripleFrom(large, large << 99), {.certificate = true}, kCertificate,
         kCertificate, 0);
  expect(TripleFrom(1009, 1), {Primality::kAks}, kAks, kAks, 0);
}

TEST(VerifyTest, RefusesAndStops) {
  const auto refusal = [](const Triple& triple, Primality mode) {
    const absl::Status status =
        Verifier::Create({mode}, {{256, "--max-q"}, {100, "--max-aprcl"}})
            ->Verify(triple)
            .status();
    EXPECT_TRUE(absl::IsInvalidArgument(status));
    std::string message(status.message());
    return message;
  };
  const Integer big = Integer(1) << 256;
  EXPECT_EQ(refusal({3, 7, big}, Primality::kProbable),
            "omega: has 257 bits, over the limit of 256 bits (--max-q)");
  EXPECT_THAT(refusal({3, big - 1, 2}, Primality::kProven),
              testing::HasSubstr("100 bits (--max-aprcl)"));
  EXPECT_THAT(refusal({3, big - 1, 2}, Primality::kAks),
              testing::EndsWith("try primality = proven"));
  EXPECT_TRUE(absl::IsInvalidArgument(
      Verifier::Create({.composite_probability = 0}).status()));
  int calls = 0;
  EXPECT_TRUE(absl::IsCancelled(
      Verifier::Create({})
          ->Verify(TripleFrom(3, big), [&] { return ++calls < 4; })
          .status()));
}

}  // namespace
}  // namespace primeap
