// Between the client's types and the service's messages.

#ifndef PRIMEAP_CLIENT_CPP_MESSAGES_H_
#define PRIMEAP_CLIENT_CPP_MESSAGES_H_

#include "absl/status/status.h"
#include "primeap/client/types.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {

// INVALID_ARGUMENT for what a message would silently change: two choices of one
// range, or a 0 that would mean 1.
absl::Status ToMessage(const Parameters& from, v1::Parameters* to);
absl::Status ToMessage(const Request& from, v1::GenerateStreamRequest* to);

// DATA_LOSS if a number is not decimal.
absl::Status FromMessage(const v1::Plan& from, Plan* to);
absl::Status FromMessage(const v1::Result& from, Result* to);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_MESSAGES_H_
