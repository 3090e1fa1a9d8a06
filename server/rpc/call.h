// The path of every call, from its headers to its status:
//
//   admit -> read -> check the size -> parse -> run the method -> write -> end
//
// A call belongs to the operations that it has under way, and goes with the
// last.

#ifndef PRIMEAP_SERVER_RPC_CALL_H_
#define PRIMEAP_SERVER_RPC_CALL_H_

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/server_context.h>
#include <grpcpp/support/byte_buffer.h>

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "server/methods/methods.h"
#include "server/scheduler/admission.h"

namespace primeap::server {

class TripleService;

using RawStream = grpc::GenericServerAsyncReaderWriter;

// A call's outcome, as gRPC sends it. Every INVALID_ARGUMENT gets details:
// clients tell a server of version 0.1.0 by their absence. A text too long for
// a client's trailers is cut.
grpc::Status ToGrpc(const absl::Status& status);

class Call final : public std::enable_shared_from_this<Call>, private Output {
 public:
  // A call of Methods()[index].
  Call(TripleService& service, int index);

  // Asks gRPC for the call, and serves it when it comes.
  void Expect();

  // Once it has come: the port number of its caller (0 if that has none),
  // unless the call is stalled.
  std::optional<int> BusyCaller() const;

 private:
  // The tag of an operation that ends in `handler`.
  void* Tag(void (Call::*handler)(bool ok));

  void OnArrival(bool ok);
  void OnRequest(bool ok);
  void OnWritten(bool ok);
  void OnFinished(bool ok);
  void OnDone(bool ok);

  absl::Status RunJob();
  absl::Status Add(const google::protobuf::MessageLite& part) override;
  void EndMessage() override;

  // Drops the message that was on its way, or all if it failed, and goes on.
  void Advance(bool is_written);
  // Ends the call with `outcome`, after the messages that it has sent.
  void Conclude(absl::Status outcome);

  // These need the lock.
  void QueueMessage();
  // Starts the next write, or the end of the call, unless one is under way.
  void Pump();
  void Finish();

  absl::Status WhyAbandoned() const;
  void Report(const absl::Status& status) const;
  bool is_stream() const { return method_.descriptor->server_streaming(); }

  TripleService& service_;
  const int index_;
  const Method& method_;
  grpc::ServerContext context_;
  RawStream stream_;
  Place place_;  // After the context, which its eviction uses.
  Clock::time_point start_;
  void* done_tag_ = nullptr;
  grpc::ByteBuffer request_;
  bool lacks_request_ = false;

  // Only for the job's thread, while it runs.
  Job* job_ = nullptr;
  bool is_settled_ = false;         // Its thread has stepped aside.
  std::vector<grpc::Slice> parts_;  // Of the next message.

  std::mutex mutex_;
  std::deque<grpc::ByteBuffer> outbox_;  // The front may be on its way.
  size_t outbox_bytes_ = 0;
  bool writing_ = false;
  bool broken_ = false;  // A write has failed.
  std::optional<absl::Status> outcome_;
  std::condition_variable written_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_CALL_H_
