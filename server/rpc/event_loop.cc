#include "server/rpc/event_loop.h"

#include <grpc/support/time.h>
#include <grpcpp/alarm.h>

#include <chrono>
#include <system_error>
#include <utility>

namespace primeap::server {
namespace {

// A thread that stepped aside for a long call goes back to handling events
// afterwards, unless the loop has this many threads more than it needs. While
// there is a surplus, the next to step aside need not wake a replacement.
constexpr int kSpareThreads = 4;

// A thread that does not go back rests for this long, in case it is needed, and
// then ends. To start and end a thread can cost more than a small call.
constexpr std::chrono::seconds kLongestRest{5};

// Set by the handler that runs on this thread, through StartNext and StepAside.
thread_local std::function<void()> next_start;
thread_local bool stepped_aside = false;

// Also destroys the function, or it would keep its call alive while the thread
// waits for an event.
void RunNextStart() {
  if (next_start) std::exchange(next_start, nullptr)();
}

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
  closing_ = true;
  wake_resting_.notify_all();
  thread_ended_.wait(lock, [this] { return threads_.empty(); });
  last_ended_.join();
}

void EventLoop::StartNext(std::function<void()> start) {
  next_start = std::move(start);
}

void EventLoop::After(Clock::duration delay, std::function<void()> handler,
                      bool may_be_long) {
  const auto alarm = std::make_shared<grpc::Alarm>();
  alarm->Set(queue(), std::chrono::system_clock::now() + delay,
             Tag([alarm, handler = std::move(handler)](bool) { handler(); },
                 may_be_long));
}

void EventLoop::StartNow(const std::function<void()>& start) {
  void* tag = nullptr;
  bool ok = false;
  if (queue_->DoThenAsyncNext(start, &tag, &ok,
                              gpr_inf_past(GPR_CLOCK_MONOTONIC)) !=
      grpc::CompletionQueue::GOT_EVENT) {
    return;
  }
  const std::unique_ptr<Event> event(static_cast<Event*>(tag));
  if (event->may_be_long) {
    // It would hold up the call that this thread is running, so post it again.
    return After({}, std::bind_front(std::move(event->handler), ok), true);
  }
  event->handler(ok);
  RunNextStart();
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
  if (resting_ > recalled_) {
    ++recalled_;
    ++available_;
    return wake_resting_.notify_one();
  }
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
  void* tag = nullptr;
  bool ok = false;
  while (queue_->DoThenAsyncNext(RunNextStart, &tag, &ok,
                                 gpr_inf_future(GPR_CLOCK_MONOTONIC)) ==
         grpc::CompletionQueue::GOT_EVENT) {
    std::unique_ptr<Event>(static_cast<Event*>(tag))->handler(ok);
    if (std::exchange(stepped_aside, false) && !Rejoin()) return;
  }
}

bool EventLoop::Rejoin() {
  std::unique_lock lock(mutex_);
  if (available_ < least_threads_ + kSpareThreads) {
    ++available_;
    return true;
  }
  lock.unlock();
  RunNextStart();
  lock.lock();
  ++resting_;
  wake_resting_.wait_for(lock, kLongestRest,
                         [this] { return recalled_ > 0 || closing_; });
  --resting_;
  if (recalled_ == 0) return false;
  --recalled_;
  return true;
}

}  // namespace primeap::server
