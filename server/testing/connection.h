// A plain gRPC caller, for tests and benchmarks of the server: none of the
// client library's retries stand between them. Link primeap_health_proto.

#ifndef PRIMEAP_SERVER_TESTING_CONNECTION_H_
#define PRIMEAP_SERVER_TESTING_CONNECTION_H_

#include <google/protobuf/text_format.h>
#include <grpcpp/client_context.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <chrono>
#include <memory>
#include <stdexcept>
#include <string>

#include "absl/synchronization/mutex.h"
#include "grpc/health/v1/health.grpc.pb.h"
#include "primeap/v1/primeap.grpc.pb.h"

namespace primeap::server {

using HealthResponse = grpc::health::v1::HealthCheckResponse;

// A message from Protobuf's text format: `Text("count: 3")`.
struct Text {
  explicit Text(std::string source) : text(std::move(source)) {}
  explicit Text(const google::protobuf::Message& message) {
    if (!google::protobuf::TextFormat::PrintToString(message, &text)) {
      throw std::invalid_argument("the message cannot be printed");
    }
  }

  template <typename Message>
  Message As() const {
    Message message;
    if (!google::protobuf::TextFormat::ParseFromString(text, &message)) {
      throw std::invalid_argument(text);
    }
    return message;
  }

  std::string text;
};

// A context with a deadline, so that nothing hangs.
struct BoundedContext : grpc::ClientContext {
  explicit BoundedContext(
      std::chrono::milliseconds timeout = std::chrono::minutes(2)) {
    set_deadline(std::chrono::system_clock::now() + timeout);
  }
};

template <typename Response>
struct Reply {
  const Response* operator->() const { return &response; }

  Response response;
  grpc::Status status;
};

// A TCP connection of its own.
struct Connection {
  // A real client's window grows. A fixed one makes the server feel a stalled
  // reader at once.
  enum class Window { kFixed, kGrowing };

  explicit Connection(const std::string& address,
                      const std::shared_ptr<grpc::ChannelCredentials>&
                          credentials = grpc::InsecureChannelCredentials(),
                      Window window = Window::kFixed) {
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
    arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, window == Window::kGrowing);
    channel = grpc::CreateCustomChannel(address, credentials, arguments);
    service = v1::TripleService::NewStub(channel);
    health = grpc::health::v1::Health::NewStub(channel);
  }

  Reply<v1::GenerateResponse> Generate(const Text& request) const {
    return Call(&v1::TripleService::Stub::Generate, request);
  }
  Reply<v1::ComputePlanResponse> ComputePlan(const Text& request) const {
    return Call(&v1::TripleService::Stub::ComputePlan, request);
  }
  Reply<v1::VerifyResponse> Verify(const Text& request) const {
    return Call(&v1::TripleService::Stub::Verify, request);
  }

  // UNKNOWN if the call fails.
  HealthResponse::ServingStatus Check(const std::string& name = "") const {
    BoundedContext context;
    grpc::health::v1::HealthCheckRequest request;
    request.set_service(name);
    HealthResponse response;
    return health->Check(&context, request, &response).ok()
               ? response.status()
               : HealthResponse::UNKNOWN;
  }

  std::shared_ptr<grpc::Channel> channel;
  std::unique_ptr<v1::TripleService::Stub> service;
  std::unique_ptr<grpc::health::v1::Health::Stub> health;

 private:
  template <typename Request, typename Response>
  Reply<Response> Call(grpc::Status (v1::TripleService::Stub::*method)(
                           grpc::ClientContext*, const Request&, Response*),
                       const Text& request) const {
    BoundedContext context;
    Response response;
    const grpc::Status status =
        (*service.*method)(&context, request.As<Request>(), &response);
    return {std::move(response), status};
  }
};

// A GenerateStream call. Making one waits for its first message.
struct Stream {
  Stream(const Connection& connection, const Text& request,
         std::chrono::milliseconds timeout = std::chrono::minutes(2))
      : context(timeout),
        reader(connection.service->GenerateStream(
            &context, request.As<v1::GenerateStreamRequest>())) {
    reader->Read(&received);
  }
  ~Stream() { context.TryCancel(); }

  // Adds the next message to `received`; false at the end.
  bool Read() {
    v1::GenerateStreamResponse chunk;
    if (!reader->Read(&chunk)) return false;
    received.MergeFrom(chunk);
    return true;
  }

  grpc::Status ReadToEnd() {
    while (Read()) continue;
    return reader->Finish();
  }

  BoundedContext context;
  std::unique_ptr<grpc::ClientReader<v1::GenerateStreamResponse>> reader;
  v1::GenerateStreamResponse received;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_CONNECTION_H_
