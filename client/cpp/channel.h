// gRPC channels that balance, retry and notice dead replicas, with or without
// TLS.

#ifndef PRIMEAP_CLIENT_CPP_CHANNEL_H_
#define PRIMEAP_CLIENT_CPP_CHANNEL_H_

#include <grpcpp/channel.h>
#include <grpcpp/security/credentials.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cpp/target.h"
#include "primeap/client/options.h"

namespace primeap::client {

using Channels = std::vector<std::shared_ptr<grpc::Channel>>;

// Opens channels to the replicas of one target.
class Dialer {
 public:
  static absl::StatusOr<Dialer> Create(std::string_view target,
                                       const std::optional<Tls>& tls);

  // Takes the replicas in turn, and retries on the next.
  std::shared_ptr<grpc::Channel> ToAnyReplica() const;

  // A channel for each of FindReplicas, with no retries.
  Channels ToEachReplica() const;

 private:
  std::shared_ptr<grpc::Channel> Dial(const Target& target,
                                      const char* service_config) const;

  Target target_;
  std::shared_ptr<grpc::ChannelCredentials> credentials_;
  std::string server_name_;  // If it is not the target's own.
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_CHANNEL_H_
