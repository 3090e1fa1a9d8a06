#include "primeap/client/connection.h"

#include <google/protobuf/arena.h>
#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/generic/generic_stub.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "client/cpp/channel.h"
#include "client/cpp/retrier.h"
#include "client/cpp/seed.h"
#include "client/cpp/status_macros.h"
#include "primeap/v1/primeap.grpc.pb.h"

namespace primeap::client {
namespace {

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
grpc::Status JudgeStream(const grpc::Status& status, bool satisfied) {
  if (satisfied) return grpc::Status::OK;
  if (!status.ok()) return status;
  return {grpc::UNAVAILABLE, "the stream ended early"};
}

// All that decides a result, but for the request.
bool SameStream(const v1::Plan& a, const v1::Plan& b) {
  return a.stream_format() == b.stream_format() && a.p_min() == b.p_min() &&
         a.p_max() == b.p_max() && a.q_min() == b.q_min() &&
         a.q_max() == b.q_max() &&
         a.budget().SerializeAsString() == b.budget().SerializeAsString();
}

// Moves `request` past the results of `response`, which must be its next ones.
absl::Status Advance(const v1::GenerateStreamResponse& response,
                     v1::GenerateStreamRequest* request) {
  uint64_t next = request->first_index();
  uint64_t left = request->count();
  for (const v1::Result& result : response.results()) {
    if (left-- == 0 || result.index() != next++ ||
        result.outcome_case() == v1::Result::OUTCOME_NOT_SET) {
      return absl::DataLossError("the server sent results out of sequence");
    }
  }
  request->set_first_index(next);
  request->set_count(left);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Connection> Connection::Open(std::string_view target,
                                            const Options& options) {
  auto channel = OpenChannel(target, options.tls);
  PRIMEAP_CLIENT_TRY(channel.status());
  return Connection(*std::move(channel), std::string(target), options);
}

Connection::Connection(std::shared_ptr<grpc::Channel> channel, std::string name,
                       Options options)
    : channel_(std::move(channel)),
      name_(std::move(name)),
      options_(std::move(options)) {}

Connection Connection::SharingTimeout() const {
  Connection copy = *this;
  copy.job_start_ = job_start_.value_or(std::chrono::steady_clock::now());
  return copy;
}

absl::Status Connection::Generate(v1::GenerateStreamRequest request,
                                  const ChunkSink& sink) const {
  PRIMEAP_CLIENT_TRY(PrepareSeed(request.mutable_seed()));
  request.set_count(std::max<uint64_t>(request.count(), 1));

  Retrier retrier(name_, options_, job_start_);
  std::optional<v1::Plan> plan;
  const auto take = [&](const v1::GenerateStreamResponse& response) {
    if (!plan) {
      plan = response.plan();
    } else if (response.has_plan() && !SameStream(*plan, response.plan())) {
      return absl::DataLossError("two replicas disagree on the plan");
    }
    PRIMEAP_CLIENT_TRY(Advance(response, &request));
    if (!response.results().empty()) retrier.NoteProgress();
    return sink({request.seed(),
                 *plan,
                 {response.results().data(),
                  static_cast<size_t>(response.results_size())}});
  };

  v1::TripleService::Stub stub(channel_);
  absl::Status stopped;
  PRIMEAP_CLIENT_TRY(retrier.Run([&](grpc::ClientContext* context) {
    const grpc::Status status = ReadStream(
        context, stub.GenerateStream(context, request).get(), take, &stopped);
    return JudgeStream(status, !stopped.ok() || request.count() == 0);
  }));
  return stopped;
}

absl::StatusOr<v1::Plan> Connection::ComputePlan(
    const v1::Parameters& parameters) const {
  v1::ComputePlanRequest request;
  *request.mutable_parameters() = parameters;
  v1::ComputePlanResponse response;
  v1::TripleService::Stub stub(channel_);
  PRIMEAP_CLIENT_TRY(Retrier(name_, options_, job_start_)
                         .Run([&](grpc::ClientContext* context) {
                           return stub.ComputePlan(context, request, &response);
                         }));
  return std::move(*response.mutable_plan());
}

absl::StatusOr<v1::VerifyResponse> Connection::Verify(
    const v1::VerifyRequest& request) const {
  v1::VerifyResponse response;
  v1::TripleService::Stub stub(channel_);
  PRIMEAP_CLIENT_TRY(Retrier(name_, options_, job_start_)
                         .Run([&](grpc::ClientContext* context) {
                           return stub.Verify(context, request, &response);
                         }));
  if (response.verdicts_size() != request.triples_size()) {
    return absl::DataLossError("the server sent the wrong number of verdicts");
  }
  return response;
}

absl::Status Connection::MeasureDensity(v1::MeasureDensityRequest request,
                                        const DensitySink& sink) const {
  if (!request.seed().empty()) {
    PRIMEAP_CLIENT_TRY(PrepareSeed(request.mutable_seed()));
  }
  Retrier retrier(name_, options_, job_start_);
  uint32_t pieces = 0;
  uint32_t next = 0;  // The `pieces_done` of the first message not yet seen.
  const auto take = [&](const v1::MeasureDensityResponse& response) {
    if (next == 0) {
      pieces = response.pieces();
      request.set_seed(response.seed());
    }
    if (response.pieces() != pieces || response.pieces_done() > next) {
      return absl::DataLossError("the server sent pieces out of sequence");
    }
    if (response.pieces_done() < next) return absl::OkStatus();
    if (next++ != 0) retrier.NoteProgress();
    return sink(response);
  };

  v1::TripleService::Stub stub(channel_);
  absl::Status stopped;
  PRIMEAP_CLIENT_TRY(retrier.Run([&](grpc::ClientContext* context) {
    const grpc::Status status = ReadStream(
        context, stub.MeasureDensity(context, request).get(), take, &stopped);
    return JudgeStream(status, !stopped.ok() || next > pieces);
  }));
  return stopped;
}

absl::StatusOr<bool> Connection::IsServing(const std::string& service) const {
  // On the wire these are the health protocol's two messages. Generating those
  // here would clash with any program that has its own copy.
  using Question = google::protobuf::StringValue;
  using Answer = google::protobuf::Int32Value;
  constexpr int kServing = 1;

  Question question;
  question.set_value(service);
  Answer answer;
  grpc::TemplatedGenericStub<Question, Answer> stub(channel_);
  PRIMEAP_CLIENT_TRY(Retrier(name_, options_, job_start_)
                         .RunOnce([&](grpc::ClientContext* context) {
                           grpc::CompletionQueue queue;
                           grpc::Status status;
                           const auto call = stub.PrepareUnaryCall(
                               context, "/grpc.health.v1.Health/Check",
                               question, &queue);
                           call->StartCall();
                           call->Finish(&answer, &status, &answer);
                           void* tag = nullptr;
                           bool ok = false;
                           queue.Next(&tag, &ok);
                           if (status.error_code() != grpc::NOT_FOUND)
                             return status;
                           return grpc::Status(
                               grpc::INVALID_ARGUMENT,
                               "service must be one that the server knows; try "
                               "primeap.v1.TripleService");
                         }));
  return answer.value() == kServing;
}

}  // namespace primeap::client
