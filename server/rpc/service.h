// Serves every RPC of methods/table.cc, and holds what their calls share.

#ifndef PRIMEAP_SERVER_RPC_SERVICE_H_
#define PRIMEAP_SERVER_RPC_SERVICE_H_

#include <grpcpp/server_builder.h>

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>

#include "primeap/kernel.h"
#include "server/methods/method.h"
#include "server/rpc/event_loop.h"
#include "server/rpc/raw_service.h"
#include "server/scheduler/scheduler.h"

namespace primeap::server {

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

  // Waits for one more call of Methods()[index].
  void Expect(int index);

  Scheduler& scheduler_;
  const Observer observer_;
  PlanCache plans_;
  const Backend backend_;
  RawService raw_;
  std::unique_ptr<grpc::ServerCompletionQueue> queue_;  // Until Start.
  std::optional<EventLoop> loop_;

  std::mutex mutex_;
  int calls_ = 0;  // With those that are only expected.
  std::condition_variable call_ended_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_SERVICE_H_
