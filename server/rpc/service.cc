#include "server/rpc/service.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/methods/table.h"
#include "server/rpc/call.h"

namespace primeap::server {
namespace {

// Quick calls run on the event threads, so there is one for each worker; but at
// least two, so that such a call delays no event, and no more than one
// completion queue can keep busy.
constexpr int kLeastEventThreads = 2;
constexpr int kMostEventThreads = 16;

}  // namespace

TripleService::TripleService(Scheduler& scheduler, Kernel kernel,
                             Observer observer, grpc::ServerBuilder& builder)
    : scheduler_(scheduler),
      observer_(std::move(observer)),
      plans_(scheduler.admission.limits()),
      backend_{scheduler.admission.limits(), kernel, observer_, plans_},
      queue_(builder.AddCompletionQueue()) {
  for (const Method& method : Methods()) {
    raw_.Add(absl::StrCat("/", method.descriptor->service()->full_name(), "/",
                          method.descriptor->name()));
  }
  builder.RegisterService(&raw_);
}

void TripleService::Start() {
  loop_.emplace(std::move(queue_),
                std::clamp(scheduler_.workers.count(), kLeastEventThreads,
                           kMostEventThreads));
  for (int i = 0; i < std::ssize(Methods()); ++i) Expect(i);
}

void TripleService::Stop() {
  std::unique_lock lock(mutex_);
  call_ended_.wait(lock, [this] { return calls_ == 0; });
  lock.unlock();
  loop_.reset();
}

void TripleService::Expect(int index) {
  {
    const std::lock_guard lock(mutex_);
    ++calls_;
  }
  const std::shared_ptr<Call> call(new Call(*this, index), [this](Call* ended) {
    delete ended;
    const std::lock_guard lock(mutex_);
    if (--calls_ == 0) call_ended_.notify_one();
  });
  call->Expect();
}

}  // namespace primeap::server
