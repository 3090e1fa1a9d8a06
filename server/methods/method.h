// What the code of an RPC is given. An RPC is a function such as
//
//   absl::Status ComputePlan(const Backend& backend,
//                            const v1::ComputePlanRequest& request, Job& job,
//                            const Sink<v1::ComputePlanResponse>& send);
//
// and one line in table.cc. By the time it runs, its call has been admitted and
// its request has no unknown field or enum value. It must call the job's
// checkpoint every few milliseconds, and reserve any large memory that it
// holds.

#ifndef PRIMEAP_SERVER_METHODS_METHOD_H_
#define PRIMEAP_SERVER_METHODS_METHOD_H_

#include <google/protobuf/message_lite.h>

#include "absl/status/status.h"
#include "primeap/kernel.h"
#include "server/methods/observer.h"
#include "server/methods/plan_cache.h"
#include "server/scheduler/job.h"
#include "server/scheduler/limits.h"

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

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_METHOD_H_
