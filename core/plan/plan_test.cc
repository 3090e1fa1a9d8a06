#include "primeap/plan.h"

#include <fstream>
#include <nlohmann/json.hpp>
#include <string>

#include "core/plan/testing.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

TEST(PlanTest, MatchesTheIndependentModel) {
  std::ifstream file(PRIMEAP_TESTDATA "/plans.jsonl");
  int cases = 0;
  for (std::string line; std::getline(file, line); ++cases) {
    const nlohmann::json want = nlohmann::json::parse(line);
    SCOPED_TRACE(want["parameters"].dump());
    Parameters parameters;
    for (const auto& [field, value] : want["parameters"].items()) {
      SetField(field,
               value.is_string() ? value.get<std::string>() : value.dump(),
               &parameters);
    }
    const Plan plan = Plan::Create(parameters).value();
    EXPECT_EQ(plan.ranges().p_min.str(), want["p_min"]);
    EXPECT_EQ(plan.ranges().p_max.str(), want["p_max"]);
    EXPECT_EQ(plan.ranges().q_min.str(), want["q_min"]);
    EXPECT_EQ(plan.ranges().q_max.str(), want["q_max"]);
    EXPECT_EQ(plan.budget(),
              (Draws{want["budget"][0], want["budget"][1], want["budget"][2]}));
    const auto expect_bound = [&](const Bound& got, const char* name,
                                  bool proven) {
      const double nearest = want[name];
      EXPECT_NEAR(got.at_most / nearest, 1, 1e-9) << name;
      EXPECT_GE(got.at_most, nearest) << name;
      EXPECT_EQ(got.basis == Basis::kProven, proven) << name;
    };
    expect_bound(plan.bounds().failure, "failure", want["failure_is_proven"]);
    expect_bound(plan.bounds().same_q, "same_q", true);
    expect_bound(plan.bounds().q_divides.value(), "q_divides", true);
    expect_bound(plan.bounds().p_divides.value(), "p_divides", true);
  }
  EXPECT_EQ(cases, 15);
}

}  // namespace
}  // namespace primeap
