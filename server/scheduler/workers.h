// A fixed number of workers, shared fairly among any number of threads.
//
// A worker is a permit to compute, not a thread: a call computes on the thread
// that it arrived on, so a short one pays for no hand-off. When threads
// outnumber workers they take turns, a slice at a time, in two queues. New work
// goes first, so a short call waits for one slice and not for a whole round;
// but it gets only half of the time while old work waits, so nothing starves.

#ifndef PRIMEAP_SERVER_SCHEDULER_WORKERS_H_
#define PRIMEAP_SERVER_SCHEDULER_WORKERS_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "server/scheduler/tuning.h"

namespace primeap::server {

class Turn;

// Thread-safe. It must outlive its Turns.
class Workers {
 public:
  explicit Workers(int count) : count_(count) {}
  ~Workers();

  int count() const { return count_; }
  int busy() const;
  size_t queued() const { return queued_.load(std::memory_order_relaxed); }

  // Whether no worker is idle, and `max_queue` or more Turns wait.
  bool IsFull(size_t max_queue) const;

  // If a worker is idle, runs `task` with it on a spare thread.
  bool TryLend(std::function<void(Turn&)> task);

 private:
  friend class Turn;

  void RunLentTasks();
  // Gives a worker that has just been released to the next in line.
  void PassOn();
  // Publishes the state of the queues, for those who read it without the lock.
  void Recount();

  const int count_;
  mutable std::mutex mutex_;
  int busy_ = 0;  // Equals count_ whenever a Turn waits.
  std::deque<Turn*> new_work_;
  std::deque<Turn*> old_work_;
  std::atomic<size_t> queued_ = 0;
  std::atomic<bool> new_work_waits_ = false;
  Clock::duration new_work_lead_{};  // Its time, less that of old work.
  bool newest_is_next_ = false;

  std::condition_variable task_added_;
  std::deque<std::function<void(Turn&)>> tasks_;
  std::vector<std::thread> spare_threads_;
  size_t lent_ = 0;
  bool closing_ = false;
};

// One thread's claim on a worker.
class Turn {
 public:
  // Asked now and then during a wait; false gives up.
  using KeepWaiting = std::function<bool()>;

  enum class Outcome { kHeld, kGaveUp, kQueueFull };

  explicit Turn(Workers& workers) : workers_(workers) {}
  ~Turn() { Release(); }

  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  // Waits for a worker, unless it has one, or `max_queue` others wait already.
  Outcome Take(const KeepWaiting& keep_waiting, size_t max_queue = SIZE_MAX);

  // From any thread: makes a wait ask its KeepWaiting at once.
  void Nudge();

  // Does nothing if no worker is held.
  void Release();

  // For how long it has held a worker, in all.
  Clock::duration used() const;

  // Like Take, but first goes to the back of the queue if its slice is over and
  // others wait. Otherwise it takes no lock. False if it gave up.
  bool Share(const KeepWaiting& keep_waiting);

 private:
  friend class Workers;

  void Begin();

  Workers& workers_;
  bool held_ = false;
  bool is_new_ = true;
  Clock::time_point since_;
  Clock::duration used_{};
  Clock::duration poll_ = kQueuePoll;

  // Guarded by the workers' mutex.
  bool granted_ = false;
  bool nudged_ = false;
  std::condition_variable on_granted_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_WORKERS_H_
