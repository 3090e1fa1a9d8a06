// Sends the refusals of a busy server at the pace that RefusalPace sets, for as
// long as every worker is in use. After that they take CPU from nobody.

#ifndef PRIMEAP_SERVER_RPC_HELD_REFUSALS_H_
#define PRIMEAP_SERVER_RPC_HELD_REFUSALS_H_

#include <chrono>
#include <functional>
#include <map>
#include <mutex>

#include "server/rpc/event_loop.h"
#include "server/scheduler/refusal_pace.h"
#include "server/scheduler/workers.h"

namespace primeap::server {

// Thread-safe.
class HeldRefusals {
 public:
  // Sends one refusal, which asks its caller to `pause`.
  using Send = std::function<void(std::chrono::milliseconds pause)>;

  HeldRefusals(EventLoop& loop, const Workers& workers)
      : loop_(loop), workers_(workers) {}

  // Calls `send`, now or later, but within `longest`.
  void Add(Clock::duration longest, Send send);

 private:
  void SendDue();

  EventLoop& loop_;
  const Workers& workers_;

  std::mutex mutex_;
  RefusalPace pace_;
  std::multimap<Clock::time_point, std::function<void()>>
      held_;  // By due time.
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_HELD_REFUSALS_H_
