// The work of the MeasureDensity RPC.

#ifndef PRIMEAP_SERVER_METHODS_DENSITY_RUN_H_
#define PRIMEAP_SERVER_METHODS_DENSITY_RUN_H_

#include <functional>

#include "absl/status/status.h"
#include "primeap/kernel.h"
#include "primeap/v1/primeap.pb.h"
#include "server/scheduler/limits.h"
#include "server/scheduler/scheduler.h"

namespace primeap::server {

// Calls `send` with each message of the stream, on the job's thread.
absl::Status RunDensity(
    const v1::MeasureDensityRequest& request, const Limits& limits,
    Kernel kernel, Job& job,
    const std::function<absl::Status(const v1::MeasureDensityResponse&)>& send);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_DENSITY_RUN_H_
