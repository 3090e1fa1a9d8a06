// The threads that wait for gRPC's events and handle them.
//
// A call computes on the thread that received its request, so a short one pays
// for no hand-off. Before a long one, that thread steps aside and another takes
// its place. A call that only waits, for its request or for its last reply to
// be read, has no thread.
//
// Neither of gRPC's other APIs would do. The synchronous one ties a thread to
// every open call and refusal. In gRPC 1.51 the callback one's threads sleep
// when idle, which adds up to 100 ms to a call that follows a quiet second.

#ifndef PRIMEAP_SERVER_RPC_EVENT_LOOP_H_
#define PRIMEAP_SERVER_RPC_EVENT_LOOP_H_

#include <grpcpp/completion_queue.h>

#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

#include "absl/status/status.h"
#include "server/scheduler/tuning.h"

namespace primeap::server {

// Thread-safe.
class EventLoop {
 public:
  // `ok` is false if the operation failed.
  using Handler = std::function<void(bool ok)>;

  // Keeps at least `least_threads` for events.
  EventLoop(std::unique_ptr<grpc::ServerCompletionQueue> queue,
            int least_threads);
  // Waits for all handlers. No operation may be started from now on.
  ~EventLoop();

  grpc::ServerCompletionQueue* queue() { return queue_.get(); }

  // The tag for an operation on queue(), whose end calls `handler` once. Only a
  // handler that `may_be_long` may compute or wait.
  static void* Tag(Handler handler, bool may_be_long = false) {
    return new Event{std::move(handler), may_be_long};
  }
  // For the tag of an operation that will never end.
  static void Discard(void* tag) { delete static_cast<Event*>(tag); }

  // Calls `handler` after `delay`, on one of the loop's threads.
  void After(Clock::duration delay, std::function<void()> handler,
             bool may_be_long = false);

  // For a handler, at most once: runs `start`, which starts an operation, when
  // the handler returns. If the operation ends at once, as most do, this thread
  // handles that too, and no other is woken.
  static void StartNext(std::function<void()> start);

  // Like StartNext, but at once, for a handler that has stepped aside and has
  // more to do. It must hold no lock, as another call's handler may run
  // meanwhile.
  void StartNow(const std::function<void()>& start);

  // For a handler, at most once, before it waits or computes for long.
  // RESOURCE_EXHAUSTED if no thread can be had to replace this one.
  absl::Status StepAside();

 private:
  struct Event {
    Handler handler;
    bool may_be_long;
  };

  void AddThread();  // Needs the lock.
  void HandleEvents();
  // Waits until the loop needs this thread again; false if it does not soon.
  bool Rejoin();

  const std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  const int least_threads_;

  std::mutex mutex_;
  int available_ = 0;  // Threads that handle events.
  int resting_ = 0;    // Threads that wait to be needed.
  int recalled_ = 0;   // Those of them that have been told so.
  bool closing_ = false;
  std::condition_variable wake_resting_;
  std::list<std::thread> threads_;
  std::thread last_ended_;  // Joined by the next to end.
  std::condition_variable thread_ended_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_EVENT_LOOP_H_
