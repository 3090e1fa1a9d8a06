#include "server/rpc/service.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/methods/methods.h"

namespace primeap::server {
namespace {

// Tiny calls run on the event threads, so there is one for each worker;
// but at least two, so that such a call delays no event, and no more than one
// completion queue can keep busy.
constexpr int kLeastEventThreads = 2;
constexpr int kMostEventThreads = 16;

// How many requests may be in the reading before further calls must wait; and
// for how long, since callers that send nothing look the same.
constexpr int kMostReading = 64;
constexpr std::chrono::milliseconds kLongestPostponement{50};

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
  for (int i = 0; i < std::ssize(Methods()); ++i) NewCall(i)->Expect();
}

void TripleService::Stop() {
  std::unique_lock lock(mutex_);
  call_ended_.wait(lock, [this] { return calls_ == 0; });
  lock.unlock();
  loop_.reset();
}

std::set<int> TripleService::BusyCallers() {
  std::set<int> ports;
  const std::lock_guard lock(mutex_);
  for (const Call* call : arrived_) {
    if (const std::optional<int> port = call->BusyCaller()) ports.insert(*port);
  }
  return ports;
}

std::shared_ptr<Call> TripleService::NewCall(int index) {
  {
    const std::lock_guard lock(mutex_);
    ++calls_;
  }
  return std::shared_ptr<Call>(new Call(*this, index), [this](Call* ended) {
    std::unique_lock lock(mutex_);
    arrived_.erase(ended);
    lock.unlock();
    delete ended;
    lock.lock();
    if (--calls_ == 0) call_ended_.notify_one();
  });
}

void TripleService::NoteArrival(const Call& call, int index, bool is_reading) {
  std::shared_ptr<Call> next = NewCall(index);
  std::unique_lock lock(mutex_);
  arrived_.insert(&call);
  if (is_reading) ++reading_;
  if (reading_ < kMostReading) {
    lock.unlock();
    return next->Expect();
  }
  postponed_.push_back(std::move(next));
  if (std::exchange(is_timer_set_, true)) return;
  loop_->After(kLongestPostponement, [this] {
    {
      const std::lock_guard timer_lock(mutex_);
      is_timer_set_ = false;
    }
    NoteRequest(kMostReading);
  });
}

void TripleService::NoteRequest(int reads) {
  std::vector<std::shared_ptr<Call>> due;
  {
    const std::lock_guard lock(mutex_);
    reading_ = std::max(reading_ - reads, 0);
    due.swap(postponed_);
  }
  for (const std::shared_ptr<Call>& call : due) call->Expect();
}

}  // namespace primeap::server
