// A listening port, which keeps its connections within a bound.
//
// gRPC's own listener has no such bound, and in gRPC 1.51 never accepts again
// once the process has run out of descriptors.
//
// When the port is full, callers wait in the system's backlog, and as many idle
// connections are closed, the longest idle first. A connection is idle if it
// has been silent for a while and no call of its is being worked on. Its caller
// simply connects again.

#ifndef PRIMEAP_SERVER_RPC_LISTENER_H_
#define PRIMEAP_SERVER_RPC_LISTENER_H_

#include <poll.h>
#include <sys/socket.h>

#include <atomic>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "server/scheduler/tuning.h"

namespace primeap::server {

// The connections that a port for health checks or for metrics may have.
inline constexpr size_t kSidePortConnections = 16;

// Thread-safe.
class Listener {
 public:
  // The defaults suit a side port, whose callers are done in a moment.
  struct Bound {
    size_t connections = kSidePortConnections;
    // The silence after which a connection can be idle.
    double idle_seconds = 0.1;
    // The port numbers of the callers whose calls are being worked on.
    std::function<std::set<int>()> busy_callers = [] {
      return std::set<int>();
    };
  };

  // Takes over `connection`, a non-blocking socket from `listening`, and closes
  // it when its caller leaves. It must not wait.
  using Serve = std::function<void(int listening, int connection)>;

  // `address` is HOST:PORT, where port 0 picks a free one, or unix:PATH.
  // INVALID_ARGUMENT if it is neither; UNAVAILABLE if it cannot be bound.
  static absl::StatusOr<std::unique_ptr<Listener>> Bind(
      const std::string& address);

  // Stops, and breaks off the connections that are still open.
  ~Listener();

  // Accepts connections, on a thread of its own, until Stop.
  void Start(Bound bound, Serve serve);
  void Stop();

  // Both with the port that was really bound, which is 0 for unix:PATH.
  const std::string& address() const { return address_; }
  int port() const { return port_; }

  size_t OpenConnections();

  // False while the system has been failing every attempt to accept.
  bool is_alive() const { return is_alive_; }

 private:
  // Its descriptor belongs to another, who may have closed it.
  struct Connection {
    ino_t inode;  // Tells it from a later socket with the same descriptor.
    int caller_port;
    Clock::time_point accepted;
  };

  Listener() = default;

  // These return 0, or an errno.
  int ListenAt(sockaddr_storage address, socklen_t size);
  int ListenAtPath(const std::string& path);
  int ListenAtHost(std::string host);

  // Takes one waiting caller. False if there is no room or no descriptor.
  bool Accept(int listening);
  void CloseIdle(int listening);
  void ForgetClosed();  // Needs the lock.

  std::string address_;
  int port_ = 0;
  std::string path_;  // Of the socket's file, if it has one.
  std::vector<pollfd> sockets_;
  Bound bound_;
  Serve serve_;
  std::map<int, Connection> connections_;  // By descriptor.
  std::optional<Clock::time_point> failing_since_;
  std::atomic<bool> is_alive_ = true;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

// Whether only this machine can reach `address`.
bool IsLoopback(const std::string& address);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_LISTENER_H_
