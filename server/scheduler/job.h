// The computing of one call: its turns on the workers, and when to stop.
//
//   Job job(workers, place);
//   if (absl::Status status = job.Start(); !status.ok()) return status;
//   return job.Explain(generator.Generate(0, 1, job.checkpoint()).status());

#ifndef PRIMEAP_SERVER_SCHEDULER_JOB_H_
#define PRIMEAP_SERVER_SCHEDULER_JOB_H_

#include <cstdint>
#include <functional>
#include <optional>

#include "absl/status/status.h"
#include "primeap/checkpoint.h"
#include "server/scheduler/admission.h"
#include "server/scheduler/workers.h"

namespace primeap::server {

// All that the calls of one server share. Each part is thread-safe.
struct Scheduler {
  Scheduler(int worker_count, const Limits& limits,
            Workers::Now now = Clock::now)
      : admission(limits), workers(worker_count, now) {}

  Admission admission;
  Workers workers;
};

// What a call is expected to cost.
enum class CallSize {
  // Small, and less than a wait would cost: it has its first slice at once,
  // without a worker.
  kTiny,
  // A few milliseconds: it waits only among small calls, and may use the
  // reserve of a full server.
  kSmall,
  kLarge,
};

// It belongs to the thread that made it, and gives back its worker and the
// bytes that it reserved when it is destroyed.
class Job {
 public:
  // Called once, before the job first waits or computes for long, so that the
  // owner of its thread can replace it. An error stops the job.
  using Settle = std::function<absl::Status()>;

  // `place` has been entered.
  Job(Workers& workers, Place& place, Settle settle = absl::OkStatus);
  ~Job();

  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  // Waits for a worker. RESOURCE_EXHAUSTED, at once, if the server has no room
  // for a call of this size.
  absl::Status Start(CallSize size = CallSize::kLarge);

  // Counts `bytes` of memory until the job ends, or returns RESOURCE_EXHAUSTED.
  absl::Status Reserve(uint64_t bytes);

  // Shares the worker with other jobs. False means that the job must stop.
  const Checkpoint& checkpoint() const { return checkpoint_; }

  // Gives up the worker until the next checkpoint. Call it before blocking.
  void Pause();

  // Whether the job is still wanted. It neither needs nor takes a worker.
  bool Wanted();

  // If the job was stopped, replaces an error with the reason for that.
  absl::Status Explain(absl::Status status) const;

  Workers& workers() { return workers_; }
  Place& place() { return place_; }

 private:
  bool ShareWorker();
  void SettleOnce();

  Workers& workers_;
  Place& place_;
  Settle settle_;  // Empty once it has been called.
  const Turn::KeepWaiting keep_waiting_;
  const Checkpoint checkpoint_;
  Turn turn_;
  std::optional<Clock::time_point> needs_worker_from_;  // Of a tiny job.
  absl::Status if_large_;  // Its refusal, had it been large at the start.
  uint64_t reserved_ = 0;
  absl::Status stop_reason_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_JOB_H_
