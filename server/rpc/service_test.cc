// Bad input, and input past the limits, against a real process.

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

TEST(BadInputTest, IsRefusedByTheNameOfItsField) {
  const ServerProcess server;
  const Connection connection(server.address());
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"epsilon", "parameters { epsilon: 0 }"},
      {"epsilon", "parameters { epsilon: 1 }"},
      {"epsilon", "parameters { epsilon: -1 }"},
      {"epsilon", "parameters { epsilon: nan }"},
      {"rule", "parameters { rule: 77 }"},
      {"primality", "parameters { primality: -3 }"},
      {"lambda_bound", "parameters { lambda_bound: '' }"},
      {"lambda_bound", "parameters { lambda_bound: '1' }"},
      {"lambda_bound", "parameters { lambda_bound: '-5' }"},
      {"lambda_bound", "parameters { lambda_bound: '12x' }"},
      {"lambda_bound", "parameters { lambda_bound: '2^99999999999' }"},
      {"p", "parameters { p: '561' q_bits: 62 }"},
      {"p", absl::StrCat("parameters { p: '", std::string(500000, '7'), "' }")},
      {"p_bits", "parameters { p_bits: 0 }"},
      {"q_bits", "parameters { p_bits: 40 q_bits: 40 }"},
      {"q_bits", "parameters { q_bits: 4294967295 }"},
      {"q_max", "parameters { q_max: 'many' }"},
      {"max_attempts", "parameters { max_attempts: 256 }"},
      {"mu", "parameters { mu: 0.1 }"},
      {"nu", "parameters { nu: 0.1 }"},
      {"composite_probability", "parameters { composite_probability: 0 }"},
      {"lift_power", "parameters { lift_power: 4294967295 }"},
      {"certificate", "parameters { certificate: true q_bits: 4097 }"},
      {"seed", absl::StrCat("seed: '", std::string(257, 's'), "'")},
      {"first_index", "first_index: 9223372036854775808"},
      {"count", "first_index: 5 count: 18446744073709551615"},
  };
  for (const auto& [field, request] : cases) {
    SCOPED_TRACE(request.substr(0, 80));
    const grpc::Status status = connection.Generate(Text(request)).status;
    ExpectError(status, grpc::INVALID_ARGUMENT);
    EXPECT_THAT(status.error_message(), testing::StartsWith(field + ": "));
    EXPECT_LT(status.error_message().size(), 400);
    EXPECT_EQ(Stream(connection, Text(request)).ReadToEnd().error_message(),
              status.error_message());
  }
}

TEST(BadInputTest, ASeedThatIsNotUtf8IsRefused) {
  const ServerProcess server;
  ExpectError(
      Connection(server.address()).Generate(Text(R"(seed: '\377')")).status,
      grpc::INVALID_ARGUMENT, "UTF-8");
}

TEST(BadInputTest, NumbersAreReadAsPeopleTypeThem) {
  const ServerProcess server;
  const Connection connection(server.address());
  for (const std::string lambda : {"2^40", "2**40", "0x10000000000",
                                   "1_099_511_627_776", "01099511627776"}) {
    const Text request("parameters { lambda_bound: '" + lambda + "' }");
    EXPECT_EQ(connection.ComputePlan(request)->plan().p_min(), "1099511627777");
  }
}

TEST(LimitsTest, TheLargestReplyFitsADefaultClient) {
  const ServerProcess server;
  const Connection connection(server.address());
  for (const std::string parameters :
       {"p_bits: 31 q_bits: 62", "p: '47' q_max: '282'",
        "p_bits: 31 q_bits: 80 two_adicity: 3 lift_power: 40",
        "p_bits: 31 q_bits: 80 certificate: true"}) {
    SCOPED_TRACE(parameters);
    const std::string request =
        "first_index: 9000000000000000000 parameters { " + parameters + " } ";
    const grpc::Status refusal =
        connection.Generate(Text(request + "count: 1000000")).status;
    ExpectError(refusal, grpc::INVALID_ARGUMENT, "GenerateStream");
    const std::string advice = refusal.error_message();
    const int most = std::stoi(advice.substr(advice.find("limit of ") + 9));

    const auto reply =
        connection.Generate(Text(absl::StrCat(request, "count: ", most)));
    EXPECT_EQ(reply->results_size(), most) << reply.status.error_message();
    EXPECT_GT(reply->ByteSizeLong(), 1 << 20);
  }
}

TEST(LimitsTest, AUnaryCallRunsOutOfTimeButAStreamDoesNot) {
  const ServerProcess server({}, {"PRIMEAP_MAX_UNARY_SECONDS=0.02"});
  const Connection connection(server.address());
  ExpectError(
      connection.Generate(Text("parameters { q_bits: 4096 } count: 500"))
          .status,
      grpc::DEADLINE_EXCEEDED, "--max-unary-seconds");
  EXPECT_TRUE(Stream(connection, Text("count: 300")).ReadToEnd().ok());
}

}  // namespace
}  // namespace primeap::server
