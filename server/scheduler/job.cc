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

absl::Status Job::Start(bool is_quick) {
  const Limits& limits = place_.limits();
  if (workers_.IsFull(limits.max_queue)) {
    absl::Status trial = place_.BeginTrial(is_quick);
    if (!trial.ok()) return trial;
  }
  if (is_quick) {
    quick_until_ = Clock::now() + kSlice;
    return absl::OkStatus();
  }
  SettleOnce();
  const size_t max_queue = place_.on_trial() ? SIZE_MAX : limits.max_queue;
  if (Wanted() &&
      turn_.Take(keep_waiting_, max_queue) == Turn::Outcome::kQueueFull) {
    return QueueIsFull(limits);
  }
  return Wanted() ? absl::OkStatus() : stop_reason_;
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
  if (quick_until_ && Clock::now() < *quick_until_) return Wanted();
  SettleOnce();
  if (place_.on_trial() && turn_.used() >= kTrialTime) {
    stop_reason_.Update(place_.EndTrial(workers_.queued()));
  }
  return Wanted() && turn_.Share(keep_waiting_);
}

void Job::SettleOnce() {
  quick_until_.reset();
  if (!settle_) return;
  place_.OnStop([this] { turn_.Nudge(); });
  stop_reason_.Update(std::exchange(settle_, nullptr)());
}

}  // namespace primeap::server
