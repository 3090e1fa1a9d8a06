// Callers that hold connections open, against a real process.

#include "server/rpc/listener.h"

#include <sys/resource.h>

#include <csignal>
#include <list>

#include "absl/strings/str_cat.h"
#include "server/scheduler/system.h"
#include "server/testing/expectations.h"
#include "server/testing/raw_call.h"

namespace primeap::server {
namespace {

// `count` connections that send `greeting`, and nothing more.
std::list<Socket> Crowd(const std::string& address, size_t count,
                        const std::string& greeting = "") {
  EXPECT_EQ(ClaimDescriptors(2000), 2000);
  std::list<Socket> crowd;
  while (crowd.size() < count) crowd.emplace_back(address).Send(greeting);
  return crowd;
}

bool Serves(const std::string& address) {
  return Connection(address).Generate(Text(kWordSize)).status.ok();
}

TEST(ConnectionsTest, TheSoftLimitOnDescriptorsIsRaised) {
  const ServerProcess server(
      {"--metrics-listen", "127.0.0.1:0", "--max-connections", "1200"}, {},
      "-Sn 1024");
  {
    const std::list<Socket> crowd = Crowd(server.address(), 1100);
    EXPECT_TRUE(Reports(server, "primeap_open_connections 1100"));
    EXPECT_TRUE(Serves(server.address()));
  }
  EXPECT_TRUE(Reports(server, "primeap_open_connections 0"));
  EXPECT_TRUE(Serves(server.address()));
}

TEST(ConnectionsTest, ACrowdPastTheHardLimitShutsOutNoCallAndNoHealthCheck) {
  const ServerProcess server(
      {"--metrics-listen", "127.0.0.1:0", "--health-listen", "127.0.0.1:0",
       "--min-stall-seconds", "0.1"},
      {}, "-n 256");
  EXPECT_THAT(server.Output(), HasSubstr("lowers --max-connections to 192"));
  for (const char* greeting : {"", "PRI"}) {
    {
      const std::list<Socket> crowd = Crowd(server.address(), 1100, greeting);
      const std::list<Socket> probes =
          Crowd(server.Announced("health"), 100, greeting);
      EXPECT_TRUE(Serves(server.address()));
      EXPECT_LE(Metric(server, "primeap_open_connections"), 192);
      for (const char* port : {"address", "health"}) {
        EXPECT_EQ(Connection(server.Announced(port)).Check(),
                  HealthResponse::SERVING);
      }
    }
    EXPECT_TRUE(Reports(server, "primeap_open_connections 0"));
    EXPECT_TRUE(Serves(server.address()));
  }
}

TEST(ConnectionsTest, AnIdleOneMakesWayButNotOneWhoseCallIsAtWork) {
  const WatchedServer server(
      {"--max-connections", "2", "--min-stall-seconds", "0.1"});
  // It sends nothing for as long as the test lasts, and so is the most silent.
  const RawCall working(server.connection, "Generate",
                        Text("parameters { q_bits: 16384 } count: 300"));
  ASSERT_TRUE(Reports(server, "primeap_busy_workers 2"));
  const Connection idle(server.address());
  ASSERT_TRUE(idle.Generate(Text(kWordSize)).status.ok());

  EXPECT_TRUE(Serves(server.address()));
  EXPECT_TRUE(
      Eventually([&] { return idle.Generate(Text(kWordSize)).status.ok(); }));
  EXPECT_TRUE(Reports(server, "primeap_open_calls 1"));
  EXPECT_THAT(Scrape(server), testing::Not(HasSubstr("CANCELLED")));
}

TEST(ConnectionsTest, LivenessFailsForAsLongAsAPortCannotAccept) {
  ServerProcess server({"--health-listen", "127.0.0.1:0"});
  const Connection probe(server.Announced("health"));
  ASSERT_EQ(probe.Check("liveness"), HealthResponse::SERVING);
  rlimit usual = {};
  ASSERT_EQ(prlimit(server.pid(), RLIMIT_NOFILE, nullptr, &usual), 0);
  const rlimit none = {.rlim_cur = 3, .rlim_max = usual.rlim_max};
  ASSERT_EQ(prlimit(server.pid(), RLIMIT_NOFILE, &none, nullptr), 0);
  const Socket caller(server.address());
  ASSERT_TRUE(server.WaitForOutput("cannot_accept"));
  EXPECT_EQ(probe.Check("liveness"), HealthResponse::NOT_SERVING);
  EXPECT_EQ(probe.Check(), HealthResponse::NOT_SERVING);

  ASSERT_EQ(prlimit(server.pid(), RLIMIT_NOFILE, &usual, nullptr), 0);
  ASSERT_TRUE(server.WaitForOutput("accepting"));
  EXPECT_EQ(probe.Check("liveness"), HealthResponse::SERVING);
  EXPECT_TRUE(Serves(server.address()));
}

TEST(ConnectionsTest, SilentOnesBlockNeitherMetricsNorTheShutdown) {
  ServerProcess server({"--metrics-listen", "127.0.0.1:0"});
  const std::string address = server.Announced("metrics");
  const std::list<Socket> silent = Crowd(address, 100);
  const std::list<Socket> halting = Crowd(address, 20, "GET /met");
  EXPECT_THAT(Scrape(server), HasSubstr("\nprimeap_workers "));
  server.Signal(SIGTERM);
  EXPECT_EQ(server.Wait(), 0);
}

TEST(ListenerTest, BindsAsGrpcWould) {
  const ScratchDirectory directory;
  for (const std::string& address :
       {"unix:" + directory.Path("a"), "unix://" + directory.Path("b")}) {
    // The second finds the file of a server that was killed.
    for (int i = 0; i < 2; ++i)
      EXPECT_TRUE(Serves(ServerProcess({"--listen", address}).address()));
  }
  // Nothing is accepted on these.
  for (const char* wildcard : {"0.0.0.0:0", "[::]:0"}) {
    const auto listener = Listener::Bind(wildcard);
    ASSERT_TRUE(listener.ok()) << listener.status();
    EXPECT_THAT(Listener::Bind(absl::StrCat("127.0.0.1:", (*listener)->port()))
                    .status()
                    .ToString(),
                HasSubstr("in use"));
  }
  EXPECT_THAT(
      Listener::Bind("unix:/" + std::string(200, 'x')).status().ToString(),
      HasSubstr("too long"));
}

}  // namespace
}  // namespace primeap::server
