// The function of each RPC. Each converts its request, calls the core's task
// with the threads of its job, and converts the answer back.

#ifndef PRIMEAP_SERVER_METHODS_METHODS_H_
#define PRIMEAP_SERVER_METHODS_METHODS_H_

#include <cstddef>
#include <cstdint>

#include "absl/status/status.h"
#include "core/tasks/tasks.h"
#include "primeap/v1/primeap.pb.h"
#include "server/methods/method.h"
#include "server/scheduler/spread.h"

namespace primeap::server {

// Lends a task the job's own thread, and the workers that are idle.
class JobThreads final : public Threads {
 public:
  explicit JobThreads(Job& job) : job_(job) {}

  size_t count() const override { return job_.workers().count(); }
  const Checkpoint& checkpoint() const override { return job_.checkpoint(); }
  absl::Status Spread(uint64_t pieces, uint64_t piece_bytes,
                      const ComputePiece& compute) override {
    return server::Spread(job_, pieces, piece_bytes, compute);
  }

 private:
  Job& job_;
};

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

absl::Status ListPrimes(const Backend& backend,
                        const v1::ListPrimesRequest& request, Job& job,
                        const Sink<v1::ListPrimesResponse>& send);

absl::Status FindRoot(const Backend& backend,
                      const v1::FindRootRequest& request, Job& job,
                      const Sink<v1::FindRootResponse>& send);

absl::Status GenerateModuli(const Backend& backend,
                            const v1::GenerateModuliRequest& request, Job& job,
                            const Sink<v1::GenerateModuliResponse>& send);

// Reads all the triples before it tests any, so a bad one is refused at once,
// as "triples[7].q: ...".
absl::Status Verify(const Backend& backend, const v1::VerifyRequest& request,
                    Job& job, const Sink<v1::VerifyResponse>& send);

absl::Status MeasureDensity(const Backend& backend,
                            const v1::MeasureDensityRequest& request, Job& job,
                            const Sink<v1::MeasureDensityResponse>& send);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_METHODS_H_
