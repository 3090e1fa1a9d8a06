// A gRPC channel that balances, retries and notices dead replicas.

#ifndef PRIMEAP_CLIENT_CPP_CHANNEL_H_
#define PRIMEAP_CLIENT_CPP_CHANNEL_H_

#include <grpcpp/channel.h>

#include <memory>
#include <optional>
#include <string_view>

#include "absl/status/statusor.h"
#include "primeap/client/options.h"

namespace primeap::client {

absl::StatusOr<std::shared_ptr<grpc::Channel>> OpenChannel(
    std::string_view target, const std::optional<Tls>& tls);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_CHANNEL_H_
