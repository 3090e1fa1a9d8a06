// Reads the service's streams: any one call, and GenerateStream for a range of
// indexes over as many calls as it takes.

#ifndef PRIMEAP_CLIENT_CPP_RESULT_STREAM_H_
#define PRIMEAP_CLIENT_CPP_RESULT_STREAM_H_

#include <google/protobuf/arena.h>
#include <grpcpp/channel.h>
#include <grpcpp/support/sync_stream.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "absl/status/status.h"
#include "client/cpp/retrier.h"
#include "primeap/client/connection.h"
#include "primeap/v1/primeap.pb.h"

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

// The outcome of a call that gRPC ended with `status`. If the caller has all
// that it wanted, an error at the very end does no harm. If not, even an OK
// counts as a broken stream, which is then resumed.
inline grpc::Status JudgeStream(const grpc::Status& status, bool satisfied) {
  if (satisfied) return grpc::Status::OK;
  if (!status.ok()) return status;
  return {grpc::UNAVAILABLE, "the stream ended early"};
}

// The results of one message, in whichever form it has them.
struct Received {
  const v1::GenerateStreamResponse& message;
  PackedRows packed;

  size_t size() const { return message.results_size() + packed.size(); }
};

class ResultStream {
 public:
  // Gets each message once its results are known to be the next ones.
  using Take = std::function<absl::Status(const Received&)>;

  // `request` has a seed and a count.
  explicit ResultStream(v1::GenerateStreamRequest request)
      : request_(std::move(request)) {}

  // Reads on until the range is done, `take` fails or `retrier` gives up.
  absl::Status Run(Retrier& retrier,
                   const std::shared_ptr<grpc::Channel>& channel,
                   const Take& take);
  // The same, with a single call.
  absl::Status RunOnce(Retrier& retrier,
                       const std::shared_ptr<grpc::Channel>& channel,
                       const Take& take);

  // The request for the indexes that are still to come.
  const v1::GenerateStreamRequest& rest() const { return request_; }
  // Moves past indexes that were got in another way.
  void Skip(uint64_t count);

  // These need a message to have arrived.
  const v1::GenerateStreamResponse& header() const;
  Chunk ToChunk(const Received& received) const;
  // A stream of the same job for the indexes from `first` to before `end`. Its
  // calls must agree with the header of this one.
  ResultStream Part(uint64_t first, uint64_t end) const;

 private:
  grpc::Status Call(grpc::ClientContext* context, Retrier& retrier,
                    const std::shared_ptr<grpc::Channel>& channel,
                    const Take& take);
  absl::Status CheckHeader(const v1::GenerateStreamResponse& message);
  absl::Status CheckSequence(const Received& received) const;

  v1::GenerateStreamRequest request_;
  std::optional<v1::GenerateStreamResponse> header_;
  absl::Status stopped_;  // An error that no further call would mend.
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_RESULT_STREAM_H_
