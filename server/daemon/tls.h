// Loads the server's TLS files.

#ifndef PRIMEAP_SERVER_DAEMON_TLS_H_
#define PRIMEAP_SERVER_DAEMON_TLS_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace grpc {
class ServerCredentials;
}  // namespace grpc

namespace primeap::server {

// Paths of PEM files; empty if not given.
struct TlsFiles {
  std::string cert;
  std::string key;
  std::string client_ca;  // Turns on mutual TLS.
};

// Null if no file is given. INVALID_ARGUMENT names the flag, the file and its
// fault, where gRPC would only fail to bind.
absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> LoadCredentials(
    const TlsFiles& files);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_TLS_H_
