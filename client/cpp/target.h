// Turns the targets that people write into those that gRPC dials.

#ifndef PRIMEAP_CLIENT_CPP_TARGET_H_
#define PRIMEAP_CLIENT_CPP_TARGET_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace primeap::client {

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

// INVALID_ARGUMENT if it is malformed; UNAVAILABLE if it is a list in which no
// name has an address.
absl::StatusOr<Target> ParseTarget(std::string_view target);

// A target for each address that `target` has now. None if it has only one, or
// if only gRPC can look them up.
std::vector<Target> FindReplicas(const Target& target);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_TARGET_H_
