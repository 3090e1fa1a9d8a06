#include "client/cli/output/guarantees.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <string>

namespace primeap::cli {
namespace {

using ::testing::ContainsRegex;

// An unspecified value reads as unknown, so no other value may read like it.
TEST(GuaranteesTest, EveryEvidenceHasWordsOfItsOwn) {
  std::set<std::string> seen;
  for (int i = v1::Evidence_MIN; i <= v1::Evidence_MAX; ++i) {
    EXPECT_TRUE(
        seen.insert(DescribeEvidence(static_cast<v1::Evidence>(i))).second)
        << i;
  }
}

TEST(GuaranteesTest, OnlyATheoremIsSaidToBeAtMost) {
  const auto describe = [](v1::Basis basis) {
    v1::Plan plan;
    plan.mutable_failure()->set_at_most(0x1p-40);
    plan.mutable_failure()->set_basis(basis);
    return DescribeGuarantees(plan);
  };
  EXPECT_THAT(describe(v1::BASIS_PROVEN),
              ContainsRegex("FAIL +at most 2\\^-40 +proven\n"));
  EXPECT_THAT(describe(v1::BASIS_GRH),
              ContainsRegex("FAIL +at most 2\\^-40 +proven if GRH holds\n"));
  EXPECT_THAT(describe(v1::BASIS_HEURISTIC),
              ContainsRegex("FAIL +about 2\\^-40 +heuristic"));
}

}  // namespace
}  // namespace primeap::cli
