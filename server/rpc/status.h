// A call's outcome, as gRPC sends it.

#ifndef PRIMEAP_SERVER_RPC_STATUS_H_
#define PRIMEAP_SERVER_RPC_STATUS_H_

#include <grpcpp/support/status.h>

#include "absl/status/status.h"

namespace primeap::server {

// Every INVALID_ARGUMENT gets details: clients tell a server of version 0.1.0
// by their absence. A text too long for a client's trailers is cut.
grpc::Status ToGrpc(const absl::Status& status);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_STATUS_H_
