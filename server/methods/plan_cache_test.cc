#include "server/methods/plan_cache.h"

#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

TEST(PlanCacheTest, ForgetsThePlanThatWasUsedLongestAgo) {
  PlanCache cache({}, 2);
  const auto get = [&](uint32_t q_bits) {
    v1::Parameters parameters;
    parameters.set_q_bits(q_bits);
    return cache.Get(parameters, {}).value();
  };
  const auto first = get(40);
  const auto second = get(50);
  EXPECT_EQ(get(40), first);
  get(60);
  EXPECT_EQ(get(40), first);
  EXPECT_NE(get(50), second);
  EXPECT_EQ(get(50)->proto().q_max(), "1125899906842623");
}

TEST(PlanCacheTest, NamesAFlagOnlyWhereThereIsOne) {
  const auto refusal = [](const Limits& limits) {
    return PlanCache(limits)
        .Get(Text("p_bits: 16000").As<v1::Parameters>(), {})
        .status()
        .ToString();
  };
  EXPECT_THAT(refusal({}), HasSubstr("16384 bits (--max-q-bits)"));
  EXPECT_THAT(refusal(Limits::Embedded()),
              testing::AllOf(HasSubstr("16384 bits"),
                             testing::Not(HasSubstr("--max"))));
}

TEST(PlanCacheTest, DoesNotRememberThatACallWasCancelled) {
  PlanCache cache({});
  const auto parameters =
      Text("p: '2^521-1' q_bits: 1024").As<v1::Parameters>();
  EXPECT_TRUE(
      absl::IsCancelled(cache.Get(parameters, [] { return false; }).status()));
  EXPECT_TRUE(cache.Get(parameters, {}).ok());
}

}  // namespace
}  // namespace primeap::server
