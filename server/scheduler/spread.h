// Spreads one job over the workers that are idle, and keeps its output in
// order.

#ifndef PRIMEAP_SERVER_SCHEDULER_SPREAD_H_
#define PRIMEAP_SERVER_SCHEDULER_SPREAD_H_

#include <cstdint>
#include <functional>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "server/scheduler/job.h"

namespace primeap::server {

// Hands over what one piece made. It runs on the job's own thread, and must
// call Job::Pause before it blocks.
using Delivery = std::function<absl::Status()>;

// Computes a piece, on any thread, calling the checkpoint between slices.
using ComputePiece =
    std::function<absl::StatusOr<Delivery>(uint64_t piece, const Checkpoint&)>;

// Computes pieces 0 to `count` - 1 of a started job and delivers them in order,
// until the first error. `piece_bytes` is the most that one piece takes, as
// data or as a message, and should not be over kPieceBytes. RESOURCE_EXHAUSTED
// if the server has no room for one. More are computed ahead only within
// kWindowBytes, and while the server has memory to spare; so a slow delivery
// holds bounded memory, and soon no worker.
absl::Status Spread(Job& job, uint64_t count, uint64_t piece_bytes,
                    const ComputePiece& compute);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_SPREAD_H_
