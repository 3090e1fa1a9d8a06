// The metrics and the log of a real process.

#include <csignal>
#include <nlohmann/json.hpp>
#include <sstream>

#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

void MakeSomeCalls(const ServerProcess& server) {
  const Connection connection(server.address());
  connection.Generate(Text("parameters { q_bits: 62 } seed: 'hush' count: 5"));
  Stream(connection, Text("parameters { p: '47' q_max: '282' } count: 2"))
      .ReadToEnd();
  connection.ComputePlan(Text(R"(parameters { p: '"}\n\033[2J{"forged":' })"));
  connection.Verify(Text(""));
  connection.Generate(Text("seed: 'hush" + std::string(300, '!') + "'"));
}

TEST(MetricsTest, CountCallsAndResults) {
  const ServerProcess server({"--metrics-listen", "127.0.0.1:0", "--threads",
                              "3", "--kernel", "portable"});
  MakeSomeCalls(server);
  const std::string metrics = Scrape(server);
  for (const char* line :
       {"primeap_calls_total{code=\"OK\",method=\"Generate\"} 1\n",
        "primeap_calls_total{code=\"OK\",method=\"Verify\"} 1\n",
        "{code=\"INVALID_ARGUMENT\",method=\"ComputePlan\"} 1\n",
        "primeap_call_duration_seconds_count{method=\"Generate\"} 2\n",
        "primeap_triples_total 5\n", "primeap_fails_total 2\n",
        "primeap_workers 3\n", "primeap_busy_workers 0\n",
        "primeap_queue_depth 0\n", "primeap_buffered_bytes 0\n",
        "primeap_build_info{kernel=\"portable\","}) {
    EXPECT_THAT(metrics, HasSubstr(line));
  }
}

TEST(MetricsTest, AreServedAtTheirPathAlone) {
  const ServerProcess server({"--metrics-listen", "127.0.0.1:0"});
  for (const auto& [line, status] : {std::pair{"GET /metrics?a=b", "200"},
                                     {"HEAD /metrics", "200"},
                                     {"GET /metrics2", "404"},
                                     {"POST /metrics", "404"},
                                     {"", "404"}}) {
    const Socket caller(server.Announced("metrics"));
    caller.Send(line + std::string(" HTTP/1.1\r\nHost: a\r\n\r\n"));
    EXPECT_THAT(caller.Receive(),
                testing::StartsWith(std::string("HTTP/1.1 ") + status))
        << line;
  }
  EXPECT_EQ(Metric(server, "exposer_scrapes_total"), 2);
}

TEST(MetricsTest, PassPromtool) {
  if (!IsInstalled("promtool")) GTEST_SKIP() << "no promtool";
  const ServerProcess server({"--metrics-listen", "127.0.0.1:0"});
  MakeSomeCalls(server);
  const ScratchDirectory directory;
  Process promtool({"sh", "-c", "promtool check metrics <\"$0\"",
                    directory.Write("metrics", Scrape(server))});
  EXPECT_EQ(promtool.Wait(), 0) << promtool.Output();
}

TEST(LogTest, IsJsonLinesWithNoSeedAndNoRawText) {
  ServerProcess server({"--log-level", "debug"});
  MakeSomeCalls(server);
  server.Signal(SIGTERM);
  ASSERT_EQ(server.Wait(), 0);
  const std::string log = server.Output();
  EXPECT_THAT(log, testing::Not(HasSubstr("hush")));
  EXPECT_THAT(log, HasSubstr("forged"));

  std::vector<std::string> events;
  std::istringstream lines(log);
  for (std::string line; std::getline(lines, line);) {
    const nlohmann::json entry = nlohmann::json::parse(line);
    EXPECT_FALSE(entry.contains("forged"));
    events.push_back(entry.at("event").get<std::string>());
  }
  std::erase(events, "grpc");
  EXPECT_THAT(events,
              testing::ElementsAre("serving", "call", "call", "call", "call",
                                   "call", "draining", "stopped"));
}

TEST(LogTest, HasNoLineForACallByDefault) {
  const ServerProcess server;
  const std::string at_start = server.Output();
  MakeSomeCalls(server);
  EXPECT_EQ(server.Output(), at_start);
}

}  // namespace
}  // namespace primeap::server
