// Place, which admission.h declares beside the Admission that it changes.

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/scheduler/admission.h"

namespace primeap::server {
namespace {

absl::Status ShuttingDown() {
  return absl::UnavailableError(
      "the server is shutting down; try another replica");
}

absl::Status TooManyCalls(const Limits& limits) {
  return Busy("too many calls are open", "--max-calls", limits.max_calls);
}

// How many calls may be on trial at once.
uint64_t MostTrials(const Limits& limits, bool is_quick) {
  const uint64_t trials =
      std::min(limits.max_calls, limits.max_queue) / kCallsPerTrial;
  return is_quick ? 2 * trials : trials;
}

// The part of a call's `held` bytes that counts against max_buffered_bytes.
uint64_t SharedPart(uint64_t held) { return held - std::min(held, kOwnBytes); }

}  // namespace

Place::Place(Admission& admission, Evict evict)
    : admission_(admission), evict_(std::move(evict)) {}

Place::~Place() {
  const std::lock_guard lock(admission_.mutex_);
  SetAwaited(Awaited::kNothing);
  Vacate();
}

absl::Status Place::Enter(bool is_timed) {
  if (admission_.draining_) return ShuttingDown();
  const std::lock_guard lock(admission_.mutex_);
  if (!admission_.HasFreePlace()) {
    admission_.EvictStalled([](const Place&) { return true; });
  }
  // Until its request is read, any call may be a quick one.
  if (!admission_.HasFreePlace() &&
      !TakeTrial(MostTrials(limits(), /*is_quick=*/true))) {
    return TooManyCalls(limits());
  }
  entered_ = true;
  ++admission_.open_calls_;
  if (is_timed && limits().max_unary_seconds > 0) {
    deadline_ = Clock::now() +
                std::chrono::duration_cast<Clock::duration>(
                    std::chrono::duration<double>(limits().max_unary_seconds));
  }
  return absl::OkStatus();
}

void Place::Leave() {
  const std::lock_guard lock(admission_.mutex_);
  Vacate();
}

absl::Status Place::BeginTrial(bool is_quick) {
  const std::lock_guard lock(admission_.mutex_);
  if (entered_ && TakeTrial(MostTrials(limits(), is_quick))) {
    return absl::OkStatus();
  }
  return QueueIsFull(limits());
}

absl::Status Place::EndTrial(size_t queued) {
  const std::lock_guard lock(admission_.mutex_);
  if (!admission_.HasFreePlace() &&
      !admission_.EvictStalled(
          [](const Place& other) { return !other.on_trial_; })) {
    return TooManyCalls(limits());
  }
  if (queued >= limits().max_queue + admission_.trials_) {
    return QueueIsFull(limits());
  }
  SetTrial(false);
  return absl::OkStatus();
}

absl::Status Place::Reserve(uint64_t bytes) {
  const uint32_t limit = limits().max_buffered_bytes;
  const std::lock_guard lock(admission_.mutex_);
  const uint64_t wanted = SharedPart(held_ + bytes);
  const uint64_t left_for_smaller = std::min<uint64_t>(wanted, limit / 8);
  const auto fits = [&] {
    const uint64_t others = admission_.shared_bytes_ - SharedPart(held_);
    return wanted == 0 || admission_.buffered_bytes_ == held_ ||
           others + wanted + left_for_smaller <= limit;
  };
  while (!fits()) {
    if (!admission_.EvictStalled([&](const Place& other) {
          return &other != this && SharedPart(other.held_) > 0;
        })) {
      return Busy("too many large messages are in progress",
                  "--max-buffered-bytes", limit);
    }
  }
  SetHeld(held_ + bytes);
  return absl::OkStatus();
}

bool Place::ReserveSpare(uint64_t bytes) {
  const std::lock_guard lock(admission_.mutex_);
  const bool fits =
      SharedPart(held_ + bytes) == 0 ||
      admission_.shared_bytes_ + bytes <= limits().max_buffered_bytes / 2;
  if (fits) SetHeld(held_ + bytes);
  return fits;
}

void Place::Hold(uint64_t bytes) {
  const std::lock_guard lock(admission_.mutex_);
  SetHeld(held_ + bytes);
}

void Place::Release(uint64_t bytes) {
  const std::lock_guard lock(admission_.mutex_);
  SetHeld(held_ - bytes);
}

void Place::Await(Awaited awaited) {
  const std::lock_guard lock(admission_.mutex_);
  SetAwaited(awaited);
}

void Place::Stop(const absl::Status& reason) {
  const std::lock_guard lock(admission_.mutex_);
  SetStopped(reason);
}

void Place::OnStop(std::function<void()> wake) {
  const std::lock_guard lock(admission_.mutex_);
  on_stop_ = std::move(wake);
}

absl::Status Place::Interruption() const {
  if (stopped_) return stop_reason_;
  if (admission_.aborted_) return ShuttingDown();
  if (deadline_ != Clock::time_point::max() && Clock::now() > deadline_) {
    return OutOfTime();
  }
  return absl::OkStatus();
}

bool Place::TakeTrial(uint64_t most) {
  const auto has_room = [&] {
    return admission_.trials_ - (on_trial_ ? 1 : 0) < most;
  };
  while (!has_room()) {
    if (!admission_.EvictStalled(
            [](const Place& other) { return other.on_trial(); })) {
      return false;
    }
  }
  SetTrial(true);
  return true;
}

void Place::SetTrial(bool on_trial) {
  if (on_trial_.exchange(on_trial)) --admission_.trials_;
  if (on_trial) ++admission_.trials_;
}

// A call that has left holds nothing, whatever its thread has yet to give back.
void Place::SetHeld(uint64_t bytes) {
  if (!entered_) return;
  admission_.buffered_bytes_ += bytes - held_;
  admission_.shared_bytes_ += SharedPart(bytes) - SharedPart(held_);
  held_ = bytes;
}

void Place::SetAwaited(Awaited awaited) {
  std::list<Place*>& waiting = admission_.waiting_;
  if (awaited_ != Awaited::kNothing) waiting.erase(among_waiting_);
  if (awaited_ == Awaited::kRequest) --admission_.arrivals_;
  awaited_ = awaited;
  if (awaited == Awaited::kNothing) return;
  waiting_since_ = Clock::now();
  among_waiting_ = waiting.insert(waiting.end(), this);
  if (awaited == Awaited::kRequest &&
      ++admission_.arrivals_ > kSparedArrivals &&
      !admission_.sweeping_arrivals_) {
    admission_.wake_sweeper_.notify_one();
  }
}

void Place::SetStopped(const absl::Status& reason) {
  if (stopped_) return;
  stop_reason_ = reason;
  stopped_ = true;
  if (on_stop_) on_stop_();
}

void Place::Vacate() {
  if (!entered_) return;
  SetHeld(0);
  SetTrial(false);
  entered_ = false;
  --admission_.open_calls_;
}

void Place::End(const absl::Status& reason) {
  SetStopped(reason);
  SetAwaited(Awaited::kNothing);
  Vacate();
  if (evict_) evict_(reason);
}

absl::Status Place::OutOfTime() const {
  return absl::DeadlineExceededError(absl::StrCat(
      "a unary call may take ", limits().max_unary_seconds,
      " s on this server (--max-unary-seconds); ask for less, or use "
      "GenerateStream"));
}

}  // namespace primeap::server
