// What the server needs of gRPC beyond its stable C++ interface.

#ifndef PRIMEAP_DEPLOY_COMPAT_GRPC_SERVER_H_
#define PRIMEAP_DEPLOY_COMPAT_GRPC_SERVER_H_

#include <grpc/byte_buffer.h>
#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>
#include <grpcpp/support/byte_buffer.h>
#include <sys/socket.h>
#include <unistd.h>

#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#if __has_include(<grpc/credentials.h>)
#include <grpc/credentials.h>
#endif

namespace primeap::compat {

// Owns credentials of gRPC's C interface. ServerCredentials does that itself in
// newer gRPC, and is abstract in older.
template <typename Base = grpc::ServerCredentials,
          bool = std::is_abstract_v<Base>>
struct WrappedCredentials : Base {
  explicit WrappedCredentials(grpc_server_credentials* wrapped)
      : Base(wrapped) {}
};

template <typename Base>
struct WrappedCredentials<Base, true> : Base {
  explicit WrappedCredentials(grpc_server_credentials* wrapped)
      : wrapped_(wrapped) {}
  ~WrappedCredentials() override { grpc_server_credentials_release(wrapped_); }

  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>& /*unused*/) override {
  }

 private:
  int AddPortToServer(const std::string& address,
                      grpc_server* server) override {
    return grpc_server_add_http2_port(server, address.c_str(), wrapped_);
  }

  grpc_server_credentials* const wrapped_;
};

// Returns a function that gives `builder`'s server, while that runs, a
// connection which was accepted elsewhere.
inline std::function<void(int listening, int connection)> AddAcceptor(
    grpc::ServerBuilder& builder,
    const std::shared_ptr<grpc::ServerCredentials>& credentials) {
#if __has_include(<grpcpp/passive_listener.h>)
  std::unique_ptr<grpc::experimental::PassiveListener> made;
  builder.experimental().AddPassiveListener(credentials, made);
  const std::shared_ptr<grpc::experimental::PassiveListener> listener =
      std::move(made);
  // It fails only in a server that has shut down, and then closes the socket.
  return [listener](int /*listening*/, int connection) {
    listener->AcceptConnectedFd(connection).IgnoreError();
  };
#else
  const std::shared_ptr<grpc::experimental::ExternalConnectionAcceptor>
      acceptor = builder.experimental().AddExternalConnectionAcceptor(
          grpc::ServerBuilder::experimental_type::ExternalConnectionType::
              FROM_FD,
          credentials);
  return [acceptor](int listening, int connection) {
    // Given a connection that its caller has reset, some versions abort.
    sockaddr caller = {};
    socklen_t size = sizeof caller;
    if (getpeername(connection, &caller, &size) != 0) {
      close(connection);
      return;
    }
    grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters
        parameters;
    parameters.listener_fd = listening;
    parameters.fd = connection;
    acceptor->HandleNewConnection(&parameters);
  };
#endif
}

// Whether a message that gRPC did not inflate came compressed. Only its C form
// says so, and a ByteBuffer is a pointer to that, as gRPC itself asserts.
inline bool IsCompressed(const grpc::ByteBuffer& message) {
  static_assert(std::is_standard_layout_v<grpc::ByteBuffer> &&
                sizeof(grpc::ByteBuffer) == sizeof(void*));
  const grpc_byte_buffer* raw =
      *reinterpret_cast<grpc_byte_buffer* const*>(&message);
  return raw != nullptr && raw->data.raw.compression != GRPC_COMPRESS_NONE;
}

}  // namespace primeap::compat

#endif  // PRIMEAP_DEPLOY_COMPAT_GRPC_SERVER_H_
