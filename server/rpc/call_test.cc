// Callers that stall, hoard or flood, against a real process.

#include <list>
#include <set>

#include "absl/strings/str_cat.h"
#include "server/testing/expectations.h"
#include "server/testing/raw_call.h"

namespace primeap::server {
namespace {

bool ServesAWordSizeCall(const WatchedServer& server) {
  return server.connection.Generate(Text(kWordSize)).status.ok();
}

TEST(StalledCallTest, SilentCallsAreCountedHoldNoThreadAndMakeWay) {
  const WatchedServer server({"--min-stall-seconds", "0.2", "--max-queue", "15",
                              "--max-request-seconds", "0"});
  std::list<RawCall> silent;
  // Calls that are sent together may be admitted in any order.
  silent.emplace_back(server.connection, "Verify");
  EXPECT_TRUE(Reports(server, "primeap_open_calls 1"));
  while (silent.size() < 512) silent.emplace_back(server.connection, "Verify");
  EXPECT_TRUE(Reports(server, "primeap_open_calls 512"));
  EXPECT_LT(server.ProcessStatus("Threads"), 50);
  EXPECT_EQ(server.connection.Check(), HealthResponse::SERVING);

  EXPECT_TRUE(Eventually([&] { return ServesAWordSizeCall(server); }));
  ExpectError(silent.front().Finish(), grpc::UNAVAILABLE, "did not arrive");
  // No other lost its place, and one that is merely late is still served.
  EXPECT_TRUE(Reports(server, "primeap_open_calls 511"));
  silent.back().Send(grpc::Slice(std::string()));
  EXPECT_TRUE(silent.back().Finish().ok());

  silent.clear();
  EXPECT_TRUE(Reports(
      server, R"(primeap_calls_total{code="CANCELLED",method="Verify"} 510)"));
}

TEST(StalledCallTest, IdleCallersOfReflectionShutOutNobodyElse) {
  const WatchedServer server({"--max-calls", "1"});
  std::list<RawCall> idle;
  while (idle.size() < 100) {
    idle.emplace_back(
        server.connection,
        "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo");
  }
  EXPECT_TRUE(ServesAWordSizeCall(server));
  EXPECT_EQ(server.connection.Check(), HealthResponse::SERVING);
  EXPECT_LT(server.ProcessStatus("Threads"), 50);
}

TEST(StalledCallTest, AStreamKeepsItsPlaceWhileThereIsRoom) {
  const WatchedServer server({"--min-stall-seconds", "0", "--max-calls", "2",
                              "--max-unary-seconds", "0.2"});
  Stream unread(server.connection,
                Text(absl::StrCat(kWordSize, "count: 50000")));
  EXPECT_TRUE(Reports(server, "primeap_busy_workers 0"));
  // By the end of this, the stream has been looked at past the unary limit.
  ExpectError(RawCall(server.connection, "Verify").Finish(),
              grpc::DEADLINE_EXCEEDED);
  EXPECT_TRUE(Eventually([&] { return ServesAWordSizeCall(server); }));
  EXPECT_TRUE(unread.ReadToEnd().ok());
  EXPECT_EQ(unread.received.results_size(), 50000);
}

TEST(StalledCallTest, WhatAStreamHoldsIsCountedAndBoundedAtAnyThreads) {
  const WatchedServer server({"--threads", "64"});
  const Stream unread(server.connection, Text(kEndlessOutput));
  const int made = TriplesOnceStill(server);
  // A triple is three words, and the reader's window takes under 2,000.
  const double held = Metric(server, "primeap_buffered_bytes");
  EXPECT_GT(held, 24 * (made - 2000));
  EXPECT_LE(held, 2 << 20);
}

TEST(HoardingTest, TheLargestRepliesLeaveRoomForOthers) {
  const WatchedServer server;
  const std::string parameters = "parameters { p_bits: 256 q_bits: 2048 } ";
  const std::string advice =
      server.connection.Generate(Text(parameters + "count: 1000000"))
          .status.error_message();
  const int most = std::stoi(advice.substr(advice.find("limit of ") + 9));
  std::list<RawCall> large;
  while (large.size() < 12) {
    large.emplace_back(server.connection, "Generate",
                       Text(absl::StrCat(parameters, "count: ", most)));
  }
  EXPECT_TRUE(HasEnded(server, "Generate", "RESOURCE_EXHAUSTED"));
  EXPECT_TRUE(ServesAWordSizeCall(server));
  ExpectError(
      server.connection.Generate(Text(absl::StrCat(kWordSize, "count: 2000")))
          .status,
      grpc::OK);
}

TEST(HoardingTest, AVerifyOfHugePowersLeavesRoomForOthers) {
  const WatchedServer server;
  std::string triples;
  for (int i = 0; i < 7000; ++i) {
    triples += "triples { p: '2^9689-1' q: '2^16000+1' omega: '2^15000' } ";
  }
  const RawCall large(server.connection, "Verify", Text(triples));
  EXPECT_TRUE(Eventually(
      [&] { return Metric(server, "primeap_buffered_bytes") > 1 << 20; }));
  EXPECT_TRUE(ServesAWordSizeCall(server));
  ExpectError(server.connection.Generate(Text("count: 3")).status, grpc::OK);
}

TEST(HoardingTest, EndlessWorkInEveryPlaceShutsOutOnlyLongCalls) {
  const WatchedServer server({"--max-calls", "16"});
  std::list<Stream> endless;
  while (endless.size() < 16) {
    endless.emplace_back(server.connection, Text(kEndlessWork));
  }
  EXPECT_TRUE(Eventually([&] { return ServesAWordSizeCall(server); }));
  ExpectError(
      server.connection.Generate(Text("parameters { q_bits: 128 }")).status,
      grpc::OK);
  ExpectError(Stream(server.connection, Text(kEndlessWork)).ReadToEnd(),
              grpc::RESOURCE_EXHAUSTED, "--max-calls");
}

TEST(PushbackTest, ComesWithEveryBusyRefusalInTheFormThatGrpcRetries) {
  const WatchedServer server({"--max-calls", "1"});
  const Stream open(server.connection, Text(kEndlessWork));
  RawCall refused(server.connection, "Generate", Text(kWordSize));
  ExpectError(refused.Finish(), grpc::RESOURCE_EXHAUSTED);
  EXPECT_GE(std::stoi(refused.Trailer("grpc-retry-pushback-ms")), 50);

  // Without the pushback, this policy would wait far past the deadline.
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetServiceConfigJSON(R"({"methodConfig": [{"name": [{}],
      "retryPolicy": {"maxAttempts": 3, "initialBackoff": "1000000s",
                      "maxBackoff": "1000000s", "backoffMultiplier": 1,
                      "retryableStatusCodes": ["RESOURCE_EXHAUSTED"]}}]})");
  BoundedContext context(std::chrono::seconds(20));
  v1::ComputePlanResponse response;
  ExpectError(
      v1::TripleService::NewStub(
          grpc::CreateCustomChannel(
              server.address(), grpc::InsecureChannelCredentials(), arguments))
          ->ComputePlan(&context, {}, &response),
      grpc::RESOURCE_EXHAUSTED);
  EXPECT_THAT(Scrape(server),
              HasSubstr("\"RESOURCE_EXHAUSTED\",method=\"ComputePlan\"} 3\n"));
}

TEST(PushbackTest, SpreadsTheReturnOfAFlood) {
  const WatchedServer server(
      {"--max-calls", "1", "--min-stall-seconds", "1000"});
  const Stream open(server.connection, Text(kEndlessWork));
  std::list<RawCall> flood;
  while (flood.size() < 1024) flood.emplace_back(server.connection, "Verify");
  std::set<int> pauses;
  for (RawCall& call : flood) {
    ASSERT_EQ(call.Finish().error_code(), grpc::RESOURCE_EXHAUSTED);
    pauses.insert(std::stoi(call.Trailer("grpc-retry-pushback-ms")));
  }
  EXPECT_GT(pauses.size(), 50);
  EXPECT_GE(*pauses.begin(), 50);
  EXPECT_LE(*pauses.rbegin(), 150);
}

TEST(PingTest, ACallerThatPingsTooOftenIsCutOffAsTheManualSays) {
  const ServerProcess server;
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 50);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  Connection connection(server.address());
  connection.channel = grpc::CreateCustomChannel(
      server.address(), grpc::InsecureChannelCredentials(), arguments);
  const grpc::Status status = RawCall(connection, "Verify").Finish();
  EXPECT_EQ(status.error_code(), grpc::UNAVAILABLE);
  EXPECT_THAT(status.error_message(), testing::Not(HasSubstr("--max")));
  EXPECT_THAT(ReadWholeFile(PRIMEAP_SOURCE "/docs/clients.md"),
              HasSubstr("too many pings"));
}

}  // namespace
}  // namespace primeap::server
