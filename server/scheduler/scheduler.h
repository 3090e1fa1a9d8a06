// All that the calls of one server share. This folder knows nothing of gRPC, so
// that ThreadSanitizer can check it.

#ifndef PRIMEAP_SERVER_SCHEDULER_SCHEDULER_H_
#define PRIMEAP_SERVER_SCHEDULER_SCHEDULER_H_

#include "server/scheduler/admission.h"
#include "server/scheduler/job.h"
#include "server/scheduler/limits.h"
#include "server/scheduler/workers.h"

namespace primeap::server {

// Each part is thread-safe.
struct Scheduler {
  Scheduler(int worker_count, const Limits& limits)
      : admission(limits), workers(worker_count) {}

  Admission admission;
  Workers workers;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_SCHEDULER_H_
