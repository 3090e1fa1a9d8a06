// Reads and checks the server's TLS files.

#ifndef PRIMEAP_SERVER_DAEMON_TLS_FILES_H_
#define PRIMEAP_SERVER_DAEMON_TLS_FILES_H_

#include <string>

#include "absl/status/statusor.h"

namespace primeap::server {

// Paths of PEM files; empty if not given.
struct TlsFiles {
  std::string cert;
  std::string key;
  std::string client_ca;  // Turns on mutual TLS.
};

// What those files hold.
struct TlsTexts {
  bool operator==(const TlsTexts&) const = default;

  std::string cert;
  std::string key;
  std::string client_ca;
};

// Every certificate must be whole, and the key must be that of the first.
// INVALID_ARGUMENT names the flag, the file and its fault, where gRPC would
// only fail to bind.
absl::StatusOr<TlsTexts> ReadTlsFiles(const TlsFiles& files);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_TLS_FILES_H_
