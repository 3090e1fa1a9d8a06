#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/testing/request.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/plan.h"

namespace primeap {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

// Returns the refusal, having checked that its advice leads to a plan.
std::string RefusalOf(Parameters parameters, const PlanLimits& limits = {}) {
  const absl::Status status = Plan::Create(parameters, limits).status();
  std::string message(status.message());
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << status;
  EXPECT_LT(message.size(), 400) << message;
  const Refusal refusal = GetRefusal(status).value_or(Refusal());
  EXPECT_EQ(Describe(refusal), message);
  for (const auto& [field, value] : refusal.changes) {
    SetField(field, value, &parameters);
  }
  EXPECT_EQ(Plan::Create(parameters, limits).status(), absl::OkStatus())
      << message;
  return message;
}

TEST(RefusalTest, NamesTheFieldTheRuleAndAValueThatWorks) {
  for (const auto& [request, start] :
       std::vector<std::pair<std::string, std::string>>{
           {"epsilon=0", "epsilon: must lie in (0, 1/2]; try epsilon = 2^-40"},
           {"epsilon=1", "epsilon: must lie"},
           {"epsilon=-1", "epsilon: must lie"},
           {"max_attempts=0", "max_attempts: must be from 1 to 255"},
           {"max_attempts=256", "max_attempts: must be from 1 to 255"},
           {"composite_probability=0", "composite_probability: must lie"},
           {"composite_probability=1", "composite_probability: must lie"},
           {"k_bits=9 mu=1", "mu: must lie in (0, 1)"},
           {"d_bits=9 nu=0", "nu: must lie in (0, 1)"},
           {"mu=0.1", "mu: needs k_bits"},
           {"nu=0.1", "nu: needs d_bits"},
           {"lambda_bound=1", "lambda_bound: must be at least 2"},
           {"lambda_bound=2^16383", "lambda_bound: must be at least 2"},
           {"p_bits=1", "p_bits: must be from 2 to 16383"},
           {"p_bits=4000000000", "p_bits: must be from 2 to 16383"},
           {"p_bits=3000", "p_bits: with p of 3000 bits, q up to lambda^6"},
           {"p=2", "p: must be an odd prime"},
           {"p=100", "p: must be an odd prime"},
           {"p=561 q_bits=62", "p: must be an odd prime"},
           {"p=3825123056546413051", "p: must be an odd prime"},
           {"p=318665857834031151167461", "p: must be an odd prime"},
           {"p=2^1277-1 primality=proven", "p: must be an odd prime"},
           {"p=2^16383+1", "p: must be below 2^16383"},
           {"q_exponent=1", "q_exponent: must be at least 2"},
           {"q_exponent=4000000000", "q_exponent: with p of 139 bits"},
           {"q_bits=1", "q_bits: must be from 2 to 16384"},
           {"q_bits=16385", "q_bits: must be from 2 to 16384"},
           {"q_max=1", "q_max: must be at least 2"},
           {"two_adicity=4000000000", "two_adicity: must be at most 16382"},
           {"two_adicity=700", "two_adicity: q is 1 modulo 2^700 p"},
           {"p_bits=40 q_bits=40",
            "q_bits: q is 1 modulo 2p, so it must be at least 1099511627779, "
            "which has 41 bits"},
           {"p=47 q_max=94", "q_max: q is 1 modulo 2p"},
           {"lambda_bound=2 q_exponent=2", "q_exponent: q is 1 modulo 2p"},
           {"rule=paper q_bits=62", "q_bits: q is 1 modulo 2p"},
           {"q_bits=62 two_adicity=40", "q_bits: q is 1 modulo 2^40 p"},
           {"rule=tight q_exponent=2", "rule: no lambda proves the failure"},
           {"rule=tight two_adicity=2", "rule: no lambda proves the failure"},
           {"rule=practical q_bits=10", "rule: no lambda brings the failure"},
           {"rule=paper q_bits=200 k_bits=999 mu=2^-60 d_bits=999 nu=2^-300",
            "rule: no lambda"},
           {"q_bits=62 k_bits=1000000 mu=2^-40", "mu: is missed"},
           {"q_bits=62 d_bits=1000 nu=2^-40", "nu: is missed"},
           {"lift_power=1267", "lift_power: must be at most 1266 for q of 828"},
           {"primality=aks q_bits=33", "primality: aks is too slow"},
           {"certificate=true q_bits=4097", "certificate: q has up to 4097"}}) {
    EXPECT_THAT(RefusalOf(Request(request)), StartsWith(start));
  }
  // One block from q - 1 proves the second, so the limit leaves it alone.
  for (const char* request :
       {"q_bits=4096", "p_bits=20 q_bits=5000 two_adicity=1700"}) {
    EXPECT_TRUE(
        Plan::Create(Request(std::string("certificate=true ") + request)).ok());
  }
  EXPECT_THAT(RefusalOf({.q_max = Integer(1) << 16384}),
              HasSubstr("and below 2^16384"));
  EXPECT_THAT(RefusalOf({.epsilon = NAN}), StartsWith("epsilon: "));
  EXPECT_THAT(RefusalOf({.k_bits = 9, .mu = NAN}), StartsWith("mu: "));
  EXPECT_THAT(RefusalOf({.lambda_bound = -5}), StartsWith("lambda_bound: "));
  EXPECT_THAT(RefusalOf({.rule = Rule::kTight, .p_bits = 9}),
              StartsWith("p_bits: give only one"));
  EXPECT_THAT(RefusalOf({.q_bits = 62, .q_max = 99}),
              StartsWith("q_max: give only one"));
}

TEST(RefusalTest, LeadsToTheRequestThatWasMeant) {
  for (const auto& [request, advice] :
       std::vector<std::pair<std::string, std::string>>{
           {"p=1024", "try order = 1024"},
           {"p=2 q_bits=62", "try order = 2"},
           {"two_adicity=23 q_bits=30", "try order = 2^23 and no two_adicity"},
           {"order=3 two_adicity=4", "try order = 48 and no two_adicity"},
           {"order=3 d_bits=9 nu=0.1", "try no nu and no d_bits"},
           {"order=1", "try q_bits = 62"},
           {"order=2^16 q_bits=19", "try q_bits = 20"},
           {"order=2^4000 q_bits=4001", "try q_bits = 4021"},
           {"order=2^16 q_bits=10", "try q_bits = 17"},
           {"p_bits=2 q_min=24 q_max=28", "try q_bits = 5 and no q_min"},
           {"order=4 q_min=99 q_max=9", "try q_min = 9 and q_max = 99"},
           {"order=2^1277-1 q_bits=1400", "try order = 2^1276"},
           {"order=2^60 q_bits=200 root=least", "try root = first"}}) {
    EXPECT_THAT(RefusalOf(Request(request)), testing::EndsWith(advice));
  }
}

TEST(RefusalTest, AWarningsAdviceBringsFailureDownToEpsilon) {
  for (const char* request :
       {"q_bits=40 two_adicity=17", "p_bits=255 q_bits=256 max_attempts=255",
        "q_bits=10", "p=47 q_max=282",
        "p_bits=30 q_min=2^61 q_max=2^61+2^34"}) {
    Parameters parameters = Request(request);
    const Refusal warning = Plan::Create(parameters)->warning().value();
    for (const auto& [field, value] : warning.changes)
      SetField(field, value, &parameters);
    EXPECT_LE(Plan::Create(parameters)->bounds().failure.at_most, 0x1p-40)
        << request;
    EXPECT_FALSE(Plan::Create(parameters)->warning());
  }
  EXPECT_THAT(
      Describe(*Plan::Create(Request("q_bits=40 two_adicity=17"))->warning()),
      testing::EndsWith("try order = 2^17 and no two_adicity"));
}

// The command words its own complaints from the table, so the two must agree.
TEST(RefusalTest, TheTableHasThePlannersLimits) {
  for (const auto& field : ParameterFields()) {
    Parameters parameters;
    SetField(field.name, field.example, &parameters);
    if (field.kind != FieldKind::kCount || field.most >= UINT32_MAX) continue;
    const std::string text = absl::StrCat(field.name, "=", field.most + 1);
    const std::string message = RefusalOf(Request(text));
    if (field.name == std::string("q_exponent")) continue;  // It depends on p.
    EXPECT_THAT(message, HasSubstr(absl::StrCat(" ", field.most))) << text;
  }
}

TEST(RefusalTest, PointsToTheSettingBehindALimit) {
  const PlanLimits limits = {.q = {2048, "--max-q"},
                             .aprcl = {256, "--max-aprcl"},
                             .lift = {4096, "--max-lift"}};
  for (const auto& [request, setting] :
       std::vector<std::pair<std::string, std::string>>{
           {"q_bits=2049", "2048 bits (--max-q)"},
           {"epsilon=2^-200", "2048 bits (--max-q)"},
           {"primality=proven", "256 bits (--max-aprcl)"},
           {"primality=proven q_bits=514", "256 bits (--max-aprcl)"},
           {"q_bits=64 lift_power=65", "4096 bits (--max-lift)"}}) {
    EXPECT_THAT(RefusalOf(Request(request), limits), HasSubstr(setting));
  }
  // In the last, the root proves q, and only p needs a proof.
  for (const char* request :
       {"q_bits=2048", "p_bits=513 q_exponent=4", "q_bits=64 lift_power=64",
        "primality=proven q_bits=512"}) {
    EXPECT_TRUE(Plan::Create(Request(request), limits).ok()) << request;
  }
}

TEST(RefusalTest, AdviceWorksHoweverManyFieldsAreWrong) {
  const std::vector<std::vector<std::string>> choices = {
      {"epsilon=1", "epsilon=1/2", "epsilon=2^-300"},
      {"rule=paper", "rule=tight", "rule=practical", "p_bits=2", "p_bits=64",
       "p_bits=9000", "p=3", "p=561", "p=2^89-1", "lambda_bound=1",
       "lambda_bound=1e30", "order=1", "order=0", "order=2^16", "order=30030",
       "order=2^800"},
      {"q_exponent=0", "q_exponent=2", "q_exponent=900", "q_bits=3",
       "q_bits=62", "q_bits=700", "q_bits=16384", "q_max=0", "q_max=1e9",
       "q_min=1e9 q_max=1000", "q_min=24 q_max=28", "q_min=2^70"},
      {"k_bits=2^64-1 mu=2^-500", "k_bits=1000 mu=0.01", "mu=2"},
      {"d_bits=2^64-1 nu=2^-500", "d_bits=1000 nu=0.01", "nu=0.1"},
      {"two_adicity=30", "two_adicity=900", "two_adicity=16382"},
      {"max_attempts=255", "max_attempts=0"},
      {"primality=proven", "primality=aks"},
      {"lift_power=3", "lift_power=4000000000"},
      {"certificate=true"}};
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 600; ++trial) {
    std::string text;
    for (const std::vector<std::string>& choice : choices) {
      if (random() % 2) text += choice[random() % choice.size()] + " ";
    }
    SCOPED_TRACE(text);
    PlanLimits limits;
    if (trial % 2 == 0) limits = {{16U << random() % 8}, {128}, {4096}};
    if (Plan::Create(Request(text), limits).ok()) continue;
    RefusalOf(Request(text), limits);
    ++refused;
  }
  EXPECT_GT(refused, 300);
}

}  // namespace
}  // namespace primeap
