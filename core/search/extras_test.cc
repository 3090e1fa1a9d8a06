#include <gmp.h>
#include <gtest/gtest.h>

#include "absl/strings/str_cat.h"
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
