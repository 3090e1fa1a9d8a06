#include <gmp.h>
#include <gtest/gtest.h>

#include "absl/strings/str_cat.h"
#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/proof/certificate.h"
#include "core/testing/search_testing.h"

namespace primeap {
namespace {

class ExtrasTest : public OnEachKernel {};

TEST_P(ExtrasTest, TheTwoAdicRootComesFromTheLeastNonResidue) {
  for (const auto& [q_bits, t] : {std::pair{30, 1}, std::pair{62, 24},
                                  std::pair{128, 64}, std::pair{400, 200}}) {
    const Results results = ResultsFor(
        absl::StrCat("p_bits=16 q_bits=", q_bits, " two_adicity=", t), 10,
        GetParam());
    for (size_t i = 0; i < results.size(); ++i) {
      const Integer q = results.triple(i).value().q;
      Integer g = 2;
      while (Integer(powm(g, Integer(q / 2), q)) == 1) ++g;
      const Integer root = results.extras(i).two_adic_root.value();
      EXPECT_EQ(root, Integer(powm(g, Integer(q >> t), q)));
      EXPECT_EQ(Integer(powm(root, Integer(Integer(1) << (t - 1)), q)), q - 1);
    }
  }
}

PRIMEAP_ON_EACH_KERNEL(ExtrasTest);

TEST(LiftTest, IsThePowerOfOmegaThatDefinesIt) {
  // 135 takes the modulus past the size at which GMP does the powers.
  for (const int k : {1, 2, 3, 4, 5, 7, 16, 135}) {
    const Results results =
        ResultsFor(absl::StrCat("q_bits=62 lift_power=", k), k < 100 ? 5 : 1);
    for (size_t i = 0; i < results.size(); ++i) {
      const auto [p, q, omega] = results.triple(i).value();
      const Integer exponent = pow(q, k - 1);
      EXPECT_EQ(results.extras(i).lifted_omega.value(),
                Integer(powm(omega, exponent, Integer(exponent * q))));
    }
  }
}

TEST(LiftTest, OfTwoModulo23Cubed) {
  const Results results = ResultsFor("p=11 q_max=23 lift_power=3", 100);
  int seen = 0;
  for (size_t i = 0; i < results.size(); ++i) {
    if (results.triple(i).value().omega != 2) continue;
    EXPECT_EQ(results.extras(i).lifted_omega.value(), 11364);
    ++seen;
  }
  EXPECT_GT(seen, 0);
}

TEST(GeneratedCertificateTest, FitsItsColumnAndDependsOnTheTripleAlone) {
  for (const char* request :
       {"p_bits=60 q_bits=170", "p_bits=20 q_bits=200", "p_bits=90 q_bits=180",
        "p_bits=70 q_bits=300 primality=proven", "order=1 q_bits=130",
        "order=1 q_max=2", "order=30030 q_bits=100",
        "order=2^89-1 q_bits=300"}) {
    const std::string text = absl::StrCat(request, " certificate=true");
    const Plan plan = Plan::Create(Request(text)).value();
    const Results results = ResultsFor(text, 3);
    for (size_t i = 0; i < results.size(); ++i) {
      const auto [p, q, omega] = results.triple(i).value();
      const std::string certificate = results.extras(i).certificate.value();
      EXPECT_EQ(certificate, Certify(p, q, Kernel::kPortable).value());
      EXPECT_LE(certificate.size(), MaxCertificateBytes(CertifiedRangeOf(
                                        plan.parameters(), plan.ranges())));
    }
  }
}

// One power of these takes most of a second.
TEST_P(ExtrasTest, ACheckpointStopsALongPowerInTheMiddle) {
  const Integer n = (Integer(1) << 16384) - 1;
  int calls = 0;
  const Checkpoint stop = [&] { return ++calls % 4 != 0; };
  const Arithmetic arithmetic(GetParam(), 16384, &stop);
  const Rows moduli = RowsOf({&n, 1}, 16384);
  const Rows bases = RowsOf(std::vector<Integer>{3}, 16384);
  Rows powers(16384);
  PassFlags verdicts;
  EXPECT_FALSE(arithmetic.EulerTest(moduli.View(0, 1), &verdicts));
  EXPECT_FALSE(arithmetic.StrongTest(moduli, bases, &verdicts));
  EXPECT_FALSE(
      arithmetic.Power(moduli, bases, moduli, &powers, nullptr, nullptr));
  EXPECT_EQ(calls, 12);
}

TEST(ExtrasPresenceTest, OnlyTriplesGetThemAndOnlyWhenAsked) {
  EXPECT_EQ(ResultsFor("q_bits=62", 1).extras(0), Extras());
  const Results results = ResultsFor(
      "p_bits=10 q_bits=15 two_adicity=2 lift_power=2 certificate=true", 600);
  int failures = 0;
  for (size_t i = 0; i < results.size(); ++i) {
    const Extras& extras = results.extras(i);
    const bool found = results.triple(i).has_value();
    failures += !found;
    EXPECT_EQ(extras.two_adic_root.has_value(), found);
    EXPECT_EQ(extras.lifted_omega.has_value(), found);
    EXPECT_EQ(extras.certificate.has_value(), found);
  }
  EXPECT_GT(failures, 0);
}

}  // namespace
}  // namespace primeap
