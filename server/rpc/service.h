// The RPCs of primeap.v1.TripleService. Each runs on its own gRPC thread, as a
// job of the scheduler: gRPC's callback API would add up to 100 ms to a call
// that follows a quiet second.

#ifndef PRIMEAP_SERVER_RPC_SERVICE_H_
#define PRIMEAP_SERVER_RPC_SERVICE_H_

#include <functional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "primeap/kernel.h"
#include "primeap/v1/primeap.grpc.pb.h"
#include "server/methods/generation.h"
#include "server/methods/plan_cache.h"
#include "server/rpc/call_record.h"
#include "server/scheduler/limits.h"
#include "server/scheduler/scheduler.h"

namespace primeap::server {

class TripleService final : public v1::TripleService::Service {
 public:
  TripleService(Scheduler& scheduler, Kernel kernel, const Limits& limits,
                Observer observer);

 private:
  template <typename Response>
  using Sink = std::function<absl::Status(const Response&)>;

  // Protobuf reads messages that follow each other as one.
  using ReplyParts = std::vector<grpc::Slice>;

  // Admits a call, runs `body` with a worker, and reports how it ended.
  grpc::Status Serve(Method method, const grpc::ServerContext& context,
                     const google::protobuf::Message& request,
                     absl::FunctionRef<absl::Status(Job&)> body);

  // Serves a unary method. `answer` gives the reply, which can be large, in
  // parts, already serialised, as a message takes five times the memory. It is
  // written within the job, so it counts against the limits until it has been
  // read.
  template <typename Request>
  void HandleUnary(Method method,
                   absl::Status (TripleService::*answer)(const Request&, Job&,
                                                         ReplyParts*));

  // Serves a method that streams its replies. Like HandleUnary, it reads the
  // request itself: gRPC would answer an unreadable one with a bare INTERNAL.
  template <typename Request, typename Response>
  void HandleStream(Method method,
                    absl::Status (TripleService::*stream)(
                        const Request&, Job&, const Sink<Response>&));

  absl::Status StreamTriples(const v1::GenerateStreamRequest& request, Job& job,
                             const Sink<v1::GenerateStreamResponse>& send);
  absl::Status StreamDensity(const v1::MeasureDensityRequest& request, Job& job,
                             const Sink<v1::MeasureDensityResponse>& send);
  absl::Status AnswerComputePlan(const v1::ComputePlanRequest& request,
                                 Job& job, ReplyParts* reply);
  absl::Status AnswerGenerate(const v1::GenerateRequest& request, Job& job,
                              ReplyParts* reply);
  absl::Status AnswerVerify(const v1::VerifyRequest& request, Job& job,
                            ReplyParts* reply);

  template <typename Request>
  absl::StatusOr<Generation> Prepare(const Request& request, const Job& job);

  Scheduler& scheduler_;
  const Kernel kernel_;
  const Limits limits_;
  const Observer observer_;
  PlanCache plans_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_SERVICE_H_
