#include "server/scheduler/job.h"

#include <utility>

namespace primeap::server {

Job::Job(Workers& workers, Place& place, Settle settle)
    : workers_(workers),
      place_(place),
      settle_(std::move(settle)),
      keep_waiting_([this] { return Wanted(); }),
      checkpoint_([this] { return ShareWorker(); }),
      turn_(workers) {}

Job::~Job() {
  if (!settle_) place_.OnStop(nullptr);
  turn_.Release();
  place_.Release(reserved_);
}

absl::Status Job::Start(CallSize size) {
  const Limits& limits = place_.limits();
  if (place_.is_in_reserve()) if_large_ = TooManyCalls(limits);
  if (workers_.IsFull(limits.max_queue)) {
    if_large_.Update(QueueIsFull(limits));
    const size_t ahead = size == CallSize::kTiny ? 0 : workers_.small_queued();
    if (ahead >= ReservedQueue(limits)) return if_large_;
  }
  if (size == CallSize::kLarge && !if_large_.ok()) return if_large_;
  if (size != CallSize::kLarge) turn_.MarkSmall();
  if (size == CallSize::kTiny) {
    needs_worker_from_ = workers_.now() + kSlice;
    return absl::OkStatus();
  }
  SettleOnce();
  return Wanted() && turn_.Take(keep_waiting_) && Wanted() ? absl::OkStatus()
                                                           : stop_reason_;
}

absl::Status Job::Reserve(uint64_t bytes) {
  absl::Status status = place_.Reserve(bytes);
  if (status.ok()) reserved_ += bytes;
  return status;
}

void Job::Pause() {
  SettleOnce();
  turn_.Release();
}

bool Job::Wanted() {
  if (stop_reason_.ok()) stop_reason_ = place_.Interruption();
  return stop_reason_.ok();
}

absl::Status Job::Explain(absl::Status status) const {
  if (status.ok() || stop_reason_.ok()) return status;
  return stop_reason_;
}

bool Job::ShareWorker() {
  if (needs_worker_from_ && workers_.now() < *needs_worker_from_)
    return Wanted();
  SettleOnce();
  if (!if_large_.ok() && turn_.used() >= kLongestSmallCall) {
    stop_reason_.Update(if_large_);
  }
  return Wanted() && turn_.Share(keep_waiting_);
}

void Job::SettleOnce() {
  needs_worker_from_.reset();
  if (!settle_) return;
  place_.OnStop([this] { turn_.Nudge(); });
  stop_reason_.Update(std::exchange(settle_, nullptr)());
}

}  // namespace primeap::server
