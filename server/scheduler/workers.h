// A fixed number of workers, shared fairly among any number of threads.
//
// A worker is a permit to compute, not a thread: a call computes on the thread
// that it arrived on, so a short one pays for no hand-off. When threads
// outnumber workers they take turns, a slice at a time. They wait in three
// queues, which get equal shares of the time: small calls, other calls that
// have yet to have a slice, and the rest. So a short call does not wait for a
// whole round of long ones, and nothing starves.

#ifndef PRIMEAP_SERVER_SCHEDULER_WORKERS_H_
#define PRIMEAP_SERVER_SCHEDULER_WORKERS_H_

#include <array>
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
  // Tests give a clock of their own.
  using Now = Clock::time_point (*)();

  explicit Workers(int count, Now now = Clock::now)
      : count_(count), now_(now) {}
  ~Workers();

  int count() const { return count_; }
  Clock::time_point now() const { return now_(); }
  int busy() const;
  size_t queued() const { return queued_.load(std::memory_order_relaxed); }
  size_t small_queued() const;

  // Whether no worker is idle, and `max_queue` or more Turns wait.
  bool IsFull(size_t max_queue) const;

  // If a worker is idle, runs `task` with it on a spare thread.
  bool TryLend(std::function<void(Turn&)> task);

 private:
  friend class Turn;

  // The queues. A Turn's own is also its rank.
  enum Rank { kSmall, kNew, kOld };
  struct Queue {
    std::deque<Turn*> turns;
    Clock::duration
        lead{};  // Its time on the workers, less that of the last served.
  };

  void RunLentTasks();
  // Gives a worker that has just been released to the next in line.
  void PassOn();
  // Publishes the state of the queues, for those who read it without the lock.
  void Recount();

  const int count_;
  const Now now_;
  mutable std::mutex mutex_;
  int busy_ = 0;  // Equals count_ whenever a Turn waits.
  std::array<Queue, 3> queues_;
  std::atomic<size_t> queued_ = 0;
  std::atomic<bool> only_old_wait_ = true;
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

  explicit Turn(Workers& workers) : workers_(workers) {}
  ~Turn() { Release(); }

  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  // Before the first Take: it waits with small calls, for as long as it is one.
  void MarkSmall() { rank_ = Workers::kSmall; }

  // Waits for a worker, unless it has one. False if it gave up.
  bool Take(const KeepWaiting& keep_waiting);

  // From any thread: makes a wait ask its KeepWaiting at once.
  void Nudge();

  // Does nothing if no worker is held.
  void Release();

  // For how long it has held a worker, in all.
  Clock::duration used() const;

  // Like Take, but first goes to the back of the queue if its slice is over and
  // others wait. Otherwise it takes no lock.
  bool Share(const KeepWaiting& keep_waiting);

 private:
  friend class Workers;

  void Begin();

  Workers& workers_;
  bool held_ = false;
  Workers::Rank rank_ = Workers::kNew;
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
