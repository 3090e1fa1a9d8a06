#include "server/scheduler/scheduler.h"

#include <utility>

#include "absl/strings/str_cat.h"

namespace primeap::server {
namespace {

// Asking gRPC whether a call was cancelled takes microseconds.
constexpr std::chrono::milliseconds kInterruptionPoll{10};

absl::Status Busy(const char* what, const char* flag, uint32_t limit) {
  return absl::ResourceExhaustedError(absl::StrCat(
      "the server is busy, try again: ", what, " (", flag, " is ", limit, ")"));
}

absl::Status ShuttingDown() {
  return absl::UnavailableError(
      "the server is shutting down; try another replica");
}

// Adds `amount` to `total` unless that passes `limit` while the total holds
// more than `own`.
bool TryAdd(std::atomic<uint64_t>& total, uint64_t amount, uint64_t limit,
            uint64_t own) {
  uint64_t seen = total;
  do {
    if (seen > own && seen + amount > limit) return false;
  } while (!total.compare_exchange_weak(seen, seen + amount));
  return true;
}

}  // namespace

Job::Job(Scheduler& scheduler, std::function<absl::Status()> interruption)
    : scheduler_(scheduler),
      interruption_(std::move(interruption)),
      keep_waiting_([this] { return Wanted(); }),
      checkpoint_([this] { return Wanted() && turn_.Share(keep_waiting_); }),
      turn_(scheduler.workers_),
      next_poll_(Clock::now() + kInterruptionPoll) {}

Job::~Job() {
  turn_.Release();
  scheduler_.buffered_bytes_ -= reserved_;
  if (admitted_) --scheduler_.open_calls_;
}

absl::Status Job::Start() {
  const Limits& limits = scheduler_.limits_;
  if (scheduler_.draining_) return ShuttingDown();
  admitted_ = TryAdd(scheduler_.open_calls_, 1, limits.max_calls, 0);
  if (!admitted_) {
    return Busy("too many calls are open", "--max-calls", limits.max_calls);
  }
  if (turn_.Take(keep_waiting_, limits.max_queue) ==
      Turn::Outcome::kQueueFull) {
    return Busy("its queue is full", "--max-queue", limits.max_queue);
  }
  return Wanted() ? absl::OkStatus() : stop_reason_;
}

absl::Status Job::Reserve(uint64_t bytes) {
  const uint32_t limit = scheduler_.limits_.max_buffered_bytes;
  if (!TryAdd(scheduler_.buffered_bytes_, bytes, limit, reserved_)) {
    return Busy("too many large messages are in progress",
                "--max-buffered-bytes", limit);
  }
  reserved_ += bytes;
  return absl::OkStatus();
}

bool Job::Wanted() {
  if (!stop_reason_.ok()) return false;
  const Clock::time_point now = Clock::now();
  if (now < next_poll_) return true;
  next_poll_ = now + kInterruptionPoll;
  stop_reason_ = scheduler_.aborted_ ? ShuttingDown() : interruption_();
  return stop_reason_.ok();
}

absl::Status Job::Explain(absl::Status status) const {
  if (status.ok() || stop_reason_.ok()) return status;
  return stop_reason_;
}

}  // namespace primeap::server
