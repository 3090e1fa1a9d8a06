#include "server/scheduler/admission.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace primeap::server {
namespace {

double SecondsFrom(Clock::time_point start, Clock::time_point end) {
  return std::chrono::duration<double>(end - start).count();
}

// UNAVAILABLE is what every client resumes from.
absl::Status Stalled(Awaited awaited, double seconds, const char* why) {
  return absl::UnavailableError(absl::StrCat(
      awaited == Awaited::kRequest ? "the request did not arrive"
                                   : "the reply was not read",
      " for ", seconds, " s", why, "; call again for what is missing"));
}

}  // namespace

absl::Status Busy(const char* what, const char* flag, uint32_t limit) {
  return absl::ResourceExhaustedError(absl::StrCat(
      "the server is busy, try again: ", what, " (", flag, " is ", limit, ")"));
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

bool Admission::HasFreePlace() const {
  return open_calls_ - trials_ < limits_.max_calls;
}

bool Admission::EvictStalled(absl::FunctionRef<bool(const Place&)> wanted) {
  if (!limits_.is_shared) return false;
  const Clock::time_point now = Clock::now();
  for (Place* place : waiting_) {
    if (SecondsFrom(place->waiting_since_, now) < limits_.min_stall_seconds) {
      break;
    }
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
    } else if (limit > 0 && SecondsFrom(place.waiting_since_, now) > limit) {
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

}  // namespace primeap::server
