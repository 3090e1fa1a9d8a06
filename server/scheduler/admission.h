// Decides which calls a server holds. It counts their places and their bytes,
// and ends a call whose caller has stalled, when another needs its room or its
// time is up.
//
//   Place place(admission, [&](const absl::Status& why) { Cancel(why); });
//   if (absl::Status status = place.Enter(); !status.ok()) return status;
//   place.Await(Awaited::kRequest);
//   Read(&request);
//   place.Await(Awaited::kNothing);
//
// A server that is full must still serve small calls, but cannot tell them
// before it has their requests. So it has a reserve of places past max_calls,
// and Job refuses any call there that turns out to be large.

#ifndef PRIMEAP_SERVER_SCHEDULER_ADMISSION_H_
#define PRIMEAP_SERVER_SCHEDULER_ADMISSION_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>
#include <thread>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "server/scheduler/limits.h"
#include "server/scheduler/system.h"
#include "server/scheduler/tuning.h"

namespace primeap::server {

class Place;

// What a call needs from its caller before it can go on.
enum class Awaited { kNothing, kRequest, kReader };

// Thread-safe. It must outlive its Places.
class Admission {
 public:
  explicit Admission(const Limits& limits,
                     std::function<uint64_t()> heap_bytes = HeapBytes);
  ~Admission();

  const Limits& limits() const { return limits_; }
  uint64_t open_calls() const { return open_calls_; }
  uint64_t buffered_bytes() const { return buffered_bytes_; }

  // From now on, new calls get UNAVAILABLE.
  void Drain() { draining_ = true; }
  // So do the open ones, at their next checkpoint.
  void Abort() { draining_ = aborted_ = true; }

 private:
  friend class Place;

  // Runs on its own thread, and ends the calls that have waited too long.
  void Sweep();

  // These need the lock.
  // Ends the longest stalled of the calls that hold something `wanted`. False
  // if none has stalled for min_stall_seconds.
  bool EvictStalled(absl::FunctionRef<bool(const Place&)> wanted);
  void EvictOverdue();
  void EvictArrivals();

  const Limits limits_;
  const std::function<uint64_t()> heap_bytes_;
  std::atomic<bool> draining_ = false;
  std::atomic<bool> aborted_ = false;

  std::mutex mutex_;
  std::atomic<uint64_t> open_calls_ = 0;  // With those in the reserve.
  std::atomic<uint64_t> buffered_bytes_ = 0;
  uint64_t shared_bytes_ = 0;  // The part that is beyond each call's kOwnBytes.
  std::list<Place*> waiting_;  // For their callers; the longest wait first.
  size_t arrivals_ = 0;        // Those of them that wait for a request.
  bool sweeping_arrivals_ = false;
  bool closing_ = false;
  std::condition_variable wake_sweeper_;
  std::thread sweeper_;
};

// One call's claim on the server. Thread-safe. Errors that say "busy" are
// RESOURCE_EXHAUSTED, and name a flag.
class Place {
 public:
  // Must break off the call's wait, and tell its caller the reason. It runs on
  // any thread, under the Admission's lock, so it must not use any Place.
  using Evict = std::function<void(const absl::Status& reason)>;

  explicit Place(Admission& admission, Evict evict = {});
  ~Place();

  Place(const Place&) = delete;
  Place& operator=(const Place&) = delete;

  const Limits& limits() const { return admission_.limits_; }

  // Counts the call as open, or refuses it. A call that `is_timed` has
  // max_unary_seconds from now.
  absl::Status Enter(bool is_timed = false);
  // Whether it came in past max_calls, and so may stay only if it is small.
  bool is_in_reserve() const { return is_in_reserve_; }

  // Gives back the place and all its bytes. Waits are still watched.
  void Leave();

  // Counts `bytes` that the call needs, or refuses them. Up to kOwnBytes in all
  // are never refused, and a large call must leave room for a smaller one. A
  // call that alone holds any may exceed the limit, as trying again would not
  // help it.
  absl::Status Reserve(uint64_t bytes);
  // Counts `bytes` that the call can do without, if there is plenty of room.
  bool ReserveSpare(uint64_t bytes);
  // Counts `bytes` that exist already.
  void Hold(uint64_t bytes);
  void Release(uint64_t bytes);

  // Starts a wait for the caller, or ends one.
  void Await(Awaited awaited);
  // Whether such a wait has lasted for min_stall_seconds.
  bool IsStalled() const;

  // Makes Interruption return `reason`, unless it has one already.
  void Stop(const absl::Status& reason);
  // Has `wake` called when that happens, under the Admission's lock.
  void OnStop(std::function<void()> wake);
  // Why the call should stop, or OK. It is cheap.
  absl::Status Interruption() const;

 private:
  friend class Admission;

  // These need the Admission's lock.
  bool HasWaited(double seconds) const;
  void SetHeld(uint64_t bytes);
  void SetAwaited(Awaited awaited);
  void SetStopped(const absl::Status& reason);
  void Vacate();
  void End(const absl::Status& reason);

  absl::Status OutOfTime() const;

  Admission& admission_;
  const Evict evict_;
  std::function<void()> on_stop_;
  bool entered_ = false;
  bool is_in_reserve_ = false;
  uint64_t held_ = 0;
  Clock::time_point deadline_ = Clock::time_point::max();
  Awaited awaited_ = Awaited::kNothing;
  Clock::time_point waiting_since_;
  std::list<Place*>::iterator among_waiting_;
  absl::Status stop_reason_;  // Constant once `stopped_` is set.
  std::atomic<bool> stopped_ = false;
};

// How many small calls may wait for a worker once max_queue calls do. The
// reserve past max_calls is twice this, which leaves as many for tiny
// calls, as they never wait.
uint64_t ReservedQueue(const Limits& limits);

// The refusals for max_calls and for max_queue.
absl::Status TooManyCalls(const Limits& limits);
absl::Status QueueIsFull(const Limits& limits);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_ADMISSION_H_
