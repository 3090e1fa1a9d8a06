// What the calls that return a stream have in common.

#ifndef PRIMEAP_CLIENT_CPP_STREAMS_H_
#define PRIMEAP_CLIENT_CPP_STREAMS_H_

#include <google/protobuf/arena.h>
#include <grpcpp/client_context.h>
#include <grpcpp/support/status.h>
#include <grpcpp/support/sync_stream.h>

#include <cstddef>
#include <memory>

#include "absl/status/status.h"

namespace primeap::client {

// Hands each message of a stream to `take`, whose first error cancels the
// stream and is left in `*stopped`. Messages are parsed into one block of
// memory, over and over, which grows to fit the largest.
template <typename Response, typename Take>
grpc::Status ReadStream(grpc::ClientContext* context,
                        grpc::ClientReader<Response>* reader, const Take& take,
                        absl::Status* stopped) {
  std::unique_ptr<char[]> block;
  size_t block_size = 0;
  size_t wanted = 4096;
  while (true) {
    if (wanted > block_size) {
      block_size = 2 * wanted;
      block = std::make_unique_for_overwrite<char[]>(block_size);
    }
    google::protobuf::Arena arena(block.get(), block_size);
    Response* response = Response::default_instance().New(&arena);
    if (!reader->Read(response)) return reader->Finish();
    wanted = arena.SpaceAllocated();
    *stopped = take(*response);
    if (!stopped->ok()) {
      context->TryCancel();
      while (reader->Read(response)) continue;
      reader->Finish();
      return grpc::Status::OK;
    }
  }
}

// With all that is wanted in hand, a break before the trailer does no harm.
// Without it, even a clean end is a break.
inline grpc::Status JudgeStream(const grpc::Status& status, bool satisfied) {
  if (satisfied) return grpc::Status::OK;
  if (!status.ok()) return status;
  return {grpc::UNAVAILABLE, "the stream ended early"};
}

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_STREAMS_H_
