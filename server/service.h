// The RPCs of primeap.v1.TripleService. Each runs on its own gRPC thread, as a
// job of the scheduler: gRPC's callback API would add up to 100 ms to a call
// that follows a quiet second.

#ifndef PRIMEAP_SERVER_SERVICE_H_
#define PRIMEAP_SERVER_SERVICE_H_

#include "absl/functional/function_ref.h"
#include "primeap/kernel.h"
#include "primeap/v1/primeap.grpc.pb.h"
#include "server/call_record.h"
#include "server/generation.h"
#include "server/limits.h"
#include "server/plan_cache.h"
#include "server/scheduler/scheduler.h"

namespace primeap::server {

// The two unary calls with large replies write them from within the handler, so
// that a reply counts against the limits until a slow reader has taken it.
using ServiceBase = v1::TripleService::WithStreamedUnaryMethod_Generate<
    v1::TripleService::WithStreamedUnaryMethod_Verify<
        v1::TripleService::Service>>;

class TripleService final : public ServiceBase {
 public:
  TripleService(Scheduler& scheduler, Kernel kernel, const Limits& limits,
                Observer observer);

  grpc::Status StreamedGenerate(
      grpc::ServerContext* context,
      grpc::ServerUnaryStreamer<v1::GenerateRequest, v1::GenerateResponse>*
          call) override;

  grpc::Status GenerateStream(
      grpc::ServerContext* context, const v1::GenerateStreamRequest* request,
      grpc::ServerWriter<v1::GenerateStreamResponse>* stream) override;

  grpc::Status ComputePlan(grpc::ServerContext* context,
                           const v1::ComputePlanRequest* request,
                           v1::ComputePlanResponse* response) override;

  grpc::Status StreamedVerify(
      grpc::ServerContext* context,
      grpc::ServerUnaryStreamer<v1::VerifyRequest, v1::VerifyResponse>* call)
      override;

  grpc::Status MeasureDensity(
      grpc::ServerContext* context, const v1::MeasureDensityRequest* request,
      grpc::ServerWriter<v1::MeasureDensityResponse>* stream) override;

 private:
  // Admits a call, runs `body` with a worker, and reports how it ended.
  grpc::Status Serve(Method method, const grpc::ServerContext& context,
                     const google::protobuf::Message& request,
                     absl::FunctionRef<absl::Status(Job&)> body);

  // Reads the request, and serves it with `answer(request, job, &response)`.
  template <typename Request, typename Response, typename Answer>
  grpc::Status ServeUnary(Method method, const grpc::ServerContext& context,
                          grpc::ServerUnaryStreamer<Request, Response>* call,
                          const Answer& answer);

  absl::Status AnswerGenerate(const v1::GenerateRequest& request, Job& job,
                              v1::GenerateResponse* response);

  template <typename Request>
  absl::StatusOr<Generation> Prepare(const Request& request, const Job& job);

  Scheduler& scheduler_;
  const Kernel kernel_;
  const Limits limits_;
  const Observer observer_;
  PlanCache plans_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SERVICE_H_
