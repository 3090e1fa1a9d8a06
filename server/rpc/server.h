// Runs TripleService in this process.
//
//   absl::StatusOr<std::unique_ptr<Server>> server =
//       Server::Start({.limits = Limits::Embedded()});
//   auto stub = v1::TripleService::NewStub((*server)->InProcessChannel());
//
// All methods are thread-safe.

#ifndef PRIMEAP_SERVER_RPC_SERVER_H_
#define PRIMEAP_SERVER_RPC_SERVER_H_

#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "primeap/kernel.h"
#include "server/methods/observer.h"
#include "server/scheduler/limits.h"

namespace grpc {
class Channel;
class Server;
class ServerCredentials;
}  // namespace grpc

namespace primeap::server {

struct Scheduler;
class TripleService;

inline constexpr int kMaxThreads = 4096;

struct Options {
  // How many threads compute at once; 0 means the CPUs that we may use.
  int threads = 0;
  Kernel kernel = Kernel::kAuto;
  Limits limits = {};

  // HOST:PORT, where port 0 picks a free one, or unix:PATH. Without it there is
  // only the in-process channel, and no health service.
  std::optional<std::string> listen = {};
  // Plaintext if null.
  std::shared_ptr<grpc::ServerCredentials> credentials = {};
  // Clients reconnect this often, and so find new replicas; 0 means never.
  // Open calls run on.
  double max_connection_age_seconds = 0;

  Observer observer = {};
};

class Server {
 public:
  // INVALID_ARGUMENT for a bad option, such as a kernel that this CPU lacks;
  // UNAVAILABLE if the address cannot be bound.
  static absl::StatusOr<std::unique_ptr<Server>> Start(const Options& options);

  // Ends open calls with UNAVAILABLE, and waits for their threads.
  ~Server();

  // The TCP port that was bound, if any.
  int port() const { return port_; }

  std::shared_ptr<grpc::Channel> InProcessChannel();

  // Turns readiness to NOT_SERVING. Calls are still taken.
  void ReportNotReady();

  // Also refuses new calls with UNAVAILABLE. Open ones run on.
  void Drain();

  const Scheduler& scheduler() const { return *scheduler_; }

 private:
  explicit Server(const Options& options);

  std::unique_ptr<Scheduler> scheduler_;
  std::unique_ptr<TripleService> service_;
  std::unique_ptr<grpc::Server> transport_;
  int port_ = 0;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_SERVER_H_
