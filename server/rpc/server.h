// Runs TripleService in this process.
//
//   absl::StatusOr<std::unique_ptr<Server>> server =
//       Server::Start({.limits = Limits::Embedded()});
//   auto stub = v1::TripleService::NewStub((*server)->InProcessChannel());
//
// All methods are thread-safe.

#ifndef PRIMEAP_SERVER_RPC_SERVER_H_
#define PRIMEAP_SERVER_RPC_SERVER_H_

#include <cstdint>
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
class Listener;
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
  // The process must have the descriptors for these.
  uint32_t max_connections = 4096;
  // A second port, in plaintext, for health checks alone; or empty. Kubernetes'
  // gRPC probes cannot speak TLS.
  std::string health_listen = {};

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
  int port() const;

  // Each is null if its address was not given.
  Listener* listener() const { return main_.listener.get(); }
  Listener* health_listener() const { return probes_.listener.get(); }

  std::shared_ptr<grpc::Channel> InProcessChannel();

  // False while a port is unable to accept connections.
  bool IsLive() const;

  // Makes health checks say whether the server is live, and that it is ready
  // if it also `takes_calls`. Each Watch is told, even if nothing has changed.
  void UpdateHealth(bool takes_calls);

  // Reports the server as not ready, and refuses new calls with UNAVAILABLE.
  // Open ones run on.
  void Drain();

  const Scheduler& scheduler() const { return *scheduler_; }

 private:
  // A server of gRPC's, and the port that gives it connections.
  struct Transport {
    std::unique_ptr<Listener> listener;
    std::unique_ptr<grpc::Server> server;
  };

  explicit Server(const Options& options);

  absl::Status StartService(const Options& options);
  absl::Status StartProbes(const std::string& address);

  std::unique_ptr<Scheduler> scheduler_;
  std::unique_ptr<TripleService> service_;
  Transport main_;
  Transport probes_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_SERVER_H_
