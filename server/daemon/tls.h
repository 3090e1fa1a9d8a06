// TLS credentials that follow their files. A change reaches new connections
// only, so it breaks no call.

#ifndef PRIMEAP_SERVER_DAEMON_TLS_H_
#define PRIMEAP_SERVER_DAEMON_TLS_H_

#include <memory>
#include <mutex>
#include <optional>

#include "absl/status/statusor.h"
#include "server/daemon/tls_files.h"

namespace grpc {
class ServerCredentials;
}  // namespace grpc

namespace primeap::server {

class Tls {
 public:
  // Null if no file is given. Errors are those of ReadTlsFiles.
  static absl::StatusOr<std::unique_ptr<Tls>> Load(const TlsFiles& files);

  // For one port of one server, which must not outlive this.
  std::shared_ptr<grpc::ServerCredentials> MakeCredentials();

  // Reads the files again, and acts on a change once it has seen it twice in a
  // row, as they may be in the middle of being replaced. Good files are taken;
  // bad ones are not. Either is logged, once.
  void Refresh();

 private:
  Tls(TlsFiles files, const TlsTexts& texts);

  const TlsFiles files_;
  absl::StatusOr<TlsTexts> last_read_;
  absl::StatusOr<TlsTexts> last_logged_;

  std::mutex mutex_;
  std::optional<TlsTexts> not_yet_fetched_;  // By gRPC, at its next handshake.
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_TLS_H_
