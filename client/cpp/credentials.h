// Channel credentials from PEM files.

#ifndef PRIMEAP_CLIENT_CPP_CREDENTIALS_H_
#define PRIMEAP_CLIENT_CPP_CREDENTIALS_H_

#include <grpcpp/security/credentials.h>

#include <memory>

#include "absl/status/statusor.h"
#include "primeap/client/options.h"

namespace primeap::client {

// Checks the files first, since gRPC reports a bad one only as a failure to
// connect. INVALID_ARGUMENT starts with the name of the field.
absl::StatusOr<std::shared_ptr<grpc::ChannelCredentials>> LoadCredentials(
    const Tls& tls);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_CREDENTIALS_H_
