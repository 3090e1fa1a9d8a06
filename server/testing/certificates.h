// Throwaway TLS certificates, made by the openssl command.
//
//   CertificateAuthority ca;
//   const KeyPair pair = ca.Issue("server");
//   ServerProcess server({"--tls-cert", pair.cert, "--tls-key", pair.key,
//                         "--tls-client-ca", ca.cert()});

#ifndef PRIMEAP_SERVER_TESTING_CERTIFICATES_H_
#define PRIMEAP_SERVER_TESTING_CERTIFICATES_H_

#include <string>

#include "server/testing/scratch_directory.h"

namespace primeap::server {

// Paths of PEM files, which last as long as their authority.
struct KeyPair {
  std::string cert;
  std::string key;
};

// No two of them trust each other. Throws if openssl fails.
class CertificateAuthority {
 public:
  CertificateAuthority();

  // The path of the authority's own certificate.
  const std::string& cert() const { return root_.cert; }

  // Good for a server or a client, as `name`, localhost and 127.0.0.1.
  KeyPair Issue(const std::string& name) const;

 private:
  ScratchDirectory directory_;
  KeyPair root_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_CERTIFICATES_H_
