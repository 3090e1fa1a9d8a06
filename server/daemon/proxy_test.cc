// The HAProxy configuration of the Compose file, before three real replicas.

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>
#include <list>

#include "absl/strings/str_cat.h"
#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

// Binds a free loopback port for a child to inherit, so that no other process
// can take it in between.
int BindInheritable(int* port) {
  const int socket_fd = socket(AF_INET, SOCK_STREAM, 0);
  sockaddr_in address = {};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof address;
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  EXPECT_EQ(bind(socket_fd, generic, size), 0);
  EXPECT_EQ(listen(socket_fd, 16), 0);
  EXPECT_EQ(getsockname(socket_fd, generic, &size), 0);
  *port = ntohs(address.sin_port);
  return socket_fd;
}

bool HasServed(const ServerProcess& replica) {
  return replica.Output().find(R"("event":"call")") != std::string::npos;
}

TEST(ProxyTest, SpreadsOneConnectionAndSurvivesAKilledReplica) {
  constexpr char kHaproxy[] = "/usr/sbin/haproxy";
  if (!IsInstalled(kHaproxy)) GTEST_SKIP() << "no HAProxy";
  std::list<ServerProcess> replicas;
  std::vector<std::string> environment;
  for (int i = 1; i <= 3; ++i) {
    replicas.emplace_back(std::vector<std::string>{"--log-level", "debug"});
    environment.push_back(
        absl::StrCat("REPLICA_", i, "=", replicas.back().address()));
  }
  int port = 0;
  const int socket_fd = BindInheritable(&port);
  environment.push_back(absl::StrCat("PROXY_LISTEN=fd@", socket_fd));
  Process proxy(
      {kHaproxy, "-db", "-f", PRIMEAP_SOURCE "/deploy/compose/haproxy.cfg"},
      environment);
  close(socket_fd);

  const Connection connection(absl::StrCat("127.0.0.1:", port));
  const Text request(absl::StrCat(kWordSize, "seed: '42'"));
  const auto expect_triples = [&] {
    for (int i = 0; i < 12; ++i) {
      const auto reply = connection.Generate(request);
      ASSERT_TRUE(reply.status.ok())
          << reply.status.error_message() << proxy.Output();
      EXPECT_EQ(reply->results(0).triple().q(), "3168699705622322101");
    }
  };
  expect_triples();
  for (const ServerProcess& replica : replicas) EXPECT_TRUE(HasServed(replica));

  replicas.front().Signal(SIGKILL);
  replicas.front().Wait();
  expect_triples();  // This caller never retries: the proxy does.
  EXPECT_TRUE(proxy.WaitForOutput("replicas/replica-1 is DOWN"));

  Stream stream(connection, Text(absl::StrCat(kWordSize, "count: 20000")));
  EXPECT_TRUE(stream.ReadToEnd().ok());
  EXPECT_EQ(stream.received.results_size(), 20000);
  ExpectError(connection.Generate(Text("parameters { epsilon: 2 }")).status,
              grpc::INVALID_ARGUMENT, "epsilon");
}

}  // namespace
}  // namespace primeap::server
