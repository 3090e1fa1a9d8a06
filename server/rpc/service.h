// Serves every RPC of methods/table.cc, and holds what their calls share.

#ifndef PRIMEAP_SERVER_RPC_SERVICE_H_
#define PRIMEAP_SERVER_RPC_SERVICE_H_

#include <grpcpp/server_builder.h>

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "primeap/kernel.h"
#include "server/methods/method.h"
#include "server/rpc/event_loop.h"
#include "server/rpc/held_refusals.h"
#include "server/rpc/raw_service.h"
#include "server/scheduler/scheduler.h"

namespace primeap::server {

class Call;

class TripleService {
 public:
  // Adds the service to `builder`.
  TripleService(Scheduler& scheduler, Kernel kernel, Observer observer,
                grpc::ServerBuilder& builder);

  // Takes calls, once the builder's server has started.
  void Start();

  // Waits for the last calls, once that server has been shut down.
  void Stop();

 private:
  friend class Call;

  // A call of Methods()[index] that has yet to be expected.
  std::shared_ptr<Call> NewCall(int index);

  // Expects the next call of Methods()[index]: at once, unless many requests
  // are still being read. In a flood gRPC announces calls faster than it reads
  // them, and they would fill every place with work that is all but done.
  void NoteArrival(int index, bool is_reading);
  // Says that a read has ended; or, with `reads`, that so many no longer count.
  void NoteRequest(int reads = 1);

  Scheduler& scheduler_;
  const Observer observer_;
  PlanCache plans_;
  const Backend backend_;
  RawService raw_;
  std::unique_ptr<grpc::ServerCompletionQueue> queue_;  // Until Start.
  std::optional<EventLoop> loop_;
  std::optional<HeldRefusals> refusals_;

  std::mutex mutex_;
  int calls_ = 0;  // With those that are only expected.
  std::condition_variable call_ended_;
  int reading_ = 0;
  std::vector<std::shared_ptr<Call>> postponed_;
  bool is_timer_set_ = false;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_SERVICE_H_
