#include "server/rpc/event_loop.h"

#include <grpc/support/time.h>

#include <system_error>
#include <utility>

namespace primeap::server {
namespace {

// Threads that stay beyond the least. With fewer, a few callers at once would
// start and end a thread for most calls.
constexpr int kSpareThreads = 16;

// What the running handler has asked for.
thread_local std::function<void()> next_start;
thread_local bool stepped_aside = false;

}  // namespace

EventLoop::EventLoop(std::unique_ptr<grpc::ServerCompletionQueue> queue,
                     int least_threads)
    : queue_(std::move(queue)), least_threads_(least_threads) {
  const std::lock_guard lock(mutex_);
  while (available_ < least_threads_) AddThread();
}

EventLoop::~EventLoop() {
  queue_->Shutdown();
  std::unique_lock lock(mutex_);
  thread_ended_.wait(lock, [this] { return threads_.empty(); });
  last_ended_.join();
}

void EventLoop::StartNext(std::function<void()> start) {
  next_start = std::move(start);
}

absl::Status EventLoop::StepAside() {
  const std::lock_guard lock(mutex_);
  try {
    if (available_ <= least_threads_) AddThread();
  } catch (const std::system_error&) {
    return absl::ResourceExhaustedError(
        "the server is busy, try again: the system allows it no more threads");
  }
  --available_;
  stepped_aside = true;
  return absl::OkStatus();
}

void EventLoop::AddThread() {
  std::list<std::thread> added(1);
  added.front() = std::thread([this, self = added.begin()] {
    HandleEvents();
    std::unique_lock lock(mutex_);
    std::thread previous = std::exchange(last_ended_, std::move(*self));
    threads_.erase(self);
    thread_ended_.notify_one();
    lock.unlock();
    if (previous.joinable()) previous.join();
  });
  threads_.splice(threads_.end(), added);
  ++available_;
}

void EventLoop::HandleEvents() {
  // The step lets go of its call before the thread waits.
  const auto start = [] {
    if (next_start) std::exchange(next_start, nullptr)();
  };
  void* tag = nullptr;
  bool ok = false;
  while (queue_->DoThenAsyncNext(start, &tag, &ok,
                                 gpr_inf_future(GPR_CLOCK_MONOTONIC)) ==
         grpc::CompletionQueue::GOT_EVENT) {
    (*std::unique_ptr<Handler>(static_cast<Handler*>(tag)))(ok);
    if (std::exchange(stepped_aside, false) && !Rejoin()) return start();
  }
}

bool EventLoop::Rejoin() {
  const std::lock_guard lock(mutex_);
  if (available_ >= least_threads_ + kSpareThreads) return false;
  ++available_;
  return true;
}

}  // namespace primeap::server
