// Admits calls, gives them workers, and stops the ones that nobody waits for.
// It knows nothing of gRPC, so that ThreadSanitizer can check it.
//
//   Job job(scheduler, [&] { return cancelled ? absl::CancelledError() : ok;
//   }); if (absl::Status status = job.Start(); !status.ok()) return status;
//   return job.Explain(generator.Generate(0, 1, job.checkpoint()).status());

#ifndef PRIMEAP_SERVER_SCHEDULER_SCHEDULER_H_
#define PRIMEAP_SERVER_SCHEDULER_SCHEDULER_H_

#include <atomic>
#include <cstdint>
#include <functional>

#include "absl/status/status.h"
#include "primeap/checkpoint.h"
#include "server/scheduler/limits.h"
#include "server/scheduler/workers.h"

namespace primeap::server {

// Thread-safe. It must outlive its Jobs.
class Scheduler {
 public:
  Scheduler(int workers, const Limits& limits)
      : limits_(limits), workers_(workers) {}

  const Workers& workers() const { return workers_; }
  uint64_t open_calls() const { return open_calls_; }
  uint64_t buffered_bytes() const { return buffered_bytes_; }

  // From now on, new jobs get UNAVAILABLE.
  void Drain() { draining_ = true; }
  // So do the ones that have started, at their next checkpoint.
  void Abort() { draining_ = aborted_ = true; }

 private:
  friend class Job;

  const Limits limits_;
  Workers workers_;
  std::atomic<uint64_t> open_calls_ = 0;
  std::atomic<uint64_t> buffered_bytes_ = 0;
  std::atomic<bool> draining_ = false;
  std::atomic<bool> aborted_ = false;
};

// One call. It belongs to the thread that made it, and gives back all that it
// holds when it is destroyed.
class Job {
 public:
  // `interruption` says why the work should stop, or OK. It may be slow: it is
  // asked at most every few milliseconds, and never of a short job.
  Job(Scheduler& scheduler, std::function<absl::Status()> interruption);
  ~Job();

  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  // Waits for a worker. RESOURCE_EXHAUSTED, at once, if the server is full.
  absl::Status Start();

  // Counts `bytes` of messages against max_buffered_bytes, or returns
  // RESOURCE_EXHAUSTED. A job that alone holds any may exceed the limit, as
  // trying again would not help it.
  absl::Status Reserve(uint64_t bytes);

  // Shares the worker with other jobs. False means that the job must stop;
  // after true, it holds a worker.
  const Checkpoint& checkpoint() const { return checkpoint_; }

  // Gives up the worker until the next checkpoint. Call it before blocking.
  void Pause() { turn_.Release(); }

  // Whether the job is still wanted. It neither needs nor takes a worker.
  bool Wanted();

  // If the job was stopped, replaces an error with the reason for that.
  absl::Status Explain(absl::Status status) const;

  Workers& workers() { return scheduler_.workers_; }

 private:
  Scheduler& scheduler_;
  const std::function<absl::Status()> interruption_;
  const Turn::KeepWaiting keep_waiting_;
  const Checkpoint checkpoint_;
  Turn turn_;
  bool admitted_ = false;
  uint64_t reserved_ = 0;
  Clock::time_point next_poll_;
  absl::Status stop_reason_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_SCHEDULER_H_
