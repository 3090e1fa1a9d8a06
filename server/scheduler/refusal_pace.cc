#include "server/scheduler/refusal_pace.h"

#include <algorithm>

namespace primeap::server {

RefusalPace::Delays RefusalPace::Next(Clock::time_point now) {
  next_turn_ =
      std::max(next_turn_, now - (kRefusalBurst - 1) * kRefusalSpacing);
  const Clock::duration backlog = std::max(next_turn_, now) - now;
  const bool has_turn = backlog <= kMaxHeldRefusals * kRefusalSpacing;
  if (has_turn) next_turn_ += kRefusalSpacing;
  // gRPC's clients pause exactly as long as they are told, so the jitter that
  // keeps them from returning together has to come from here.
  const double jitter = std::uniform_real_distribution(0.5, 1.5)(jitter_);
  return {.hold = has_turn ? backlog : Clock::duration::zero(),
          .pause = std::chrono::duration_cast<std::chrono::milliseconds>(
              jitter * (kRetryPause + backlog))};
}

}  // namespace primeap::server
