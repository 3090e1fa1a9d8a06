// TLS and mutual TLS, against a real process.

#include "server/rpc/listener.h"
#include "server/testing/certificates.h"
#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

class TlsTest : public testing::Test {
 protected:
  static grpc::StatusCode Call(const ServerProcess& server,
                               const CertificateAuthority& trusted,
                               const KeyPair& identity = {}) {
    const Connection connection(
        server.address(), grpc::SslCredentials({ReadWholeFile(trusted.cert()),
                                                ReadWholeFile(identity.key),
                                                ReadWholeFile(identity.cert)}));
    return connection.Generate(Text(kWordSize)).status.error_code();
  }

  CertificateAuthority authority_, stranger_;
  const KeyPair pair_ = authority_.Issue("server");
};

TEST_F(TlsTest, ServesOnlyCallersThatSpeakIt) {
  const ServerProcess server(
      {"--tls-cert", pair_.cert, "--tls-key", pair_.key});
  EXPECT_EQ(Call(server, authority_), grpc::OK);
  EXPECT_EQ(Call(server, stranger_), grpc::UNAVAILABLE);
  ExpectError(Connection(server.address()).Generate(Text(kWordSize)).status,
              grpc::UNAVAILABLE);
}

TEST_F(TlsTest, MutualTlsNeedsACertificateFromTheRightAuthority) {
  const ServerProcess server({"--tls-cert", pair_.cert, "--tls-key", pair_.key,
                              "--tls-client-ca", authority_.cert(),
                              "--health-listen", "127.0.0.1:0"});
  EXPECT_EQ(Call(server, authority_, authority_.Issue("worker")), grpc::OK);
  EXPECT_EQ(Call(server, authority_), grpc::UNAVAILABLE);
  EXPECT_EQ(Call(server, authority_, stranger_.Issue("worker")),
            grpc::UNAVAILABLE);

  // The port for probes needs no certificate, and so must give no triple.
  const Connection probe(server.Announced("health"));
  EXPECT_EQ(probe.Check(), HealthResponse::SERVING);
  ExpectError(probe.Generate(Text(kWordSize)).status, grpc::UNIMPLEMENTED);
}

TEST_F(TlsTest, ABadFileStopsStartUpWithItsFault) {
  const ScratchDirectory directory;
  const std::string junk = directory.Write("junk", "not PEM\n");
  for (const auto& [flag, path, fault] :
       {std::tuple{"--tls-key", directory.Path("absent"), "No such file"},
        {"--tls-key", junk, "holds no unencrypted private key"},
        {"--tls-key", authority_.Issue("other").key, "is not the key of"},
        {"--tls-cert", pair_.key, "holds no certificate"},
        {"--tls-client-ca", junk, "holds no certificate"}}) {
    Process server({ServerBinary(), "--listen", "127.0.0.1:0", "--tls-cert",
                    pair_.cert, "--tls-key", pair_.key, flag, path});
    EXPECT_EQ(server.Wait(), 2);
    EXPECT_THAT(server.Output(), HasSubstr(flag + (" " + path) + ": " + fault));
  }
  Process half({ServerBinary(), "--listen", "127.0.0.1:0", "--tls-client-ca",
                authority_.cert()});
  EXPECT_EQ(half.Wait(), 2);
  EXPECT_THAT(half.Output(), HasSubstr("needs both --tls-cert and --tls-key"));
}

TEST(PlaintextTest, WarnsOnlyBeyondLoopback) {
  EXPECT_THAT(ServerProcess({"--listen", "0.0.0.0:0"}).Output(),
              HasSubstr(R"("level":"warning","event":"plaintext")"));
  EXPECT_THAT(ServerProcess().Output(), testing::Not(HasSubstr("warning")));
  for (const char* address : {"127.9.9.9:1", "[::1]:1", "localhost:1"}) {
    EXPECT_TRUE(IsLoopback(address)) << address;
  }
  for (const char* address : {"[::]:1", "128.0.0.1:1", "127.0.0.1.example:1"}) {
    EXPECT_FALSE(IsLoopback(address)) << address;
  }
}

}  // namespace
}  // namespace primeap::server
