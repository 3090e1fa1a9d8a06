#include "primeap/plan.h"

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <random>
#include <string>
#include <thread>

#include "absl/strings/str_cat.h"
#include "core/numbers/wide_float.h"
#include "core/plan/analysis.h"
#include "core/testing/json_request.h"
#include "core/testing/request.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

TEST(PlanTest, MatchesTheIndependentModel) {
  std::ifstream file(PRIMEAP_TESTDATA "/plans.jsonl");
  int cases = 0;
  for (std::string line; std::getline(file, line); ++cases) {
    const nlohmann::json want = nlohmann::json::parse(line);
    SCOPED_TRACE(want["parameters"].dump());
    const Parameters parameters = RequestOfJson(want["parameters"]);
    const Plan plan = Plan::Create(parameters).value();
    EXPECT_EQ(plan.ranges().p_min.str(), want["p_min"].get<std::string>());
    EXPECT_EQ(plan.ranges().p_max.str(), want["p_max"].get<std::string>());
    EXPECT_EQ(plan.ranges().q_min.str(), want["q_min"].get<std::string>());
    EXPECT_EQ(plan.ranges().q_max.str(), want["q_max"].get<std::string>());
    EXPECT_EQ(plan.budget(),
              (Draws{want["budget"][0], want["budget"][1], want["budget"][2]}));
    const auto expect_bound = [&](const std::optional<Bound>& got,
                                  const char* name) {
      ASSERT_EQ(got.has_value(), want.contains(name)) << name;
      if (!got) return;
      const double nearest = want[name];
      EXPECT_NEAR(got->at_most / nearest, 1, 1e-9) << name;
      EXPECT_GE(got->at_most, nearest) << name;
    };
    const Bounds& bounds = plan.bounds();
    const char* const bases[] = {"proven", "heuristic", "grh"};
    EXPECT_EQ(bases[static_cast<int>(bounds.failure.basis)],
              want["failure_basis"].get<std::string>());
    expect_bound(bounds.failure, "failure");
    expect_bound(bounds.same_q, "same_q");
    expect_bound(bounds.q_divides, "q_divides");
    expect_bound(bounds.q_divides_given_p, "q_divides_given_p");
    expect_bound(bounds.p_divides, "p_divides");
    const Analysis analysis(parameters, plan.ranges(), plan.fixed_order());
    expect_bound(RoundUp(FailureForRules(analysis).all_attempts),
                 "rules_failure");
  }
  EXPECT_EQ(cases, 26);
}

Plan PlanOf(const std::string& text) {
  return Plan::Create(Request(text)).value();
}

Integer LambdaOf(const std::string& text) {
  return PlanOf(text).ranges().p_min - 1;
}

Integer TwoTo(int n) { return Integer(1) << n; }

TEST(PlanTest, RangesHaveOpenEndsAndExactSizes) {
  const Ranges seven = PlanOf("lambda_bound=7").ranges();
  EXPECT_EQ(seven.p_min, 8);
  EXPECT_EQ(seven.p_max, 13);
  for (const int n : {3, 32, 33, 52, 53, 63, 64, 65, 104, 105, 128, 16384}) {
    const Ranges ranges = PlanOf(absl::StrCat("q_bits=", n)).ranges();
    EXPECT_EQ(ranges.q_min, TwoTo(n - 1));
    EXPECT_EQ(ranges.q_max, TwoTo(n) - 1);
    EXPECT_EQ(ranges.p_max, TwoTo((n + 1) / 2) - 1);
  }
  EXPECT_EQ(LambdaOf("q_max=2^62"), TwoTo(31));
  EXPECT_EQ(PlanOf("p=11").ranges().q_max, 1771561);
}

// Whether a prime is there is for the search to find, and to report as FAIL.
TEST(PlanTest, AcceptsAnyRangeWithRoomForACandidate) {
  for (const char* text :
       {"p=47 q_max=282", "p=5 two_adicity=16 q_bits=20", "p=3 q_max=7"}) {
    const Plan plan = PlanOf(text);
    EXPECT_EQ(plan.bounds().failure.at_most == 1,
              plan.fixed_order().q_count == 0)
        << text;
    EXPECT_EQ(plan.bounds().failure.basis, Basis::kProven);
  }
}

TEST(PlanTest, ThePapersRuleFollowsItsTheorems) {
  EXPECT_EQ(LambdaOf("k_bits=1000 mu=2^-50"), TwoTo(156));
  EXPECT_EQ(LambdaOf("k_bits=1000 mu=2^-10"), TwoTo(138));
  EXPECT_EQ(LambdaOf("epsilon=2^-1074"), TwoTo(2206));
  // floor(1000 / 209) / N is 2^-199.08 at 2^209, and 2^-200.07 at 2^210.
  EXPECT_EQ(LambdaOf("d_bits=1000 nu=2^-200"), TwoTo(210));

  const auto theorems = [](const std::string& text) {
    const Plan plan = PlanOf(text);
    return absl::StrCat(plan.theorem1_applies() ? "1" : "",
                        plan.theorem2_applies() ? "2" : "");
  };
  EXPECT_EQ(theorems(""), "1");
  EXPECT_EQ(theorems("p_bits=139 q_max=2^828"), "1");
  EXPECT_EQ(theorems("k_bits=9 mu=2^-50"), "12");
  EXPECT_EQ(theorems("k_bits=9 mu=2^-50 max_attempts=2"), "1");
  EXPECT_EQ(theorems("k_bits=9 mu=1/2 lambda_bound=2^58"), "2");
  for (const char* text :
       {"lambda_bound=2^138-1", "rule=tight", "two_adicity=2", "q_exponent=7",
        "rule=paper q_bits=828"}) {
    EXPECT_EQ(theorems(text), "") << text;
  }
}

// 0 if the rule finds none.
Integer LambdaByRule(const std::string& text, bool tight,
                     const PlanLimits& limits) {
  const absl::StatusOr<Plan> plan = Plan::Create(
      Request(text + (tight ? " rule=tight" : " rule=practical")), limits);
  return plan.ok() ? Integer(plan->ranges().p_min - 1) : 0;
}

Integer LambdaByTrial(const std::string& text, bool tight,
                      const PlanLimits& limits) {
  Parameters parameters = Request(text);
  const double mu = std::exchange(parameters.mu, {}).value_or(1);
  const double nu = std::exchange(parameters.nu, {}).value_or(1);
  const uint32_t end = parameters.q_bits
                           ? *parameters.q_bits
                           : limits.q.bits / *parameters.q_exponent + 2;
  for (uint32_t bits = 6; bits < end; ++bits) {
    parameters.p_bits = bits;
    const absl::StatusOr<Plan> plan = Plan::Create(parameters, limits);
    if (!plan.ok()) continue;
    const Bounds& bounds = plan->bounds();
    const Failure frozen = FailureForRules(
        Analysis(parameters, plan->ranges(), plan->fixed_order()));
    if (bounds.q_divides.value_or(Bound()).at_most <= mu &&
        bounds.p_divides.value_or(Bound()).at_most <= nu &&
        (tight ? frozen.basis == Basis::kProven
               : frozen.all_attempts <= parameters.epsilon)) {
      return TwoTo(static_cast<int>(bits) - 1);
    }
  }
  return 0;
}

// The rules skip sizes that they can rule out cheaply. This tries every size.
TEST(PlanTest, RulesChooseTheLeastPowerOfTwo) {
  EXPECT_EQ(LambdaOf("rule=tight"), TwoTo(102));
  const PlanLimits limits = {.q = {900}};
  std::mt19937 random(1);
  int found = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const bool tight = trial % 2 == 0;
    std::string text = absl::StrCat("epsilon=2^-", random() % 30 + 1, " ");
    text += random() % 2 ? absl::StrCat("q_exponent=", random() % 5 + 2)
                         : absl::StrCat("q_bits=", 8 + random() % 800);
    if (random() % 2) {
      absl::StrAppend(&text, " k_bits=2^", random() % 20, " mu=2^-",
                      random() % 600 + 1);
    }
    if (random() % 2) {
      absl::StrAppend(&text, " d_bits=2^", random() % 20, " nu=2^-",
                      random() % 150 + 1);
    }
    if (!tight) absl::StrAppend(&text, " two_adicity=", random() % 40);
    SCOPED_TRACE(text);
    const Integer lambda = LambdaByTrial(text, tight, limits);
    EXPECT_EQ(LambdaByRule(text, tight, limits), lambda);
    found += lambda != 0;
  }
  EXPECT_GT(found, 40);
  EXPECT_LT(found, 140);
}

// 2 ln(4 / epsilon) ln Q passes 30000 between these two values of Q, which
// differ by one part in 2^743.
TEST(PlanTest, BudgetsAreExactAtCraftedSizes) {
  using Wide = FloatOf<400>;
  const Wide l = log(Wide(0x1p42));
  const Integer q_max(floor(exp(30000 / (2 * l))));
  EXPECT_EQ(PlanOf("q_max=" + q_max.str()).budget().q, 30000);
  EXPECT_EQ(PlanOf("q_max=1+" + q_max.str()).budget().q, 30001);
  const Integer lambda(floor(exp(5000 * 6 / (5 * l))));
  EXPECT_EQ(PlanOf("lambda_bound=" + lambda.str()).budget().p, 5000);
  EXPECT_EQ(PlanOf("lambda_bound=1+" + lambda.str()).budget().p, 5001);
  EXPECT_EQ(PlanOf("lambda_bound=2^42-1").budget().omega, 1);
  EXPECT_EQ(PlanOf("lambda_bound=2^42-2").budget().omega, 2);
}

TEST(PlanTest, CountsOfFactorsAreExactAtCraftedSizes) {
  const auto factors = [](const std::string& sizes, uint64_t d_bits) {
    const Plan plan = PlanOf(absl::StrCat(sizes, " d_bits=", d_bits));
    const auto lambda = Integer(plan.ranges().p_min - 1).convert_to<double>();
    return std::llround(plan.bounds().p_divides->at_most * 0.6 * lambda /
                        std::log(lambda));
  };
  EXPECT_EQ(factors("", 138), 0);  // p_min = 2^138 + 1
  EXPECT_EQ(factors("", 139), 1);
  EXPECT_EQ(factors("", 138 * 7), 6);
  EXPECT_EQ(factors("lambda_bound=2^138-1", 138 * 7), 7);
  EXPECT_EQ(factors("lambda_bound=2^138-2", 138 * 7), 7);
  const Integer root = sqrt(TwoTo(1001));
  EXPECT_EQ(factors("lambda_bound=" + root.str() + "-1", 1001), 2);
  EXPECT_EQ(factors("lambda_bound=" + root.str(), 1001), 1);
  EXPECT_EQ(PlanOf("k_bits=139").bounds().q_divides->at_most, 0);
  EXPECT_FALSE(PlanOf("").bounds().q_divides.has_value());
}

TEST(PlanTest, RetriesShrinkFailureButNotBias) {
  const Bounds once = PlanOf("epsilon=1/4").bounds();
  const Bounds thrice = PlanOf("epsilon=1/4 max_attempts=3").bounds();
  EXPECT_DOUBLE_EQ(thrice.failure.at_most, std::pow(once.failure.at_most, 3));
  EXPECT_EQ(thrice.p_bias.at_most, once.failure.at_most);
  EXPECT_DOUBLE_EQ(thrice.same_q.at_most, 3 * once.same_q.at_most);
  // No retry finds a prime where a fixed p has none.
  EXPECT_EQ(PlanOf("p=47 q_max=282 max_attempts=255").bounds().failure.at_most,
            1);
}

// Below 21, the bound on step 1 rests on this count, not on a theorem.
TEST(PlanTest, SmallRangesAreAsRichInPrimesAsTheBoundAssumes) {
  for (int lambda = 2; lambda < 21; ++lambda) {
    double odd = 0;
    double primes = 0;
    for (Integer n = (lambda + 1) | 1; n < 2 * lambda; n += 2, ++odd) {
      primes += mpz_probab_prime_p(n.backend().data(), 24) != 0;
    }
    EXPECT_GE(primes / odd, 6 / (5 * std::log(21))) << lambda;
  }
}

TEST(PlanTest, EstablishesAFixedPrime) {
  const auto evidence = [](const std::string& text) {
    return PlanOf(text).fixed_p_evidence();
  };
  EXPECT_EQ(evidence("p=407521"), Evidence::kDeterministic);
  EXPECT_EQ(evidence("p=299210837"), Evidence::kDeterministic);
  EXPECT_EQ(evidence("p=2^127-1"), Evidence::kMillerRabin);
  EXPECT_EQ(evidence("p=2^127-1 primality=proven"), Evidence::kEcpp);
  EXPECT_EQ(evidence("p=1009 q_bits=20 primality=aks"), Evidence::kAks);
  EXPECT_EQ(evidence(""), std::nullopt);
  int calls = 0;
  EXPECT_TRUE(absl::IsCancelled(Plan::Create(Request("p=2^127-1"), {}, [&] {
                                  return ++calls < 5;
                                }).status()));
}

// The first to read the bounds or the warning works them out.
TEST(PlanTest, CopiesAndThreadsShareOneReport) {
  std::optional<Plan> original = PlanOf("p_bits=10 q_bits=12");
  const Plan copy = *original;
  original.reset();
  const Refusal* seen[2] = {};
  std::thread other([&] { seen[1] = &copy.warning().value(); });
  seen[0] = &copy.warning().value();
  other.join();
  EXPECT_EQ(seen[0], seen[1]);
  EXPECT_FALSE(seen[0]->changes.empty());
  EXPECT_GT(copy.bounds().failure.at_most, copy.parameters().epsilon);
}

// Under LeakSanitizer, this also finds caches that outlive their thread.
TEST(PlanTest, IsTheSameOnAnyThread) {
  double there = 0;
  std::thread([&] {
    there = PlanOf("p=2^127-1 primality=proven").bounds().failure.at_most;
  }).join();
  EXPECT_EQ(there, PlanOf("p=2^127-1").bounds().failure.at_most);
}

}  // namespace
}  // namespace primeap
