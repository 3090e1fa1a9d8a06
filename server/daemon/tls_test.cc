// TLS and mutual TLS, against a real process.

#include "server/daemon/tls_files.h"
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

// Files that a test overwrites while a server uses them.
struct LiveFiles : ScratchDirectory {
  void Copy(const std::string& from, const std::string& name) const {
    Write(name, ReadWholeFile(from));
  }
};

TEST_F(TlsTest, NewFilesAreTakenAndBreakNoCall) {
  const LiveFiles live;
  const auto install = [&](const CertificateAuthority& authority) {
    const KeyPair pair = authority.Issue("server");
    live.Copy(pair.cert, "cert");
    live.Copy(pair.key, "key");
    live.Copy(authority.cert(), "ca");
  };
  install(authority_);
  ServerProcess server({"--tls-cert", live.Path("cert"), "--tls-key",
                        live.Path("key"), "--tls-client-ca", live.Path("ca")});
  const KeyPair old_caller = authority_.Issue("caller");
  const Connection old(server.address(),
                       grpc::SslCredentials({ReadWholeFile(authority_.cert()),
                                             ReadWholeFile(old_caller.key),
                                             ReadWholeFile(old_caller.cert)}));
  Stream open(old, Text(std::string(kWordSize) + "count: 20000"));

  install(stranger_);
  ASSERT_TRUE(server.WaitForOutput("tls_reloaded"));
  const KeyPair new_caller = stranger_.Issue("caller");
  EXPECT_EQ(Call(server, stranger_, new_caller), grpc::OK);
  EXPECT_EQ(Call(server, authority_, new_caller), grpc::UNAVAILABLE);
  EXPECT_EQ(Call(server, stranger_, old_caller), grpc::UNAVAILABLE);
  EXPECT_TRUE(open.ReadToEnd().ok());
  EXPECT_EQ(open.received.results_size(), 20000);
}

TEST_F(TlsTest, BadNewFilesAreLoggedAndTheOldOnesStay) {
  const LiveFiles live;
  live.Copy(pair_.cert, "cert");
  live.Copy(pair_.key, "key");
  ServerProcess server(
      {"--tls-cert", live.Path("cert"), "--tls-key", live.Path("key")});
  const KeyPair next = stranger_.Issue("server");
  const std::string cert = ReadWholeFile(next.cert);
  for (const auto& [text, fault] :
       {std::pair{cert.substr(0, cert.size() / 2), "holds no certificate"},
        {cert + cert.substr(0, cert.size() / 2), "cut short"},
        {cert, "is not the key of"}}) {
    live.Write("cert", text);
    ASSERT_TRUE(server.WaitForOutput(fault));
    EXPECT_EQ(Call(server, authority_), grpc::OK);
  }
  EXPECT_THAT(server.Output(),
              HasSubstr(R"("level":"warning","event":"tls_not_reloaded")"));
  live.Copy(next.key, "key");
  ASSERT_TRUE(server.WaitForOutput("tls_reloaded"));
  EXPECT_EQ(Call(server, stranger_), grpc::OK);
}

TEST_F(TlsTest, AChainThatIsCutAnywhereInACertificateIsRefused) {
  const ScratchDirectory directory;
  const std::string first = ReadWholeFile(pair_.cert);
  const std::string chain = first + ReadWholeFile(authority_.cert());
  for (size_t size = 0; size <= chain.size(); ++size) {
    // The newline after a certificate is not needed.
    const bool is_whole = size + 1 >= chain.size() || size == first.size() ||
                          size + 1 == first.size();
    const std::string cert = directory.Write("cert", chain.substr(0, size));
    EXPECT_EQ(ReadTlsFiles({cert, pair_.key, ""}).ok(), is_whole) << size;
  }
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
