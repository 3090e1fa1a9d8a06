// Opens gRPC's listening sockets, and sets their readiness.

#ifndef PRIMEAP_SERVER_RPC_LISTENER_H_
#define PRIMEAP_SERVER_RPC_LISTENER_H_

#include <grpcpp/server_builder.h>

#include <cstddef>
#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace primeap::server {

// The health service's name for "the process works". The empty name and
// TripleService's own mean "send calls here".
inline constexpr char kLivenessService[] = "liveness";

// Keeps the memory of `builder`'s server within about `bytes`, and gives the
// services that gRPC itself runs only a few threads.
void BoundTransport(grpc::ServerBuilder& builder, size_t bytes);

// Starts `builder`'s server on `address` (HOST:PORT or unix:PATH), with the
// health service, live and ready. Null `credentials` mean plaintext.
absl::StatusOr<std::unique_ptr<grpc::Server>> Listen(
    grpc::ServerBuilder& builder, const std::string& address,
    const std::shared_ptr<grpc::ServerCredentials>& credentials, int* port);

// Does nothing to a server with no health service.
void SetReady(grpc::Server& server, bool ready);

// INVALID_ARGUMENT unless `address` is HOST:PORT.
absl::Status CheckHostAndPort(const std::string& address);

// The error for an `address` that is well formed but could not be bound.
absl::Status CannotBind(const std::string& address);

// `address` with the port that was really bound.
std::string BoundAddress(const std::string& address, int port);

// Whether only this machine can reach `address`.
bool IsLoopback(const std::string& address);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_LISTENER_H_
