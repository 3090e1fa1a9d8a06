#include "client/cpp/result_stream.h"

#include <span>
#include <utility>

#include "client/cpp/retrier.h"
#include "core/numbers/status_macros.h"
#include "primeap/v1/primeap.grpc.pb.h"

namespace primeap::client {
namespace {

// All that decides a result, but for the request.
bool SameStream(const v1::Plan& a, const v1::Plan& b) {
  return a.stream_format() == b.stream_format() && a.p_min() == b.p_min() &&
         a.p_max() == b.p_max() && a.q_min() == b.q_min() &&
         a.q_max() == b.q_max() &&
         a.budget().SerializeAsString() == b.budget().SerializeAsString();
}

}  // namespace

absl::Status ResultStream::Run(Retrier& retrier,
                               const std::shared_ptr<grpc::Channel>& channel,
                               const Take& take) {
  PRIMEAP_RETURN_IF_ERROR(retrier.Run([&](grpc::ClientContext* context) {
    return Call(context, retrier, channel, take);
  }));
  return stopped_;
}

absl::Status ResultStream::RunOnce(
    Retrier& retrier, const std::shared_ptr<grpc::Channel>& channel,
    const Take& take) {
  PRIMEAP_RETURN_IF_ERROR(retrier.RunOnce([&](grpc::ClientContext* context) {
    return Call(context, retrier, channel, take);
  }));
  return stopped_;
}

void ResultStream::Skip(uint64_t count) {
  request_.set_first_index(request_.first_index() + count);
  request_.set_count(request_.count() - count);
}

const v1::GenerateStreamResponse& ResultStream::header() const {
  return header_ ? *header_ : v1::GenerateStreamResponse::default_instance();
}

Chunk ResultStream::ToChunk(const Received& received) const {
  Chunk chunk = {request_.seed(), header().plan(), {}};
  if (header().has_distinct_rule()) {
    chunk.distinct_rule = &header().distinct_rule();
  }
  chunk.results = {received.message.results().data(),
                   static_cast<size_t>(received.message.results_size())};
  chunk.packed = received.packed;
  return chunk;
}

ResultStream ResultStream::Part(uint64_t first, uint64_t end) const {
  ResultStream part = *this;
  part.request_.set_first_index(first);
  part.request_.set_count(end - first);
  return part;
}

grpc::Status ResultStream::Call(grpc::ClientContext* context, Retrier& retrier,
                                const std::shared_ptr<grpc::Channel>& channel,
                                const Take& take) {
  stopped_ = absl::OkStatus();
  if (request_.count() == 0) return grpc::Status::OK;
  bool is_first = true;
  bool too_old = false;
  const auto check = [&](const v1::GenerateStreamResponse& message) {
    if (std::exchange(is_first, false)) {
      too_old = !message.strict() && retrier.needs_strict_server();
      if (too_old) return absl::CancelledError();
      PRIMEAP_RETURN_IF_ERROR(CheckHeader(message));
    }
    const auto packed = PackedRows::Create(message.packed());
    PRIMEAP_RETURN_IF_ERROR(packed.status());
    const Received received = {message, *packed};
    PRIMEAP_RETURN_IF_ERROR(CheckSequence(received));
    Skip(received.size());
    if (received.size() != 0) retrier.NoteProgress();
    return take(received);
  };
  v1::TripleService::Stub stub(channel);
  const grpc::Status status = ReadStream(
      context, stub.GenerateStream(context, request_).get(), check, &stopped_);
  if (too_old) return NotStrict();
  return JudgeStream(status, !stopped_.ok() || request_.count() == 0);
}

absl::Status ResultStream::CheckHeader(
    const v1::GenerateStreamResponse& message) {
  if (!header_) header_ = message;
  if (SameStream(header_->plan(), message.plan())) return absl::OkStatus();
  return absl::DataLossError("two replicas disagree on the plan");
}

absl::Status ResultStream::CheckSequence(const Received& received) const {
  uint64_t next = request_.first_index();
  bool good = received.size() <= request_.count();
  if (received.packed.size() != 0) {
    good = good && request_.packed() && received.message.results().empty() &&
           received.packed.index(0) == next;
  }
  for (const v1::Result& result : received.message.results()) {
    good = good && result.index() == next++ &&
           result.outcome_case() != v1::Result::OUTCOME_NOT_SET;
  }
  if (good) return absl::OkStatus();
  return absl::DataLossError("the server sent results out of sequence");
}

}  // namespace primeap::client
