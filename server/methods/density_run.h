// The work of the MeasureDensity RPC.

#ifndef PRIMEAP_SERVER_METHODS_DENSITY_RUN_H_
#define PRIMEAP_SERVER_METHODS_DENSITY_RUN_H_

#include "absl/status/status.h"
#include "primeap/v1/primeap.pb.h"
#include "server/methods/method.h"

namespace primeap::server {

absl::Status MeasureDensity(const Backend& backend,
                            const v1::MeasureDensityRequest& request, Job& job,
                            const Sink<v1::MeasureDensityResponse>& send);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_DENSITY_RUN_H_
