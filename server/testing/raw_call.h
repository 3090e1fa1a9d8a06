// A call of any RPC, a step at a time, for callers that stall or misbehave.
//
//   RawCall silent(connection, "Verify");  // Sends only its headers.
//   RawCall unread(connection, "Generate", Text("count: 9000"));
//   grpc::Status status = unread.Finish();

#ifndef PRIMEAP_SERVER_TESTING_RAW_CALL_H_
#define PRIMEAP_SERVER_TESTING_RAW_CALL_H_

#include <grpcpp/generic/generic_stub.h>

#include <memory>
#include <stdexcept>
#include <string>

#include "server/testing/connection.h"

namespace primeap::server {

// The wire form of a request for the RPC `method` of TripleService.
inline std::string Encode(const std::string& method, const Text& request) {
  const auto* type = v1::Plan::descriptor()
                         ->file()
                         ->service(0)
                         ->FindMethodByName(method)
                         ->input_type();
  const std::unique_ptr<google::protobuf::Message> message(
      google::protobuf::MessageFactory::generated_factory()
          ->GetPrototype(type)
          ->New());
  if (!google::protobuf::TextFormat::ParseFromString(request.text,
                                                     message.get())) {
    throw std::invalid_argument(request.text);
  }
  return message->SerializeAsString();
}

class RawCall {
 public:
  // `method` is an RPC of TripleService, or a whole path.
  RawCall(const Connection& connection, const std::string& method,
          grpc_compression_algorithm compression = GRPC_COMPRESS_NONE)
      : stream_(grpc::GenericStub(connection.channel)
                    .PrepareCall(&context_,
                                 method.starts_with('/')
                                     ? method
                                     : "/primeap.v1.TripleService/" + method,
                                 &queue_)) {
    if (compression != GRPC_COMPRESS_NONE)
      context_.set_compression_algorithm(compression);
    stream_->StartCall(this);
    Await();
  }

  RawCall(const Connection& connection, const std::string& method,
          const Text& request)
      : RawCall(connection, method) {
    Send(grpc::Slice(Encode(method, request)));
  }

  ~RawCall() {
    if (!finished_) {
      Cancel();
      Finish();
    }
    queue_.Shutdown();
    while (Await()) continue;
  }

  // Starts to send the request, and does not wait for that.
  void Send(const grpc::Slice& request) {
    stream_->WriteLast(grpc::ByteBuffer(&request, 1), {}, this);
    sending_ = true;
  }

  void Cancel() { context_.TryCancel(); }

  // Reads all replies, and keeps the last.
  grpc::Status Finish() {
    if (sending_) Await();
    grpc::ByteBuffer reply;
    for (stream_->Read(&reply, this); Await(); stream_->Read(&reply, this)) {
      reply.DumpToSingleSlice(&last_reply_);
    }
    grpc::Status status;
    stream_->Finish(&status, this);
    Await();
    finished_ = true;
    return status;
  }

  std::string last_reply() const {
    return {last_reply_.begin(), last_reply_.end()};
  }

  // After Finish; empty if the server sent no such trailer.
  std::string Trailer(const std::string& key) const {
    const auto& trailers = context_.GetServerTrailingMetadata();
    const auto found = trailers.find(key);
    if (found == trailers.end()) return "";
    return {found->second.begin(), found->second.end()};
  }

 private:
  // Whether the next operation to end went well.
  bool Await() {
    void* tag = nullptr;
    bool ok = false;
    return queue_.Next(&tag, &ok) && ok;
  }

  grpc::CompletionQueue queue_;
  BoundedContext context_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> stream_;
  grpc::Slice last_reply_;
  bool sending_ = false;
  bool finished_ = false;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_RAW_CALL_H_
