#include "server/rpc/service.h"

#include <chrono>
#include <functional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/convert/from_proto.h"
#include "server/methods/density_run.h"
#include "server/methods/verification.h"

namespace primeap::server {
namespace {

constexpr size_t kSmallReplyBytes = 16 << 10;

int IndexOf(Method method) {
  return v1::Plan::descriptor()
      ->file()
      ->service(0)
      ->FindMethodByName(kMethodNames[static_cast<size_t>(method)])
      ->index();
}

double SecondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

absl::Status WhyAbandoned(const grpc::ServerContext& context) {
  return std::chrono::system_clock::now() >= context.deadline()
             ? absl::DeadlineExceededError("the call's deadline has passed")
             : absl::CancelledError("the call was cancelled");
}

absl::Status Unreadable() {
  return absl::InvalidArgumentError(
      "request: not a valid message; its text must be UTF-8");
}

// Waits for a slow reader without a worker.
template <typename Response, typename Stream>
absl::Status Send(const Response& response, Job& job, Stream* stream,
                  grpc::WriteOptions options = {}) {
  job.Pause();
  return stream->Write(response, options) ? absl::OkStatus()
                                          : absl::CancelledError();
}

// Makes room for the largest reply that `generation` can give, or refuses it.
absl::Status ReserveReply(const Generation& generation, const Limits& limits,
                          Job& job) {
  const uint64_t header_bytes =
      generation.plan().proto.ByteSizeLong() + kMaxSeedBytes + 8;
  const uint64_t result_bytes = generation.plan().writer.max_bytes();
  const uint64_t most =
      limits.max_reply_bytes > header_bytes
          ? (limits.max_reply_bytes - header_bytes) / result_bytes
          : 0;
  if (generation.count() > most) {
    return OverLimit("count", generation.count(), "results in one reply",
                     "--max-reply-bytes", most,
                     "use GenerateStream, which has no limit");
  }
  return job.Reserve(header_bytes + generation.count() * result_bytes);
}

}  // namespace

TripleService::TripleService(Scheduler& scheduler, Kernel kernel,
                             const Limits& limits, Observer observer)
    : scheduler_(scheduler),
      kernel_(kernel),
      limits_(limits),
      observer_(std::move(observer)),
      plans_(limits) {
  HandleUnary(Method::kGenerate, &TripleService::AnswerGenerate);
  HandleStream(Method::kGenerateStream, &TripleService::StreamTriples);
  HandleUnary(Method::kComputePlan, &TripleService::AnswerComputePlan);
  HandleUnary(Method::kVerify, &TripleService::AnswerVerify);
  HandleStream(Method::kMeasureDensity, &TripleService::StreamDensity);
}

grpc::Status TripleService::Serve(Method method,
                                  const grpc::ServerContext& context,
                                  const google::protobuf::Message& request,
                                  absl::FunctionRef<absl::Status(Job&)> body) {
  const Clock::time_point start = Clock::now();
  const bool is_timed = limits_.max_unary_seconds > 0 &&
                        method != Method::kGenerateStream &&
                        method != Method::kMeasureDensity;
  const auto interruption = [&]() -> absl::Status {
    if (context.IsCancelled()) return absl::CancelledError();
    if (is_timed && SecondsSince(start) > limits_.max_unary_seconds) {
      return absl::DeadlineExceededError(absl::StrCat(
          "a unary call may take ", limits_.max_unary_seconds,
          " s on this server (--max-unary-seconds); ask for less, or use "
          "GenerateStream"));
    }
    return absl::OkStatus();
  };
  const auto run = [&]() -> absl::Status {
    const size_t bytes = request.ByteSizeLong();
    if (bytes > limits_.max_request_bytes) {
      return OverLimit("request", bytes, "bytes", "--max-request-bytes",
                       limits_.max_request_bytes);
    }
    Job job(scheduler_, std::cref(interruption));
    absl::Status status = job.Reserve(bytes);
    if (status.ok()) status = job.Start();
    return status.ok() ? job.Explain(body(job)) : status;
  };

  absl::Status status = run();
  if (absl::IsCancelled(status)) status = WhyAbandoned(context);
  if (observer_.call_ended) {
    observer_.call_ended({method, status, SecondsSince(start)});
  }
  return {static_cast<grpc::StatusCode>(status.code()),
          static_cast<std::string>(status.message())};
}

template <typename Request>
void TripleService::HandleUnary(
    Method method,
    absl::Status (TripleService::*answer)(const Request&, Job&, ReplyParts*)) {
  using Call = grpc::ServerUnaryStreamer<Request, grpc::ByteBuffer>;
  const auto handler = [=, this](grpc::ServerContext* context, Call* call) {
    Request request;
    const bool is_readable = call->Read(&request);
    return Serve(method, *context, request, [&](Job& job) {
      if (!is_readable) return Unreadable();
      ReplyParts parts;
      absl::Status status = (this->*answer)(request, job, &parts);
      if (!status.ok()) return status;
      const grpc::ByteBuffer reply(parts.data(), parts.size());
      // A last message shares a packet with the status, after the job has
      // ended.
      grpc::WriteOptions options;
      if (reply.Length() <= kSmallReplyBytes) options.set_last_message();
      return Send(reply, job, call, options);
    });
  };
  // What the generated WithStreamedUnaryMethod classes do, for a reply of
  // bytes.
  MarkMethodStreamed(
      IndexOf(method),
      new grpc::internal::StreamedUnaryHandler<Request, grpc::ByteBuffer>(
          handler));
}

template <typename Request, typename Response>
void TripleService::HandleStream(
    Method method,
    absl::Status (TripleService::*stream)(const Request&, Job&,
                                          const Sink<Response>&)) {
  using Call = grpc::ServerSplitStreamer<Request, Response>;
  const auto handler = [=, this](grpc::ServerContext* context, Call* call) {
    Request request;
    const bool is_readable = call->Read(&request);
    return Serve(method, *context, request, [&](Job& job) {
      if (!is_readable) return Unreadable();
      return (this->*stream)(request, job, [&](const Response& response) {
        return Send(response, job, call);
      });
    });
  };
  // As the generated WithSplitStreamingMethod classes do.
  MarkMethodStreamed(
      IndexOf(method),
      new grpc::internal::SplitServerStreamingHandler<Request, Response>(
          handler));
}

template <typename Request>
absl::StatusOr<Generation> TripleService::Prepare(const Request& request,
                                                  const Job& job) {
  auto plan = plans_.Get(request.parameters(), job.checkpoint());
  if (!plan.ok()) return plan.status();
  return Generation::Create(*std::move(plan), request.seed(),
                            request.first_index(), request.count(), kernel_);
}

absl::Status TripleService::AnswerGenerate(const v1::GenerateRequest& request,
                                           Job& job, ReplyParts* reply) {
  const absl::StatusOr<Generation> generation = Prepare(request, job);
  if (!generation.ok()) return generation.status();
  absl::Status room = ReserveReply(*generation, limits_, job);
  if (!room.ok()) return room;
  return generation->Run<v1::GenerateResponse>(
      job, observer_, [&](const v1::GenerateResponse& part) {
        reply->emplace_back(part.SerializeAsString());
        return absl::OkStatus();
      });
}

absl::Status TripleService::StreamTriples(
    const v1::GenerateStreamRequest& request, Job& job,
    const Sink<v1::GenerateStreamResponse>& send) {
  const absl::StatusOr<Generation> generation = Prepare(request, job);
  if (!generation.ok()) return generation.status();
  return generation->Run<v1::GenerateStreamResponse>(job, observer_, send);
}

absl::Status TripleService::AnswerComputePlan(
    const v1::ComputePlanRequest& request, Job& job, ReplyParts* reply) {
  const auto plan = plans_.Get(request.parameters(), job.checkpoint());
  if (!plan.ok()) return plan.status();
  v1::ComputePlanResponse response;
  *response.mutable_plan() = (*plan)->proto;
  reply->emplace_back(response.SerializeAsString());
  return absl::OkStatus();
}

absl::Status TripleService::AnswerVerify(const v1::VerifyRequest& request,
                                         Job& job, ReplyParts* reply) {
  v1::VerifyResponse response;
  absl::Status status = RunVerification(limits_, request, job, &response);
  reply->emplace_back(response.SerializeAsString());
  return status;
}

absl::Status TripleService::StreamDensity(
    const v1::MeasureDensityRequest& request, Job& job,
    const Sink<v1::MeasureDensityResponse>& send) {
  return RunDensity(request, limits_, kernel_, job, send);
}

}  // namespace primeap::server
