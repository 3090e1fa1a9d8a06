// Generate and GenerateStream, over a socket, against a real process.

#include <google/protobuf/util/json_util.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <thread>
#include <tuple>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"
#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

using nlohmann::json;

std::vector<json> ReadCases(const std::string& name) {
  std::ifstream file(PRIMEAP_TESTDATA "/" + name);
  std::vector<json> cases;
  for (std::string line; std::getline(file, line);) {
    cases.push_back(json::parse(line));
  }
  EXPECT_GE(cases.size(), 15);
  return cases;
}

v1::GenerateRequest RequestOf(const json& test_case) {
  json parameters = test_case["parameters"];
  if (parameters.contains("rule")) {
    parameters["rule"] =
        "RULE_" + absl::AsciiStrToUpper(parameters["rule"].get<std::string>());
  }
  v1::GenerateRequest request;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(
                  parameters.dump(), request.mutable_parameters())
                  .ok());
  return request;
}

json ToJson(const v1::Draws& draws) {
  return {draws.p(), draws.q(), draws.omega()};
}

// As the cases write a result.
json ToJson(const v1::Result& result) {
  json fields = {{"index", result.index()},
                 {"draws_of_last_attempt", ToJson(result.draws())}};
  if (result.has_failure()) {
    EXPECT_NE(result.failure().advice(), "");
    fields["failed_step"] =
        absl::AsciiStrToLower(v1::Step_Name(result.failure().step()).substr(5));
  } else {
    fields["p"] = result.triple().p();
    fields["q"] = result.triple().q();
    fields["omega"] = result.triple().omega();
  }
  return fields;
}

template <typename Response>
std::vector<std::string> ResultsOf(const Response& response) {
  std::vector<std::string> results;
  for (const v1::Result& result : response.results()) {
    results.push_back(result.SerializeAsString());
  }
  return results;
}

std::vector<std::string> ResultsOf(const Reply<v1::GenerateResponse>& reply) {
  return ResultsOf(reply.response);
}

class CasesTest : public testing::TestWithParam<std::tuple<std::string, int>> {
 protected:
  void SetUp() override {
    const auto& [kernel, threads] = GetParam();
    const absl::Status usable = CheckKernel(*ParseKernel(kernel));
    if (!usable.ok()) GTEST_SKIP() << usable;
    server_.emplace(std::vector<std::string>{"--kernel", kernel, "--threads",
                                             std::to_string(threads)});
    connection_.emplace(server_->address());
  }

  std::optional<ServerProcess> server_;
  std::optional<Connection> connection_;
};

TEST_P(CasesTest, BothRpcsGiveStreamFormat1) {
  for (const json& test_case : ReadCases("stream-format-1.jsonl")) {
    const json& expected = test_case["results"];
    v1::GenerateRequest request = RequestOf(test_case);
    request.set_seed(test_case["seed"].get<std::string>());
    request.set_first_index(expected[0]["index"].get<uint64_t>());
    request.set_count(expected.size());
    const Text text(request);
    SCOPED_TRACE(text.text);

    const auto reply = connection_->Generate(text);
    json results = json::array();
    for (const v1::Result& result : reply->results()) {
      results.push_back(ToJson(result));
    }
    EXPECT_EQ(results, expected) << reply.status.error_message();
    EXPECT_EQ(reply->seed(), request.seed());

    Stream stream(*connection_, text);
    EXPECT_EQ(stream.received.seed(), request.seed());
    EXPECT_EQ(stream.received.plan().DebugString(),
              reply->plan().DebugString());
    EXPECT_TRUE(stream.ReadToEnd().ok());
    EXPECT_EQ(ResultsOf(stream.received), ResultsOf(reply));
  }
}

TEST_P(CasesTest, ComputePlanGivesTheRangesAndBounds) {
  for (const json& expected : ReadCases("plans.jsonl")) {
    const Text text(RequestOf(expected));
    SCOPED_TRACE(text.text);
    const v1::Plan plan = connection_->ComputePlan(text)->plan();
    EXPECT_EQ(plan.p_min(), expected["p_min"].get<std::string>());
    EXPECT_EQ(plan.p_max(), expected["p_max"].get<std::string>());
    EXPECT_EQ(plan.q_min(), expected["q_min"].get<std::string>());
    EXPECT_EQ(plan.q_max(), expected["q_max"].get<std::string>());
    EXPECT_EQ(ToJson(plan.budget()), expected["budget"]);
    EXPECT_EQ(plan.stream_format(), 1);
    EXPECT_EQ(v1::Basis_Name(plan.failure().basis()),
              "BASIS_" + absl::AsciiStrToUpper(
                             expected["failure_basis"].get<std::string>()));
    for (const auto& [name, bound] :
         {std::pair{"failure", plan.failure()},
          {"q_divides", plan.q_divides()},
          {"p_divides", plan.p_divides()},
          {"q_divides_given_p", plan.q_divides_given_p()},
          {"same_q", plan.same_q()}}) {
      const double value = expected.value(name, 0.0);
      EXPECT_NEAR(bound.at_most(), value, 1e-9 * value) << name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Kernels, CasesTest,
                         testing::Combine(testing::Values("portable", "avx2",
                                                          "avx512", "ifma"),
                                          testing::Values(1, 3)),
                         [](const auto& info) {
                           return absl::StrCat(std::get<0>(info.param), "_",
                                               std::get<1>(info.param));
                         });

class GenerationTest : public testing::Test {
 protected:
  ServerProcess server_{{"--threads", "3"}};
  Connection connection_{server_.address()};
};

TEST_F(GenerationTest, AnEmptyRequestGivesOneTripleThatItsSeedReplays) {
  const auto first = connection_.Generate(Text(""));
  ASSERT_EQ(first->results_size(), 1) << first.status.error_message();
  EXPECT_THAT(first->seed(), testing::MatchesRegex("[0-9a-f]{64}"));
  EXPECT_TRUE(first->plan().theorem1_applies());
  EXPECT_EQ(first->results(0).triple().p_evidence(), v1::EVIDENCE_MILLER_RABIN);
  EXPECT_EQ(first->results(0).triple().q_evidence(), v1::EVIDENCE_ROOT_WITNESS);

  const auto replay =
      connection_.Generate(Text("seed: '" + first->seed() + "'"));
  EXPECT_EQ(ResultsOf(replay), ResultsOf(first));
  EXPECT_NE(connection_.Generate(Text(""))->seed(), first->seed());
}

TEST_F(GenerationTest, RetriesShrinkTheReportedFailureButNotTheBias) {
  const v1::Plan once = connection_.ComputePlan(Text(""))->plan();
  const v1::Plan twice =
      connection_.ComputePlan(Text("parameters { max_attempts: 2 }"))->plan();
  EXPECT_LT(twice.failure().at_most(), once.failure().at_most());
  EXPECT_EQ(twice.p_bias().at_most(), once.p_bias().at_most());
}

TEST(ReplyLimitTest, IsTheCountThatItsRefusalNames) {
  const ServerProcess server({"--max-reply-bytes", "9000"});
  const Connection connection(server.address());
  int count = 1;
  grpc::Status status;
  for (; status.ok() && count < 1000; ++count) {
    const auto reply =
        connection.Generate(Text(absl::StrCat("count: ", count)));
    EXPECT_LE(reply->ByteSizeLong(), 9000);
    status = reply.status;
  }
  ExpectError(status, grpc::INVALID_ARGUMENT,
              absl::StrCat(" ", count - 2, " "));
}

TEST_F(GenerationTest, SixteenCallersGetWhatTheyWouldGetAlone) {
  const auto ask = [&](int caller) {
    return ResultsOf(Connection(server_.address())
                         .Generate(Text(absl::StrCat(
                             "parameters { q_bits: ", 60 + 20 * caller,
                             " } count: 60 seed: '", caller, "'"))));
  };
  std::vector<std::vector<std::string>> together(16);
  {
    std::vector<std::jthread> callers;
    callers.reserve(16);
    for (int i = 0; i < 16; ++i) {
      callers.emplace_back([&, i] { together[i] = ask(i); });
    }
  }
  for (int i = 0; i < 16; ++i) {
    EXPECT_EQ(together[i].size(), 60);
    EXPECT_EQ(together[i], ask(i));
  }
}

TEST_F(GenerationTest, TwoHalvesMakeTheWhole) {
  const auto ask = [&](const std::string& indexes) {
    return ResultsOf(connection_.Generate(Text("seed: 's' " + indexes)));
  };
  std::vector<std::string> halves = ask("count: 50");
  for (const std::string& result : ask("first_index: 50 count: 50")) {
    halves.push_back(result);
  }
  EXPECT_EQ(halves.size(), 100);
  EXPECT_EQ(halves, ask("count: 100"));
}

// Chunks reuse one message, so nothing of an earlier result may stay in it.
TEST_F(GenerationTest, ALongStreamWithFailsEqualsManySmallReplies) {
  const std::string request =
      "parameters { p_bits: 10 q_bits: 14 lift_power: 2 } seed: 's' ";
  Stream stream(connection_, Text(request + "count: 9000"));
  EXPECT_TRUE(stream.ReadToEnd().ok());
  EXPECT_THAT(stream.received.results(), testing::Contains(testing::Property(
                                             &v1::Result::has_failure, true)));
  v1::GenerateResponse joined;
  for (int first = 0; first < 9000; first += 100) {
    joined.MergeFrom(connection_
                         .Generate(Text(absl::StrCat(
                             request, "count: 100 first_index: ", first)))
                         .response);
  }
  EXPECT_TRUE(ResultsOf(stream.received) == ResultsOf(joined));
  EXPECT_TRUE(ResultsOf(connection_.Generate(Text(request + "count: 9000"))) ==
              ResultsOf(joined));
}

TEST_F(GenerationTest, TheLastIndexWorks) {
  const auto reply = connection_.Generate(
      Text(absl::StrCat(kWordSize, "first_index: ", INT64_MAX)));
  ASSERT_EQ(reply->results_size(), 1);
  EXPECT_EQ(reply->results(0).index(), INT64_MAX);
}

TEST_F(GenerationTest, ExtrasComeOnlyWhenAskedFor) {
  const auto ask = [&](const std::string& extras) {
    const auto reply = connection_.Generate(
        Text("parameters { p_bits: 40 q_bits: 100 " + extras + " }"));
    return reply->results().at(0).triple();
  };
  const v1::Triple plain = ask("");
  EXPECT_FALSE(plain.has_two_adic_root() || plain.has_lifted_omega() ||
               plain.has_certificate());

  const v1::Triple full = ask("two_adicity: 5 lift_power: 3 certificate: true");
  const Integer q(full.q()), omega(full.omega());
  const Integer root_to_the_16th = powm(Integer(full.two_adic_root()), 16, q);
  EXPECT_EQ(root_to_the_16th + 1, q);
  const Integer lifted = powm(omega, Integer(q * q), Integer(q * q * q));
  EXPECT_EQ(full.lifted_omega(), lifted.str());
  EXPECT_THAT(full.certificate(), HasSubstr("Proof for:\nN " + full.q()));
}

TEST_F(GenerationTest, ProofsChangeTheEvidenceAndNotTheTriple) {
  for (const auto& [sizes, mode, evidence] :
       {std::tuple{"p_bits: 170 q_bits: 520", "PROVEN", v1::EVIDENCE_ECPP},
        {"p_bits: 8 q_bits: 14", "AKS", v1::EVIDENCE_AKS}}) {
    const std::string request = absl::StrCat("seed: 's' parameters { ", sizes);
    const auto probable = connection_.Generate(Text(request + "}"));
    const auto proven = connection_.Generate(
        Text(absl::StrCat(request, " primality: PRIMALITY_", mode, "}")));
    const v1::Triple& triple = proven->results().at(0).triple();
    EXPECT_EQ(triple.omega(), probable->results().at(0).triple().omega());
    EXPECT_EQ(triple.p_evidence(), evidence);
    EXPECT_EQ(triple.q_evidence(), evidence);
    EXPECT_EQ(proven->plan().composite().at_most(), 0);
  }
}

}  // namespace
}  // namespace primeap::server
