#include "server/rpc/call.h"

#include <grpc/grpc.h>

#include <chrono>
#include <exception>
#include <random>
#include <string>
#include <tuple>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "primeap/refusal.h"
#include "server/convert/to_proto.h"
#include "server/rpc/request.h"
#include "server/rpc/service.h"

namespace primeap::server {
namespace {

// A stream's job goes on while less than this is unsent. A last message of up
// to this size is sent with the status, in one packet.
constexpr size_t kSmallMessageBytes = 16 << 10;

using WallClock = std::chrono::system_clock;

// A client takes 8 KiB of trailers, and with more reports a failure of its own.
// They hold a refusal's text three times, two of them in base 64.
constexpr size_t kMaxStatusBytes = 1800;

// A refusal is only this long if it quotes or suggests a huge number.
absl::Status Shortened(const absl::Status& status) {
  Refusal refusal = GetRefusal(status).value_or(Refusal{});
  const std::string text =
      Describe(refusal).empty()
          ? absl::StrCat(status.message())
          : Describe({"", refusal.reason, refusal.changes});
  size_t end = kMaxStatusBytes / 2;
  // Not within a character of UTF-8.
  while (end > 0 && end < text.size() && (text[end] & 0xc0) == 0x80) --end;
  return ToStatus({refusal.field, text.substr(0, end) + "..."}, status.code());
}

// gRPC's clients pause exactly as long as they are told, so the jitter that
// keeps them from returning together has to come from here.
int64_t RetryPauseMs() {
  thread_local std::minstd_rand random(Clock::now().time_since_epoch().count());
  return kRetryPause.count() / 2 +
         std::uniform_int_distribution<int64_t>(0, kRetryPause.count())(random);
}

}  // namespace

grpc::Status ToGrpc(const absl::Status& status) {
  const absl::Status sent =
      status.message().size() > kMaxStatusBytes ? Shortened(status) : status;
  return {
      static_cast<grpc::StatusCode>(sent.code()), absl::StrCat(sent.message()),
      absl::IsInvalidArgument(sent) || GetRefusal(sent) ? StatusDetailsOf(sent)
                                                        : ""};
}

Call::Call(TripleService& service, int index)
    : service_(service),
      index_(index),
      method_(Methods()[index]),
      stream_(&context_),
      // A status cannot be sent behind a write that has stalled, and TryCancel
      // could only say CANCELLED.
      place_(service.scheduler_.admission, [this](const absl::Status& reason) {
        grpc_call_cancel_with_status(
            context_.c_call(), static_cast<grpc_status_code>(reason.code()),
            static_cast<std::string>(reason.message()).c_str(), nullptr);
      }) {}

void* Call::Tag(void (Call::*handler)(bool)) {
  return EventLoop::Tag(std::bind_front(handler, shared_from_this()),
                        /*may_be_long=*/handler == &Call::OnRequest);
}

void Call::Expect() {
  done_tag_ = Tag(&Call::OnDone);
  context_.AsyncNotifyWhenDone(done_tag_);
  service_.raw_.Request(index_, &context_, &stream_, service_.loop_->queue(),
                        Tag(&Call::OnArrival));
}

std::optional<int> Call::BusyCaller() const {
  if (place_.IsStalled()) return std::nullopt;
  const std::string caller = context_.peer();
  int port = 0;
  return absl::SimpleAtoi(caller.substr(caller.rfind(':') + 1), &port) ? port
                                                                       : 0;
}

void Call::OnArrival(bool ok) {
  if (!ok) return EventLoop::Discard(done_tag_);  // The server has shut down.
  start_ = Clock::now();
  absl::Status admitted = place_.Enter(/*is_timed=*/!is_stream());
  service_.NoteArrival(*this, index_, /*is_reading=*/admitted.ok());
  if (!admitted.ok()) return Conclude(std::move(admitted));
  place_.Await(Awaited::kRequest);
  EventLoop::StartNext([call = shared_from_this()] {
    call->stream_.Read(&call->request_, call->Tag(&Call::OnRequest));
  });
}

void Call::OnRequest(bool ok) {
  service_.NoteRequest();
  place_.Await(Awaited::kNothing);
  absl::Status outcome = place_.Interruption();
  if (outcome.ok()) {
    lacks_request_ = !ok;
    outcome = ok ? RunJob()
                 : absl::InvalidArgumentError("request: the call sent none");
  }
  request_.Clear();
  Conclude(std::move(outcome));
}

absl::Status Call::RunJob() try {
  Job job(service_.scheduler_.workers, place_, [this] {
    is_settled_ = true;
    absl::Status status = service_.loop_->StepAside();
    const std::lock_guard lock(mutex_);
    Pump();
    return status;
  });
  job_ = &job;
  const auto request = StartJob(method_, request_, service_.plans_, job);
  if (!request.ok()) return request.status();
  return job.Explain(method_.run(service_.backend_, **request, job, *this));
} catch (const std::exception& error) {
  return absl::InternalError(error.what());
}

absl::Status Call::Add(const google::protobuf::MessageLite& part) {
  if (is_stream() && parts_.empty()) {
    const auto has_room = [this] { return outbox_bytes_ < kSmallMessageBytes; };
    std::unique_lock lock(mutex_);
    if (!has_room()) {
      lock.unlock();
      job_->Pause();
      if (!job_->Wanted()) return absl::CancelledError();
      lock.lock();
      written_.wait(lock, has_room);
    }
    if (broken_) return absl::CancelledError();
  }
  // Protobuf reads messages that follow each other as one.
  grpc_slice bytes = grpc_slice_malloc(part.ByteSizeLong());
  std::ignore =
      part.SerializeWithCachedSizesToArray(GRPC_SLICE_START_PTR(bytes));
  parts_.emplace_back(bytes, grpc::Slice::STEAL_REF);
  return absl::OkStatus();
}

void Call::EndMessage() {
  if (!is_stream()) return;
  const auto send = [this] {
    const std::lock_guard lock(mutex_);
    QueueMessage();
    if (is_settled_) Pump();
  };
  // A tiny job's messages wait for its end, so that one thread sends them
  // all.
  if (!is_settled_) return send();
  service_.loop_->StartNow(send);
}

void Call::Conclude(absl::Status outcome) {
  EventLoop::StartNext(
      [call = shared_from_this(), outcome = std::move(outcome)] {
        const std::lock_guard lock(call->mutex_);
        if (outcome.ok() && (!call->is_stream() || !call->parts_.empty())) {
          call->QueueMessage();
        }
        call->parts_.clear();
        call->outcome_ = outcome;
        call->Pump();
      });
}

void Call::QueueMessage() {
  if (!broken_) {
    const size_t bytes =
        outbox_.emplace_back(parts_.data(), parts_.size()).Length();
    outbox_bytes_ += bytes;
    place_.Hold(bytes);
  }
  parts_.clear();
}

void Call::Pump() {
  if (writing_) return;
  const bool can_finish =
      outcome_ && (outbox_.empty() || (outbox_.size() == 1 && outcome_->ok() &&
                                       outbox_bytes_ <= kSmallMessageBytes));
  if (!can_finish && outbox_.empty()) return;
  writing_ = true;
  place_.Await(Awaited::kReader);
  if (can_finish) return Finish();
  stream_.Write(outbox_.front(), Tag(&Call::OnWritten));
}

void Call::OnWritten(bool ok) {
  EventLoop::StartNext([call = shared_from_this(), ok] { call->Advance(ok); });
}

void Call::Advance(bool is_written) {
  const std::lock_guard lock(mutex_);
  place_.Await(Awaited::kNothing);
  writing_ = false;
  broken_ = !is_written;
  const size_t bytes = broken_ ? outbox_bytes_ : outbox_.front().Length();
  outbox_.erase(outbox_.begin(), broken_ ? outbox_.end() : ++outbox_.begin());
  outbox_bytes_ -= bytes;
  place_.Release(bytes);
  written_.notify_one();
  Pump();
}

void Call::Finish() {
  absl::Status status = broken_ ? absl::CancelledError() : *outcome_;
  if (absl::IsCancelled(status)) status = WhyAbandoned();
  // First, so that a caller who has the status finds the call gone and counted.
  place_.Leave();
  if (!lacks_request_) Report(status);
  if (!outbox_.empty()) {
    return stream_.WriteAndFinish(outbox_.front(), {}, grpc::Status::OK,
                                  Tag(&Call::OnFinished));
  }
  if (absl::IsResourceExhausted(status)) {
    context_.AddTrailingMetadata("grpc-retry-pushback-ms",
                                 std::to_string(RetryPauseMs()));
  }
  stream_.Finish(ToGrpc(status), Tag(&Call::OnFinished));
}

void Call::OnFinished(bool ok) {
  place_.Await(Awaited::kNothing);
  // A read also fails if the call is cancelled, and only now is that clear.
  if (lacks_request_ && outcome_) Report(ok ? *outcome_ : WhyAbandoned());
}

void Call::OnDone(bool /*ok*/) {
  if (context_.IsCancelled()) place_.Stop(absl::CancelledError());
}

absl::Status Call::WhyAbandoned() const {
  absl::Status reason = place_.Interruption();
  if (!reason.ok() && !absl::IsCancelled(reason)) return reason;
  return WallClock::now() >= context_.deadline()
             ? absl::DeadlineExceededError("the call's deadline has passed")
             : absl::CancelledError("the call was cancelled");
}

void Call::Report(const absl::Status& status) const {
  if (!service_.observer_.call_ended) return;
  service_.observer_.call_ended(
      {method_.descriptor->index(), status,
       std::chrono::duration<double>(Clock::now() - start_).count()});
}

}  // namespace primeap::server
