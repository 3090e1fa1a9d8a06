// Turns the bytes of any request into a message that its method can trust.

#ifndef PRIMEAP_SERVER_RPC_REQUEST_H_
#define PRIMEAP_SERVER_RPC_REQUEST_H_

#include <google/protobuf/message.h>
#include <grpcpp/server_builder.h>
#include <grpcpp/support/byte_buffer.h>

#include <memory>

#include "absl/status/statusor.h"
#include "server/methods/methods.h"
#include "server/scheduler/job.h"

namespace primeap::server {

// Has `builder`'s server leave requests compressed, for StartJob to inflate
// within the limit. gRPC would inflate all of one before it looked at the size.
void InflateWithinLimits(grpc::ServerBuilder& builder);

struct RequestDeleter {
  void operator()(google::protobuf::Message* request) const;

  bool is_huge = false;
};
using ParsedRequest =
    std::unique_ptr<google::protobuf::Message, RequestDeleter>;

// Inflates `bytes`, checks their size, parses and frees them, counts the
// request's memory and starts `job`.
//
// A field or enum value that this server does not know, at the top of the
// request or in its Parameters, is INVALID_ARGUMENT: to ignore it would let one
// stream mix results that honour it with results that do not.
absl::StatusOr<ParsedRequest> StartJob(const Method& method,
                                       grpc::ByteBuffer& bytes,
                                       PlanCache& plans, Job& job);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_REQUEST_H_
