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
#include "primeap/client/options.h"

namespace primeap::client {

// A target as gRPC dials it.
struct Target {
  std::string uri;
  // Set for a list, which has no name of its own: its first entry.
  std::string authority = {};
  // False for loopback, and for lists, which a proxy would take for one name.
  bool may_use_proxy = false;
  // Set for a list: each of its addresses alone.
  std::vector<Target> replicas = {};
};

// The entries of a list, or else the target alone.
std::vector<std::string> SplitTarget(std::string_view target);

using Channels = std::vector<std::shared_ptr<grpc::Channel>>;

// Opens channels to the replicas of one target.
class Dialer {
 public:
  // INVALID_ARGUMENT if `target` is malformed or a file of `tls` is bad;
  // UNAVAILABLE if `target` is a list in which no name has an address.
  static absl::StatusOr<Dialer> Create(std::string_view target,
                                       const std::optional<Tls>& tls);

  // Takes the replicas in turn, and retries on the next.
  std::shared_ptr<grpc::Channel> ToAnyReplica() const;

  // A channel, with no retries, for each address that the target has now. None
  // if it has only one, or if only gRPC can look them up.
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
