#include "server/testing/server_process.h"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <stdexcept>

namespace primeap::server {
namespace {

constexpr char kServingEvent[] = R"("event":"serving")";

std::vector<std::string> Prepend(const std::string& first,
                                 std::vector<std::string> rest) {
  rest.insert(rest.begin(), first);
  return rest;
}

std::vector<std::string> Command(const std::vector<std::string>& flags,
                                 const std::string& limits) {
  std::vector<std::string> command = Prepend(ServerBinary(), flags);
  if (limits.empty()) return command;
  command.insert(command.begin(),
                 {"sh", "-c", "ulimit " + limits + R"( && exec "$0" "$@")"});
  return command;
}

}  // namespace

std::string ServerBinary() { return PRIMEAP_SERVER_BINARY; }

ServerProcess::ServerProcess(const std::vector<std::string>& flags,
                             const std::vector<std::string>& environment,
                             const std::string& limits)
    : Process(Command(flags, limits),
              Prepend("PRIMEAP_LISTEN=127.0.0.1:0", environment)) {
  if (!WaitForOutput(kServingEvent)) {
    throw std::runtime_error("primeap-server did not start: " + Output());
  }
  address_ = Announced("address");
}

std::string ServerProcess::Announced(const std::string& field) const {
  const std::string log = Output();
  const std::string key = '"' + field + "\":\"";
  const size_t found = log.find(key, log.find(kServingEvent));
  if (found == std::string::npos) {
    throw std::runtime_error("no " + field + " in the log: " + log);
  }
  const size_t start = found + key.size();
  return log.substr(start, log.find('"', start) - start);
}

Socket::Socket(const std::string& address)
    : descriptor_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in server = {};
  server.sin_family = AF_INET;
  server.sin_port = htons(std::stoi(address.substr(address.rfind(':') + 1)));
  server.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  if (connect(descriptor_, reinterpret_cast<sockaddr*>(&server),
              sizeof server) != 0) {
    close(descriptor_);
    throw std::runtime_error("cannot connect to " + address);
  }
}

Socket::~Socket() { close(descriptor_); }

void Socket::Send(const std::string& bytes) const {
  send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

std::string Socket::Receive() const {
  std::string bytes(1 << 16, '\0');
  bytes.resize(
      std::max<ssize_t>(recv(descriptor_, bytes.data(), bytes.size(), 0), 0));
  return bytes;
}

}  // namespace primeap::server
