// Start-up and shutdown of the real primeap-server.

#include <csignal>

#include "absl/strings/str_cat.h"
#include "server/daemon/known_answers.h"
#include "server/testing/expectations.h"
#include "server/testing/raw_call.h"

namespace primeap::server {
namespace {

TEST(StartUpTest, RefusesBadFlagsByName) {
  for (const auto& [flag, value, text] :
       {std::tuple{"--threads", "-1", "--threads: must be"},
        {"--kernel", "gpu", "portable"},
        {"--max-calls", "0", "--max-calls: must be"},
        {"--drain-seconds", "nan", "--drain-seconds: must be"},
        {"--log-level", "loud", "--log-level"},
        {"--listen", "127.0.0.1", "HOST:PORT"},
        {"--listen", "127.0.0.1:70000", "HOST:PORT"},
        {"--metrics-listen", "9464", "HOST:PORT"}}) {
    Process server({ServerBinary(), flag, value},
                   {"PRIMEAP_LISTEN=127.0.0.1:0"});
    EXPECT_EQ(server.Wait(), 2) << flag;
    EXPECT_THAT(server.Output(), HasSubstr(text));
  }
}

TEST(StartUpTest, RefusesABadVariable) {
  Process server({ServerBinary(), "--listen", "127.0.0.1:0"},
                 {"PRIMEAP_MAX_QUEUE=lots"});
  EXPECT_EQ(server.Wait(), 2);
}

TEST(StartUpTest, AFlagOverridesItsVariable) {
  const ServerProcess server({"--threads", "5"}, {"PRIMEAP_THREADS=7"});
  EXPECT_THAT(server.Output(), HasSubstr(R"("threads":5,)"));
}

TEST(StartUpTest, TheManualListsEveryFlag) {
  Process help({ServerBinary(), "--help"});
  ASSERT_EQ(help.Wait(), 0);
  EXPECT_THAT(help.Output(), HasSubstr("127.0.0.1:50051"));
  const std::string manual =
      ReadWholeFile(PRIMEAP_SOURCE "/docs/operations.md");
  std::istringstream words(help.Output());
  for (std::string word; words >> word;) {
    if (word.starts_with("--")) {
      EXPECT_THAT(manual, HasSubstr("`" + word));
    }
  }
}

TEST(StartUpTest, RefusesAPortThatIsInUse) {
  const ServerProcess first;
  for (const char* flag : {"--listen", "--metrics-listen", "--health-listen"}) {
    Process second({ServerBinary(), flag, first.address()},
                   {"PRIMEAP_LISTEN=127.0.0.1:0"});
    EXPECT_EQ(second.Wait(), 1) << flag;
    EXPECT_THAT(second.Output(),
                HasSubstr("cannot listen on " + first.address()));
  }
}

TEST(StartUpTest, ServesOnAUnixSocket) {
  const ScratchDirectory directory;
  const ServerProcess server({"--listen", "unix:" + directory.Path("socket")});
  EXPECT_TRUE(
      Connection(server.address()).Generate(Text(kWordSize)).status.ok());
}

TEST(StartUpTest, ThreadsHaveTheirStacksWhateverTheLimitOnThose) {
  const ServerProcess server({}, {}, "-s 64");
  const auto reply =
      Connection(server.address())
          .Generate(
              Text("parameters { q_bits: 62 lift_power: 2000 } count: 8"));
  EXPECT_EQ(reply->results_size(), 8) << reply.status.error_message();
}

TEST(StartUpTest, TheKnownAnswerTestCanFail) {
  std::vector<KnownAnswer> answers = KnownAnswers();
  EXPECT_TRUE(CheckKnownAnswers(Kernel::kAuto, answers).ok());
  answers.back().omega_low_word ^= 1;
  EXPECT_TRUE(absl::IsInternal(CheckKnownAnswers(Kernel::kAuto, answers)));
}

// Sends a ServerReflectionRequest with one text field, and returns the bytes of
// the reply. gRPC ships no stubs for reflection.
std::string Reflect(const Connection& connection, int field,
                    const std::string& value) {
  const grpc::Slice bytes(std::string{static_cast<char>(field << 3 | 2),
                                      static_cast<char>(value.size())} +
                          value);
  RawCall call(
      connection,
      "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo");
  call.Send(bytes);
  EXPECT_TRUE(call.Finish().ok());
  return call.last_reply();
}

TEST(StartUpTest, ReflectionDescribesTheServices) {
  constexpr int kFileContainingSymbol = 4, kListServices = 7;
  const ServerProcess server;
  const Connection connection(server.address());
  EXPECT_THAT(Reflect(connection, kListServices, "*"),
              HasSubstr("primeap.v1.TripleService"));
  EXPECT_THAT(
      Reflect(connection, kFileContainingSymbol, "primeap.v1.TripleService"),
      HasSubstr("GenerateStreamRequest"));
  EXPECT_THAT(
      Reflect(connection, kFileContainingSymbol, "grpc.health.v1.Health"),
      HasSubstr("HealthCheckRequest"));
}

TEST(ShutdownTest, AnIdleServerEndsAtOnceEvenWithAWatchOpen) {
  for (const int signal : {SIGTERM, SIGINT}) {
    ServerProcess server({"--drain-seconds", "1000"});
    const Connection connection(server.address());
    BoundedContext context;
    const auto watch = connection.health->Watch(&context, {});
    HealthResponse health;
    ASSERT_TRUE(watch->Read(&health));
    EXPECT_EQ(health.status(), HealthResponse::SERVING);

    server.Signal(signal);
    ASSERT_TRUE(watch->Read(&health));
    EXPECT_EQ(health.status(), HealthResponse::NOT_SERVING);
    EXPECT_EQ(server.Wait(), 0);
  }
}

TEST(ShutdownTest, OpenCallsFinishWhileNewOnesAreRefused) {
  ServerProcess server(
      {"--drain-seconds", "1000", "--health-listen", "127.0.0.1:0"});
  const Connection connection(server.address());
  Stream stream(connection, Text(absl::StrCat(kWordSize, "count: 200000")));
  server.Signal(SIGTERM);
  EXPECT_TRUE(Eventually([&] {
    return connection.Generate(Text(kWordSize)).status.error_code() ==
           grpc::UNAVAILABLE;
  }));
  for (const char* port : {"address", "health"}) {
    const Connection probe(server.Announced(port));
    EXPECT_EQ(probe.Check(), HealthResponse::NOT_SERVING);
    EXPECT_EQ(probe.Check("primeap.v1.TripleService"),
              HealthResponse::NOT_SERVING);
    EXPECT_EQ(probe.Check("liveness"), HealthResponse::SERVING);
  }
  EXPECT_TRUE(stream.ReadToEnd().ok());
  EXPECT_EQ(stream.received.results_size(), 200000);
  EXPECT_EQ(server.Wait(), 0);
}

TEST(ShutdownTest, StreamsThatOutlastTheDrainEndWithUnavailable) {
  ServerProcess server({"--drain-seconds", "0.1"});
  const Connection busy(server.address()), stalled(server.address());
  Stream computing(busy, Text(kEndlessWork));
  Stream unread(stalled, Text(kEndlessOutput));
  server.Signal(SIGTERM);
  ExpectError(computing.ReadToEnd(), grpc::UNAVAILABLE);
  EXPECT_EQ(server.Wait(), 0);
  ExpectError(unread.ReadToEnd(), grpc::UNAVAILABLE);
}

TEST(ShutdownTest, CallsAreTakenDuringTheDelayAndASecondSignalEndsIt) {
  ServerProcess server({"--drain-delay-seconds", "1000"});
  const Connection connection(server.address());
  server.Signal(SIGTERM);
  ASSERT_TRUE(server.WaitForOutput("draining"));
  EXPECT_EQ(connection.Check(), HealthResponse::NOT_SERVING);
  EXPECT_TRUE(connection.Generate(Text(kWordSize)).status.ok());
  server.Signal(SIGTERM);
  EXPECT_EQ(server.Wait(), 0);
}

TEST(ConnectionAgeTest, EndsAConnectionButNotItsOpenStream) {
  const ServerProcess server({"--max-connection-age-seconds", "0.2"});
  const Connection connection(server.address());
  Stream stream(connection, Text(absl::StrCat(kWordSize, "count: 200000")));
  EXPECT_TRUE(connection.channel->WaitForStateChange(
      GRPC_CHANNEL_READY,
      std::chrono::system_clock::now() + std::chrono::minutes(1)));
  EXPECT_TRUE(stream.ReadToEnd().ok());
  EXPECT_EQ(stream.received.results_size(), 200000);
}

}  // namespace
}  // namespace primeap::server
