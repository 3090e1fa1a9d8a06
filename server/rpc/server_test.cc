// The server in this process, and a real process under load. How fast it is
// there is for server/bench to say.

#include "server/rpc/server.h"

#include <list>
#include <thread>

#include "absl/strings/str_cat.h"
#include "server/testing/expectations.h"
#include "server/testing/raw_call.h"

namespace primeap::server {
namespace {

TEST(EmbeddedServerTest, ServesItsOwnProcessWithoutTheSharedCaps) {
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  const auto server = Server::Start({.limits = Limits::Embedded()});
  ASSERT_TRUE(server.ok()) << server.status();
  BoundedContext context;
  v1::ComputePlanResponse response;
  const Text request("parameters { q_max: '" +
                     std::string(Limits().max_digits, '0') + "1000' }");
  EXPECT_TRUE(v1::TripleService::NewStub((*server)->InProcessChannel())
                  ->ComputePlan(&context, request.As<v1::ComputePlanRequest>(),
                                &response)
                  .ok());
  EXPECT_EQ(Server::Start({.threads = -1}).status().code(),
            absl::StatusCode::kInvalidArgument);
}

TEST(UnderLoadTest, ShortCallsAndHealthChecksPassEndlessWork) {
  const WatchedServer server;
  std::list<Stream> endless;
  for (int i = 0; i < 6; ++i) {
    endless.emplace_back(server.connection, Text(kEndlessWork));
  }
  EXPECT_TRUE(Reports(server, "primeap_queue_depth 4"));
  for (int i = 0; i < 20; ++i) {
    EXPECT_EQ(server.connection.Generate(Text(kWordSize))->results_size(), 1);
    EXPECT_EQ(server.connection.Check(), HealthResponse::SERVING);
  }
}

TEST(UnderLoadTest, OneRequestTakesAllWorkersUntilItIsCancelled) {
  const WatchedServer server;
  Stream stream(
      server.connection,
      Text("parameters { p_bits: 256 q_bits: 16384 } count: 2 seed: 's'"));
  EXPECT_TRUE(Reports(server, "primeap_busy_workers 2"));
  stream.context.TryCancel();
  EXPECT_TRUE(Reports(
      server,
      R"(primeap_calls_total{code="CANCELLED",method="GenerateStream"} 1)"));
  EXPECT_TRUE(Reports(server, "primeap_busy_workers 0"));
}

TEST(UnderLoadTest, ASearchForSafePrimesTakesTurnsAndCanBeCancelled) {
  // Either takes many minutes.
  for (const auto& [method, request] :
       {std::pair{"Generate",
                  "parameters { safe: true q_bits: 8192 } seed: 's'"},
        {"ListPrimes", "safe: true q_bits: 8192 count: 1"}}) {
    const WatchedServer server({"--threads", "1"});
    RawCall search(server.connection, method, Text(request));
    ASSERT_TRUE(Reports(server, "primeap_busy_workers 1"));
    // This is large, and so needs many turns on the one worker.
    EXPECT_EQ(server.connection.Generate(Text("count: 100"))->results_size(),
              100);
    EXPECT_TRUE(Reports(server, "primeap_open_calls 1"));
    search.Cancel();
    EXPECT_TRUE(HasEnded(server, method, "CANCELLED"));
    EXPECT_TRUE(Reports(server, "primeap_busy_workers 0"));
  }
}

TEST(UnderLoadTest, WorkStopsAtItsDeadline) {
  const WatchedServer server;
  // The second is stopped while its fixed p is tested.
  for (const char* request :
       {kEndlessWork,
        "parameters { p: '2^9689-1' q_bits: 9800 composite_probability: "
        "1e-300 }"}) {
    ExpectError(
        Stream(server.connection, Text(request), std::chrono::milliseconds(200))
            .ReadToEnd(),
        grpc::DEADLINE_EXCEEDED);
    EXPECT_TRUE(Reports(server, "primeap_open_calls 0"));
  }
}

TEST(UnderLoadTest, AStalledReaderHoldsNoWorkerAndCanGoOn) {
  const WatchedServer server;
  Stream stalled(server.connection, Text(kEndlessOutput));
  ASSERT_TRUE(stalled.Read());
  const int made = TriplesOnceStill(server);
  EXPECT_TRUE(Reports(server, "primeap_busy_workers 0"));
  EXPECT_LT(made, 200000);

  while (stalled.received.results_size() <= made) ASSERT_TRUE(stalled.Read());
  EXPECT_EQ(stalled.received.results(made).index(), made);
}

TEST(UnderLoadTest, AFullServerRefusesCallsButStaysHealthy) {
  for (const auto& [flag, value] :
       {std::pair{"--max-calls", "2"}, {"--max-queue", "0"}}) {
    const WatchedServer server({flag, value});
    {
      const Text one_worker(
          "parameters { p_bits: 256 q_bits: 16384 } seed: 's'");
      const Stream first(server.connection, one_worker);
      const Stream second(server.connection, one_worker);
      ASSERT_TRUE(Reports(server, "primeap_busy_workers 2"));
      ExpectError(server.connection.Generate(Text(kWordSize)).status,
                  grpc::RESOURCE_EXHAUSTED, flag);
      EXPECT_EQ(server.connection.Check("liveness"), HealthResponse::SERVING);
      EXPECT_EQ(server.connection.Check(), HealthResponse::SERVING);
    }
    EXPECT_TRUE(Reports(server, "primeap_open_calls 0"));
    EXPECT_TRUE(server.connection.Generate(Text(kWordSize)).status.ok());
  }
}

TEST(UnderLoadTest, LargeRepliesShareOneBudget) {
  const WatchedServer server({"--max-buffered-bytes", "100000"});
  const Stream open(server.connection, Text(kEndlessWork));
  ExpectError(
      server.connection.Generate(Text(absl::StrCat(kWordSize, "count: 5000")))
          .status,
      grpc::RESOURCE_EXHAUSTED, "--max-buffered-bytes");
  EXPECT_TRUE(server.connection.Generate(Text(kWordSize)).status.ok());
}

TEST(UnderLoadTest, AReplyCountsAgainstTheLimitsUntilItIsRead) {
  const WatchedServer server;
  RawCall call(server.connection, "Generate",
               Text(absl::StrCat(kWordSize, "count: 9000")));
  EXPECT_TRUE(Reports(server, "primeap_triples_total 9000"));
  EXPECT_TRUE(Reports(server, "primeap_busy_workers 0"));
  EXPECT_THAT(Scrape(server), HasSubstr("\nprimeap_open_calls 1\n"));

  EXPECT_GT(Metric(server, "primeap_buffered_bytes"), 9000 * 50);
  EXPECT_TRUE(call.Finish().ok());
  EXPECT_TRUE(Reports(server, "primeap_buffered_bytes 0"));
}

}  // namespace
}  // namespace primeap::server
