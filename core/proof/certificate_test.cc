#include "core/proof/certificate.h"

#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "core/testing/oracles.h"
#include "gtest/gtest.h"
#include "primeap/plan.h"

namespace primeap {
namespace {

// A 1 or a 0 for each certificate, from Math::Prime::Util.
std::string VerifyPrime(const std::vector<std::string>& certificates) {
  std::string command =
      "perl -MMath::Prime::Util=verify_prime "
      "-e 'print verify_prime($_) ? 1 : 0 for @ARGV'";
  for (const std::string& text : certificates) command += " '" + text + "'";
  return OutputOf(command);
}

TEST(CertificateTest, CoversBothEndsOfEveryPlanThatIsAccepted) {
  std::vector<std::string> certificates;
  for (const uint32_t p_bits : {2, 12, 21, 22, 33, 50, 64}) {
    for (const uint32_t t : {0, 2, 30}) {
      Parameters parameters = {.p_bits = p_bits,
                               .q_bits = 400,
                               .two_adicity = t,
                               .certificate = true};
      while (!Plan::Create(parameters).ok()) --*parameters.q_bits;
      EXPECT_GE(*parameters.q_bits,
                std::max(64U, 3 * (p_bits - 1 + std::max(t, 1U)) + 1));
      const Ranges ranges = Plan::Create(parameters)->ranges();
      const Integer p = FirstPrime(ranges.p_min);
      const Integer step = p << ranges.t;
      const Integer top =
          FirstPrime((ranges.q_max - 1) / step * step + 1, -step);
      for (const Integer& q :
           {FirstPrime(step + 1, step), top, FirstPrime(top - step, -step)}) {
        certificates.push_back(MakeCertificate(p, q).value());
      }
    }
  }
  EXPECT_EQ(VerifyPrime(certificates), std::string(certificates.size(), '1'));
}

TEST(CertificateTest, CoversRepeatedFactorsAndAnyCofactor) {
  const Integer p = FirstPrime(Integer(1) << 40);
  const Integer limit = GreatestCertifiable(p, 1);
  std::vector<std::string> certificates = {
      MakeCertificate(p, FirstPrime(2 * p * p + 1, 2 * p * p)).value(),
      // R = 1 modulo 2F is where theorem 5 reaches least far.
      MakeCertificate(p, FirstPrime(limit - 8 * p * p + 2 * p + 1, -8 * p * p))
          .value()};
  std::mt19937_64 random(1);
  for (int i = 0; i < 40; ++i) {
    const Integer k = (Integer(random()) << 18) >> random() % 60;
    certificates.push_back(
        MakeCertificate(p, FirstPrime(2 * p * k + 1, 2 * p)).value());
  }
  EXPECT_EQ(VerifyPrime(certificates), std::string(certificates.size(), '1'));
}

TEST(CertificateTest, ProvesNothingOfAComposite) {
  const Integer p = FirstPrime(Integer(1) << 40);
  const Integer q = FirstPrime((p << 60) + 1, 2 * p);
  const Integer composite = FirstPrime(2 * p + 1, 2 * p) * (4 * p + 1);
  const std::string good = MakeCertificate(p, q).value();
  EXPECT_EQ(VerifyPrime({good, absl::StrReplaceAll(
                                   good, {{q.str(), composite.str()}})}),
            "10");
  for (const Integer& bad :
       {composite, FirstPrime(q + 1),
        FirstPrime(2 * p * pow(Integer(3), 99) + 1, 4 * p)}) {
    EXPECT_TRUE(absl::IsInvalidArgument(MakeCertificate(p, bad).status()));
  }
}

}  // namespace
}  // namespace primeap
