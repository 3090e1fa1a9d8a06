#include "server/rpc/held_refusals.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace primeap::server {

void HeldRefusals::Add(Clock::duration longest, Send send) {
  const Clock::time_point now = Clock::now();
  std::unique_lock lock(mutex_);
  const RefusalPace::Delays delays = pace_.Next(now);
  if (delays.hold == Clock::duration::zero() || !workers_.IsFull(0)) {
    lock.unlock();
    return send(delays.pause);
  }
  if (held_.empty()) loop_.After(kRefusalTick, [this] { SendDue(); });
  held_.emplace(now + std::min(delays.hold, longest),
                std::bind_front(std::move(send), delays.pause));
}

void HeldRefusals::SendDue() {
  std::vector<std::function<void()>> due;
  {
    const std::lock_guard lock(mutex_);
    const bool is_busy = workers_.IsFull(0);
    if (!is_busy) pace_.Reset();
    const auto end = is_busy ? held_.upper_bound(Clock::now()) : held_.end();
    for (auto next = held_.begin(); next != end; next = held_.erase(next)) {
      due.push_back(std::move(next->second));
    }
    if (!held_.empty()) loop_.After(kRefusalTick, [this] { SendDue(); });
  }
  for (const auto& send : due) send();
}

}  // namespace primeap::server
