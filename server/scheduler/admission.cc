#include "server/scheduler/admission.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace primeap::server {
namespace {

absl::Status Busy(const char* what, const char* flag, uint32_t limit) {
  return absl::ResourceExhaustedError(absl::StrCat(
      "the server is busy, try again: ", what, " (", flag, " is ", limit, ")"));
}

absl::Status ShuttingDown() {
  return absl::UnavailableError(
      "the server is shutting down; try another replica");
}

// UNAVAILABLE is what every client resumes from.
absl::Status Stalled(Awaited awaited, double seconds, const char* why) {
  return absl::UnavailableError(absl::StrCat(
      awaited == Awaited::kRequest ? "the request did not arrive"
                                   : "the reply was not read",
      " for ", seconds, " s", why, "; call again for what is missing"));
}

// The part of a call's `held` bytes that counts against max_buffered_bytes.
uint64_t SharedPart(uint64_t held) { return held - std::min(held, kOwnBytes); }

}  // namespace

uint64_t ReservedQueue(const Limits& limits) {
  return std::min(limits.max_calls, limits.max_queue) / kCallsPerReservedPlace;
}

absl::Status TooManyCalls(const Limits& limits) {
  return Busy("too many calls are open", "--max-calls", limits.max_calls);
}

absl::Status QueueIsFull(const Limits& limits) {
  return Busy("its queue is full", "--max-queue", limits.max_queue);
}

Admission::Admission(const Limits& limits, std::function<uint64_t()> heap_bytes)
    : limits_(limits), heap_bytes_(std::move(heap_bytes)) {
  if (limits.is_shared) sweeper_ = std::thread([this] { Sweep(); });
}

Admission::~Admission() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_sweeper_.notify_one();
  if (sweeper_.joinable()) sweeper_.join();
}

bool Admission::EvictStalled(absl::FunctionRef<bool(const Place&)> wanted) {
  if (!limits_.is_shared) return false;
  for (Place* place : waiting_) {
    if (!place->HasWaited(limits_.min_stall_seconds)) break;
    if (!place->entered_ || !wanted(*place)) continue;
    place->End(Stalled(place->awaited_, limits_.min_stall_seconds,
                       ", and another call needed the room "
                       "(--min-stall-seconds)"));
    return true;
  }
  return false;
}

void Admission::EvictOverdue() {
  const Clock::time_point now = Clock::now();
  for (auto next = waiting_.begin(); next != waiting_.end();) {
    Place& place = **next++;
    const bool is_arrival = place.awaited_ == Awaited::kRequest;
    const double limit =
        is_arrival ? limits_.max_request_seconds : limits_.max_stall_seconds;
    if (now > place.deadline_) {
      place.End(place.OutOfTime());
    } else if (is_arrival && place.is_in_reserve_ &&
               now > place.waiting_since_ + kLatestSmallRequest) {
      place.End(TooManyCalls(limits_));
    } else if (limit > 0 && place.HasWaited(limit)) {
      place.End(Stalled(
          place.awaited_, limit,
          is_arrival ? " (--max-request-seconds)" : " (--max-stall-seconds)"));
    }
  }
}

void Admission::EvictArrivals() {
  // A small request comes with its headers, so it is never this late.
  const Clock::time_point late = Clock::now() - kArrivalSweepPeriod;
  size_t seen = 0;
  for (auto next = waiting_.begin(); next != waiting_.end();) {
    Place& place = **next++;
    if (place.awaited_ == Awaited::kRequest && place.waiting_since_ < late &&
        ++seen > kSparedArrivals) {
      place.End(absl::ResourceExhaustedError(
          "the server is busy, try again: too many large requests are "
          "arriving at once"));
    }
  }
}

void Admission::Sweep() {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    sweeping_arrivals_ = arrivals_ > kSparedArrivals;
    wake_sweeper_.wait_for(
        lock, sweeping_arrivals_ ? kArrivalSweepPeriod : kSweepPeriod);
    EvictOverdue();
    if (!sweeping_arrivals_ || arrivals_ <= kSparedArrivals) continue;
    lock.unlock();
    const uint64_t heap = heap_bytes_();
    lock.lock();
    if (heap > buffered_bytes_ + kMaxUnaccountedBytes) EvictArrivals();
  }
}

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
  if (admission_.open_calls_ >= limits().max_calls) {
    admission_.EvictStalled([](const Place&) { return true; });
  }
  const uint64_t open = admission_.open_calls_;
  if (open >= limits().max_calls + 2 * ReservedQueue(limits())) {
    return TooManyCalls(limits());
  }
  is_in_reserve_ = open >= limits().max_calls;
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

bool Place::IsStalled() const {
  const std::lock_guard lock(admission_.mutex_);
  return HasWaited(limits().min_stall_seconds);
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

bool Place::HasWaited(double seconds) const {
  return awaited_ != Awaited::kNothing &&
         Clock::now() - waiting_since_ >=
             std::chrono::duration<double>(seconds);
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
