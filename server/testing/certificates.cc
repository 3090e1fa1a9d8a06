#include "server/testing/certificates.h"

#include <stdexcept>
#include <vector>

#include "server/testing/process.h"

namespace primeap::server {
namespace {

KeyPair MakeKeyPair(const ScratchDirectory& directory, const std::string& name,
                    std::vector<std::string> arguments) {
  KeyPair pair = {directory.Path(name + ".crt"), directory.Path(name + ".key")};
  arguments.insert(
      arguments.begin(),
      {"openssl", "req", "-x509", "-config", "/dev/null", "-newkey", "ec",
       "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-days", "2", "-subj",
       "/CN=" + name, "-out", pair.cert, "-keyout", pair.key});
  Process openssl(arguments);
  if (openssl.Wait() != 0) {
    throw std::runtime_error("openssl failed: " + openssl.Output());
  }
  return pair;
}

}  // namespace

CertificateAuthority::CertificateAuthority()
    : root_(MakeKeyPair(directory_, "test-authority",
                        {"-addext", "basicConstraints=critical,CA:TRUE"})) {}

KeyPair CertificateAuthority::Issue(const std::string& name) const {
  return MakeKeyPair(
      directory_, name,
      {"-CA", root_.cert, "-CAkey", root_.key, "-addext",
       "subjectAltName=DNS:" + name + ",DNS:localhost,IP:127.0.0.1"});
}

}  // namespace primeap::server
