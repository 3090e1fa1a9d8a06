#include "server/rpc/listener.h"

#include <arpa/inet.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>

#include <cstdint>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "primeap/v1/primeap.grpc.pb.h"

namespace primeap::server {
namespace {

// Reflection ties a thread to each open call. With threads of its own, idle
// callers of it can shut out only each other.
constexpr int kReflectionThreads = 16;

bool IsUnixSocket(const std::string& address) {
  return address.starts_with("unix:");
}

std::string HostOf(const std::string& address) {
  return address.substr(0, address.rfind(':'));
}

}  // namespace

// gRPC would take a missing port for 443, and a large one modulo 65536.
absl::Status CheckHostAndPort(const std::string& address) {
  const size_t colon = address.rfind(':');
  const std::string host = HostOf(address);
  uint32_t port = 0;
  if (colon != std::string::npos && !host.empty() &&
      (host.find(':') == std::string::npos || host.ends_with(']')) &&
      absl::SimpleAtoi(address.substr(colon + 1), &port) && port <= 65535) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "cannot listen on '", address,
      "': write HOST:PORT, such as 127.0.0.1:50051 or [::]:50051"));
}

absl::Status CannotBind(const std::string& address) {
  return absl::UnavailableError(absl::StrCat(
      "cannot listen on ", address,
      ": the port is in use or reserved, or the host is not this machine"));
}

void BoundTransport(grpc::ServerBuilder& builder, size_t bytes) {
  builder.SetResourceQuota(
      grpc::ResourceQuota().Resize(bytes).SetMaxThreads(kReflectionThreads));
  // Probing would let every call send megabytes before it is admitted. Without
  // it that is 64 KiB, and more only once the request is being read.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
}

absl::StatusOr<std::unique_ptr<grpc::Server>> Listen(
    grpc::ServerBuilder& builder, const std::string& address,
    const std::shared_ptr<grpc::ServerCredentials>& credentials, int* port) {
  if (!IsUnixSocket(address)) {
    absl::Status status = CheckHostAndPort(address);
    if (!status.ok()) return status;
  }
  grpc::EnableDefaultHealthCheckService(true);
  // Otherwise two servers would share a port, and neither would know.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddListeningPort(
      address, credentials ? credentials : grpc::InsecureServerCredentials(),
      port);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (server == nullptr) return CannotBind(address);
  server->GetHealthCheckService()->SetServingStatus(kLivenessService, true);
  SetReady(*server, true);
  return server;
}

void SetReady(grpc::Server& server, bool ready) {
  grpc::HealthCheckServiceInterface* health = server.GetHealthCheckService();
  if (health == nullptr) return;
  health->SetServingStatus("", ready);
  health->SetServingStatus(v1::TripleService::service_full_name(), ready);
}

std::string BoundAddress(const std::string& address, int port) {
  return IsUnixSocket(address) ? address
                               : absl::StrCat(HostOf(address), ":", port);
}

bool IsLoopback(const std::string& address) {
  const std::string host = HostOf(address);
  in_addr ipv4{};
  return IsUnixSocket(address) || host == "localhost" || host == "[::1]" ||
         (inet_pton(AF_INET, host.c_str(), &ipv4) == 1 &&
          ntohl(ipv4.s_addr) >> 24 == 127);
}

}  // namespace primeap::server
