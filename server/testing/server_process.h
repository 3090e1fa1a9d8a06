// A real primeap-server, on a free loopback port.
//
//   ServerProcess server({"--threads", "1"});
//   auto channel = grpc::CreateChannel(server.address(), ...);
//   server.Signal(SIGKILL);

#ifndef PRIMEAP_SERVER_TESTING_SERVER_PROCESS_H_
#define PRIMEAP_SERVER_TESTING_SERVER_PROCESS_H_

#include <string>
#include <vector>

#include "server/testing/process.h"

namespace primeap::server {

// The path of the primeap-server that was built with this library.
std::string ServerBinary();

class ServerProcess : public Process {
 public:
  // Returns once the server is serving; throws, with its log, if it does not
  // start. A "--listen" among the flags replaces the free port. `limits` are
  // arguments for the shell's ulimit, such as "-n 256".
  explicit ServerProcess(const std::vector<std::string>& flags = {},
                         const std::vector<std::string>& environment = {},
                         const std::string& limits = "");

  // "127.0.0.1:PORT".
  const std::string& address() const { return address_; }

  // A text field of the start-up log line, such as "metrics" or "health".
  std::string Announced(const std::string& field) const;

 private:
  std::string address_;
};

// A bare connection to 127.0.0.1:PORT. Throws if it cannot be made.
class Socket {
 public:
  explicit Socket(const std::string& address);
  ~Socket();

  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;

  void Send(const std::string& bytes) const;
  // Waits for more bytes; empty once the other end has closed.
  std::string Receive() const;

 private:
  const int descriptor_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_SERVER_PROCESS_H_
