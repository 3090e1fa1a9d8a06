// Serves every RPC of methods/methods.cc, and holds what their calls share.

#ifndef PRIMEAP_SERVER_RPC_SERVICE_H_
#define PRIMEAP_SERVER_RPC_SERVICE_H_

#include <grpcpp/impl/rpc_service_method.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/server_builder.h>

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "primeap/kernel.h"
#include "server/methods/methods.h"
#include "server/rpc/call.h"
#include "server/rpc/event_loop.h"
#include "server/scheduler/job.h"

namespace primeap::server {

// Registers RPCs with gRPC so that each call is announced as soon as its
// headers arrive, and its messages are plain bytes.
//
// This is the server's only use of grpc::internal. A generated service has gRPC
// read a whole request before anyone can admit, count or time its call. gRPC's
// generic service does not, but reflection would not list it. So the methods
// are added here as generated code adds its own, but as streams in both
// directions, which on the wire is the same.
class RawService : public grpc::Service {
 public:
  // Adds the RPC at `path`, "/package.Service/Method", under the next index.
  void Add(std::string path) {
    paths_.push_back(std::move(path));
    AddMethod(new grpc::internal::RpcServiceMethod(
        paths_.back().c_str(), grpc::internal::RpcMethod::BIDI_STREAMING,
        /*handler=*/nullptr));
    MarkMethodRaw(static_cast<int>(paths_.size()) - 1);
  }

  // Posts `tag` when the next call of RPC `index` has filled the arguments.
  void Request(int index, grpc::ServerContext* context, RawStream* stream,
               grpc::ServerCompletionQueue* queue, void* tag) {
    RequestAsyncBidiStreaming(index, context, stream, queue, queue, tag);
  }

 private:
  std::deque<std::string> paths_;  // gRPC keeps only pointers to them.
};

class TripleService {
 public:
  // Adds the service to `builder`.
  TripleService(Scheduler& scheduler, Kernel kernel, Observer observer,
                grpc::ServerBuilder& builder);

  // Takes calls, once the builder's server has started.
  void Start();

  // Waits for the last calls, once that server has been shut down.
  void Stop();

  // The port numbers of the callers that have a call which is not stalled.
  std::set<int> BusyCallers();

 private:
  friend class Call;

  // A call of Methods()[index] that has yet to be expected.
  std::shared_ptr<Call> NewCall(int index);

  // Expects the next call of Methods()[index]: at once, unless many requests
  // are still being read. In a flood gRPC announces calls faster than it reads
  // them, and they would fill every place with work that is all but done.
  void NoteArrival(const Call& call, int index, bool is_reading);
  // Says that a read has ended; or, with `reads`, that so many no longer count.
  void NoteRequest(int reads = 1);

  Scheduler& scheduler_;
  const Observer observer_;
  PlanCache plans_;
  const Backend backend_;
  RawService raw_;
  std::unique_ptr<grpc::ServerCompletionQueue> queue_;  // Until Start.
  std::optional<EventLoop> loop_;

  std::mutex mutex_;
  int calls_ = 0;  // With those that are only expected.
  std::unordered_set<const Call*> arrived_;
  std::condition_variable call_ended_;
  int reading_ = 0;
  std::vector<std::shared_ptr<Call>> postponed_;
  bool is_timer_set_ = false;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_SERVICE_H_
