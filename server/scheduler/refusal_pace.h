// Spaces out the refusals of a busy server. A refusal costs about as much as a
// small call, so callers that come back at once would otherwise take most of
// the CPU from those that are served. A caller cannot come back before it has
// its answer, whether or not it honours the pause that it is asked for.

#ifndef PRIMEAP_SERVER_SCHEDULER_REFUSAL_PACE_H_
#define PRIMEAP_SERVER_SCHEDULER_REFUSAL_PACE_H_

#include <chrono>
#include <random>

#include "server/scheduler/tuning.h"

namespace primeap::server {

// Not thread-safe.
class RefusalPace {
 public:
  struct Delays {
    Clock::duration hold;             // Before the server sends the refusal.
    std::chrono::milliseconds pause;  // Before the caller should try again.
  };

  // For a call that is refused at `now`.
  Delays Next(Clock::time_point now);

  // Forgets a flood that is over.
  void Reset() { next_turn_ = Clock::time_point::min(); }

 private:
  Clock::time_point next_turn_ = Clock::time_point::min();
  std::minstd_rand jitter_{std::random_device()()};
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_REFUSAL_PACE_H_
