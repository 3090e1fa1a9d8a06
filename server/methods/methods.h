// The RPCs. Each is a function that converts its request, calls the core's task
// with the threads of its job, and converts the answer back; and one line in
// methods.cc.
//
// By the time such a function runs, its call has been admitted, and its request
// has no unknown field or enum value. It must call the job's checkpoint every
// few milliseconds, and reserve any large memory that it holds.

#ifndef PRIMEAP_SERVER_METHODS_METHODS_H_
#define PRIMEAP_SERVER_METHODS_METHODS_H_

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "absl/status/status.h"
#include "core/tasks/tasks.h"
#include "primeap/kernel.h"
#include "primeap/v1/primeap.pb.h"
#include "server/methods/observer.h"
#include "server/methods/plan_cache.h"
#include "server/scheduler/job.h"
#include "server/scheduler/limits.h"
#include "server/scheduler/spread.h"

namespace primeap::server {

// What all the calls of a server share.
struct Backend {
  const Limits& limits;
  Kernel kernel;
  const Observer& observer;
  PlanCache& plans;
};

// The transport's side of a Sink.
class Output {
 public:
  virtual ~Output() = default;
  virtual absl::Status Add(const google::protobuf::MessageLite& part) = 0;
  virtual void EndMessage() = 0;
};

// Takes the responses of a call, on the job's thread. For a slow reader it
// waits, without a worker. An error means that the call is over.
template <typename Response>
class Sink {
 public:
  explicit Sink(Output& output) : output_(output) {}

  // Sends a stream's next message. All that a unary RPC sends is merged into
  // its one reply, which goes out if the RPC returns OK.
  absl::Status operator()(const Response& response) const {
    absl::Status status = output_.Add(response);
    if (status.ok()) output_.EndMessage();
    return status;
  }

  // Merges `part` into the front of the next message. A part is kept in its
  // wire form, which takes a fifth of the memory.
  absl::Status Add(const Response& part) const { return output_.Add(part); }

 private:
  Output& output_;
};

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

// Any RPC, in the one form that lets one path serve them all.
struct Method {
  using Message = google::protobuf::Message;

  const google::protobuf::MethodDescriptor* descriptor;
  const Message* empty_request;
  // Takes a request of that type.
  std::function<absl::Status(const Backend&, const Message&, Job&, Output&)>
      run;
};

const std::vector<Method>& Methods();

// How much work `request` is, by the cost in its plan. It may be that of any
// RPC, and invalid. A wrong guess does little harm: Job stops favouring a call
// that turns out to be long.
CallSize SizeOf(const google::protobuf::Message& request, PlanCache& plans);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_METHODS_H_
