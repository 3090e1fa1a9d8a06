// Reads GenerateStream for a range of indexes, over as many calls as it takes.

#ifndef PRIMEAP_CLIENT_CPP_RESULT_STREAM_H_
#define PRIMEAP_CLIENT_CPP_RESULT_STREAM_H_

#include <grpcpp/channel.h>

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

  // `request` has a seed and a count. `header` is the first message of an
  // earlier call for the same job, if there was one; every call must agree
  // with it.
  explicit ResultStream(v1::GenerateStreamRequest request,
                        std::optional<v1::GenerateStreamResponse> header = {})
      : request_(std::move(request)), header_(std::move(header)) {}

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

  // These two need a message to have arrived.
  const v1::GenerateStreamResponse& header() const;
  // The results of `received`, but for the first `skip`.
  Chunk ToChunk(const Received& received, size_t skip = 0) const;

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
