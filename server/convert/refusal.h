// Refusals as messages, and as the details of a gRPC status.

#ifndef PRIMEAP_SERVER_CONVERT_REFUSAL_H_
#define PRIMEAP_SERVER_CONVERT_REFUSAL_H_

#include <string>

#include "absl/status/status.h"
#include "primeap/refusal.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::server {

v1::Refusal RefusalToProto(const Refusal& refusal);

// The bytes of the trailer grpc-status-details-bin: a StatusDetails with one
// Refusal. For a status that holds none, its message is the reason.
std::string StatusDetailsOf(const absl::Status& status);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_CONVERT_REFUSAL_H_
