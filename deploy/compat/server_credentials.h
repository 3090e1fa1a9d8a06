// A base for server credentials that open their own port.

#ifndef PRIMEAP_DEPLOY_COMPAT_SERVER_CREDENTIALS_H_
#define PRIMEAP_DEPLOY_COMPAT_SERVER_CREDENTIALS_H_

#include <grpc/grpc_security.h>
#include <grpcpp/security/server_credentials.h>

#include <type_traits>

#if __has_include(<grpc/credentials.h>)
#include <grpc/credentials.h>
#endif

namespace primeap::compat {

// ServerCredentials is abstract in older gRPC. In newer it wants credentials
// for its own AddPortToServer, which the derived class must replace.
template <typename Base = grpc::ServerCredentials,
          bool = std::is_abstract_v<Base>>
struct EmptyServerCredentials : Base {};

template <typename Base>
struct EmptyServerCredentials<Base, false> : Base {
  EmptyServerCredentials() : Base(nullptr) {}
};

}  // namespace primeap::compat

#endif  // PRIMEAP_DEPLOY_COMPAT_SERVER_CREDENTIALS_H_
