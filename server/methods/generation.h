// The RPCs that plan a search and run it.

#ifndef PRIMEAP_SERVER_METHODS_GENERATION_H_
#define PRIMEAP_SERVER_METHODS_GENERATION_H_

#include "absl/status/status.h"
#include "primeap/v1/primeap.pb.h"
#include "server/methods/method.h"

namespace primeap::server {

absl::Status Generate(const Backend& backend,
                      const v1::GenerateRequest& request, Job& job,
                      const Sink<v1::GenerateResponse>& send);

// Sends the seed and the plan, and then each chunk of results, in index order.
// A chunk is far smaller than the 4 MiB that a client accepts, unless one
// result alone is not.
absl::Status GenerateStream(const Backend& backend,
                            const v1::GenerateStreamRequest& request, Job& job,
                            const Sink<v1::GenerateStreamResponse>& send);

absl::Status ComputePlan(const Backend& backend,
                         const v1::ComputePlanRequest& request, Job& job,
                         const Sink<v1::ComputePlanResponse>& send);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_GENERATION_H_
