#include "server/rpc/listener.h"

#include <arpa/inet.h>
#include <linux/tcp.h>
#include <netdb.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <climits>
#include <cstring>
#include <mutex>
#include <system_error>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace primeap::server {
namespace {

using std::chrono::milliseconds;

// How often a full port looks for room.
constexpr milliseconds kFullPause{20};

// Callers of gRPC and HTTP speak first, so one that has not is idle this soon.
constexpr milliseconds kLatestGreeting{100};

// For how long accepting must fail before the port counts as dead.
constexpr std::chrono::seconds kLongestFailure{2};

// For how long a caller's machine may leave data unacknowledged, as with gRPC's
// own listener.
constexpr int kLongestUnacknowledgedMs = 20'000;

// Guards the connections of every Listener, and is held to accept one. So a
// descriptor that has just been checked cannot become another connection.
std::mutex connections_mutex;

bool IsUnixSocket(const std::string& address) {
  return address.starts_with("unix:");
}

std::string HostOf(const std::string& address) {
  return address.substr(0, address.rfind(':'));
}

template <typename Address>
sockaddr* Generic(Address& address) {
  return reinterpret_cast<sockaddr*>(&address);
}

// IPv4 and IPv6 keep the port at the same offset.
in_port_t& PortField(sockaddr_storage& address) {
  return reinterpret_cast<sockaddr_in&>(address).sin_port;
}

int PortOf(sockaddr_storage& address) {
  return address.ss_family == AF_UNIX ? 0 : ntohs(PortField(address));
}

// 0 if `descriptor` is no socket.
ino_t SocketInode(int descriptor) {
  struct stat file = {};
  return fstat(descriptor, &file) == 0 && S_ISSOCK(file.st_mode) ? file.st_ino
                                                                 : 0;
}

std::optional<tcp_info> TcpInfo(int socket) {
  tcp_info info = {};
  socklen_t size = sizeof info;
  if (getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &size) != 0) return {};
  return info;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Listener>> Listener::Bind(
    const std::string& address) {
  std::unique_ptr<Listener> listener(new Listener);
  const std::string host = HostOf(address);
  int error = 0;
  if (IsUnixSocket(address)) {
    error = listener->ListenAtPath(
        address.substr(address.starts_with("unix:///") ? 7 : 5));
    listener->address_ = address;
  } else if (host != address && !host.empty() &&
             (host.find(':') == std::string::npos || host.ends_with(']')) &&
             absl::SimpleAtoi(address.substr(host.size() + 1),
                              &listener->port_) &&
             std::in_range<uint16_t>(listener->port_)) {
    error = listener->ListenAtHost(host);
    listener->address_ = absl::StrCat(host, ":", listener->port_);
  } else {
    return absl::InvalidArgumentError(absl::StrCat(
        "cannot listen on '", address,
        "': write HOST:PORT, such as 127.0.0.1:50051 or [::]:50051"));
  }
  if (error == 0) return listener;
  return absl::UnavailableError(absl::StrCat(
      "cannot listen on ", address, ": ",
      error == EADDRNOTAVAIL ? "the host is not this machine"
                             : std::generic_category().message(error)));
}

Listener::~Listener() {
  Stop();
  const std::lock_guard lock(connections_mutex);
  ForgetClosed();
  for (const auto& entry : connections_) shutdown(entry.first, SHUT_RDWR);
  for (const pollfd& socket : sockets_) close(socket.fd);
  if (!path_.empty()) unlink(path_.c_str());
}

int Listener::ListenAt(sockaddr_storage address, socklen_t size) {
  const int listening =
      socket(address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (listening < 0) return errno;
  // Connections inherit these. Those that do not apply fail, harmlessly.
  const auto set = [&](int level, int option, int value) {
    setsockopt(listening, level, option, &value, sizeof value);
  };
  set(SOL_SOCKET, SO_REUSEADDR, 1);
  set(IPPROTO_IPV6, IPV6_V6ONLY, 0);
  set(IPPROTO_TCP, TCP_NODELAY, 1);
  set(IPPROTO_TCP, TCP_USER_TIMEOUT, kLongestUnacknowledgedMs);
  if (bind(listening, Generic(address), size) != 0 ||
      listen(listening, INT_MAX) != 0 ||
      getsockname(listening, Generic(address), &size) != 0) {
    const int error = errno;
    close(listening);
    return error;
  }
  port_ = PortOf(address);
  sockets_.push_back({.fd = listening, .events = POLLIN, .revents = 0});
  return 0;
}

int Listener::ListenAtPath(const std::string& path) {
  sockaddr_storage address = {};
  address.ss_family = AF_UNIX;
  auto& name = reinterpret_cast<sockaddr_un&>(address).sun_path;
  if (path.empty()) return ENOENT;
  if (path.copy(name, sizeof name) == sizeof name) return ENAMETOOLONG;
  // A server that was killed has left its file behind.
  if (struct stat file = {}; stat(name, &file) == 0 && S_ISSOCK(file.st_mode))
    unlink(name);
  const int error = ListenAt(address, sizeof(sockaddr_un));
  if (error == 0) path_ = path;
  return error;
}

int Listener::ListenAtHost(std::string host) {
  if (host.starts_with('[')) host = host.substr(1, host.size() - 2);
  // As in gRPC, either wildcard stands for IPv6 and IPv4, or else for IPv4.
  const bool is_wildcard = host == "0.0.0.0" || host == "::";
  addrinfo hints = {};
  hints.ai_flags = AI_PASSIVE;
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(is_wildcard ? nullptr : host.c_str(), "0", &hints, &found) !=
      0)
    return EADDRNOTAVAIL;
  // IPv6 comes first, and an address that is listed twice comes once.
  std::set<std::pair<bool, std::string>> addresses;
  for (const addrinfo* one = found; one != nullptr; one = one->ai_next) {
    addresses.emplace(one->ai_family != AF_INET6,
                      std::string(reinterpret_cast<const char*>(one->ai_addr),
                                  one->ai_addrlen));
  }
  freeaddrinfo(found);
  int error = 0;
  for (const auto& [is_ipv4, bytes] : addresses) {
    sockaddr_storage address = {};
    std::memcpy(&address, bytes.data(), bytes.size());
    PortField(address) = htons(port_);
    error = ListenAt(address, bytes.size());
    if (error == EADDRINUSE || (error == 0 && is_wildcard)) return error;
  }
  return sockets_.empty() ? error : 0;
}

void Listener::Start(Bound bound, Serve serve) {
  bound_ = std::move(bound);
  serve_ = std::move(serve);
  thread_ = std::thread([this] {
    while (!stopping_) {
      // The timeout is for systems on which Stop does not wake it.
      const bool failed = poll(sockets_.data(), sockets_.size(), 1000) < 0;
      for (const pollfd& socket : sockets_) {
        if (stopping_ || (socket.revents == 0 && !failed)) continue;
        if (Accept(socket.fd) && !failed) continue;
        CloseIdle(socket.fd);
        std::this_thread::sleep_for(kFullPause);
      }
    }
  });
}

void Listener::Stop() {
  stopping_ = true;
  for (const pollfd& socket : sockets_) shutdown(socket.fd, SHUT_RDWR);
  if (thread_.joinable()) thread_.join();
}

size_t Listener::OpenConnections() {
  const std::lock_guard lock(connections_mutex);
  ForgetClosed();
  return connections_.size();
}

bool Listener::Accept(int listening) {
  std::unique_lock lock(connections_mutex);
  if (connections_.size() >= bound_.connections) ForgetClosed();
  if (connections_.size() >= bound_.connections) return false;
  sockaddr_storage caller = {};
  socklen_t size = sizeof caller;
  const int connection =
      accept4(listening, Generic(caller), &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
  const bool works =
      connection >= 0 || errno == EAGAIN || errno == ECONNABORTED;
  const Clock::time_point now = Clock::now();
  if (works || !failing_since_)
    failing_since_ = works ? std::nullopt : std::optional(now);
  is_alive_ = works || now < *failing_since_ + kLongestFailure;
  if (connection < 0) return works;
  connections_[connection] = {SocketInode(connection), PortOf(caller), now};
  lock.unlock();
  serve_(listening, connection);
  return true;
}

void Listener::CloseIdle(int listening) {
  const std::set<int> busy = bound_.busy_callers();
  const std::chrono::duration<double> least_silence(bound_.idle_seconds);
  const std::lock_guard lock(connections_mutex);
  ForgetClosed();
  std::multimap<Clock::duration, int, std::greater<>> idle;  // By silence.
  for (const auto& [socket, connection] : connections_) {
    if (busy.contains(connection.caller_port)) continue;
    Clock::duration silence = Clock::now() - connection.accepted;
    const std::optional<tcp_info> tcp = TcpInfo(socket);
    if (tcp && tcp->tcpi_bytes_received == 0) {
      // Its time in the backlog counts, so a crowd of these is soon cleared.
      if (milliseconds(tcp->tcpi_last_data_recv) >= kLatestGreeting)
        idle.emplace(Clock::duration::max(), socket);
      continue;
    }
    if (tcp) {
      silence = std::min<Clock::duration>(
          silence, milliseconds(std::min(tcp->tcpi_last_data_recv,
                                         tcp->tcpi_last_data_sent)));
    }
    if (silence >= kLatestGreeting && silence >= least_silence)
      idle.emplace(silence, socket);
  }
  // Of a listening socket, this field is the length of the backlog.
  uint32_t waiting =
      std::max(TcpInfo(listening).value_or(tcp_info{}).tcpi_unacked, 1U);
  for (auto next = idle.begin(); next != idle.end() && waiting-- > 0; ++next) {
    shutdown(next->second, SHUT_RDWR);  // Its owner then closes it.
  }
}

void Listener::ForgetClosed() {
  std::erase_if(connections_, [](const auto& entry) {
    return SocketInode(entry.first) != entry.second.inode;
  });
}

bool IsLoopback(const std::string& address) {
  const std::string host = HostOf(address);
  in_addr ipv4{};
  return IsUnixSocket(address) || host == "localhost" || host == "[::1]" ||
         (inet_pton(AF_INET, host.c_str(), &ipv4) == 1 &&
          ntohl(ipv4.s_addr) >> 24 == 127);
}

}  // namespace primeap::server
