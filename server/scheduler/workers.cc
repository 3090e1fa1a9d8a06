#include "server/scheduler/workers.h"

#include <algorithm>
#include <utility>

namespace primeap::server {

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  task_added_.notify_all();
  for (std::thread& thread : spare_threads_) thread.join();
}

int Workers::busy() const {
  const std::lock_guard lock(mutex_);
  return busy_;
}

bool Workers::IsFull(size_t max_queue) const {
  return queued() >= max_queue && busy() == count_;
}

bool Workers::TryLend(std::function<void(Turn&)> task) {
  const std::lock_guard lock(mutex_);
  if (busy_ == count_) return false;
  if (lent_ == spare_threads_.size()) {
    if (std::cmp_equal(lent_, count_)) return false;
    spare_threads_.emplace_back([this] { RunLentTasks(); });
  }
  ++busy_;
  ++lent_;
  tasks_.push_back(std::move(task));
  task_added_.notify_one();
  return true;
}

void Workers::RunLentTasks() {
  std::unique_lock lock(mutex_);
  while (true) {
    task_added_.wait(lock, [this] { return closing_ || !tasks_.empty(); });
    if (tasks_.empty()) return;
    {
      const std::function<void(Turn&)> task = std::move(tasks_.front());
      tasks_.pop_front();
      lock.unlock();
      Turn turn(*this);
      turn.is_new_ = false;
      turn.poll_ = kHelperQueuePoll;
      turn.Begin();
      task(turn);
    }
    lock.lock();
    --lent_;
  }
}

void Workers::PassOn() {
  constexpr Clock::duration kLevel{};
  // New work owes nothing for time that old work did not want.
  if (old_work_.empty()) new_work_lead_ = std::min(new_work_lead_, kLevel);
  std::deque<Turn*>& queue =
      !new_work_.empty() && new_work_lead_ <= kLevel ? new_work_ : old_work_;
  if (queue.empty()) {
    --busy_;
    return;
  }
  // New work is taken from its two ends in turn. From the front alone, a short
  // call would wait for the first slices of a whole burst of long ones; from
  // the back alone, the front could starve.
  const bool is_new = &queue == &new_work_;
  if (is_new) newest_is_next_ = !newest_is_next_;
  const auto next = is_new && newest_is_next_ ? queue.end() - 1 : queue.begin();
  (*next)->granted_ = true;
  (*next)->on_granted_.notify_one();
  queue.erase(next);
  Recount();
}

void Workers::Recount() {
  queued_ = new_work_.size() + old_work_.size();
  new_work_waits_ = !new_work_.empty();
}

void Turn::Begin() {
  held_ = true;
  since_ = Clock::now();
}

Turn::Outcome Turn::Take(const KeepWaiting& keep_waiting, size_t max_queue) {
  if (held_) return Outcome::kHeld;
  std::unique_lock lock(workers_.mutex_);
  granted_ = workers_.busy_ < workers_.count_;
  std::deque<Turn*>& queue = is_new_ ? workers_.new_work_ : workers_.old_work_;
  if (granted_) {
    ++workers_.busy_;
  } else if (workers_.queued() >= max_queue) {
    return Outcome::kQueueFull;
  } else {
    queue.push_back(this);
    workers_.Recount();
  }
  const auto is_woken = [this] { return granted_ || nudged_; };
  while (!granted_) {
    on_granted_.wait_for(lock, poll_, is_woken);
    if (granted_) break;
    nudged_ = false;
    lock.unlock();
    const bool wanted = keep_waiting();
    lock.lock();
    if (!wanted && !granted_) {
      std::erase(queue, this);
      workers_.Recount();
      return Outcome::kGaveUp;
    }
  }
  Begin();
  return Outcome::kHeld;
}

void Turn::Nudge() {
  const std::lock_guard lock(workers_.mutex_);
  nudged_ = true;
  on_granted_.notify_one();
}

void Turn::Release() {
  if (!held_) return;
  held_ = false;
  const Clock::duration time = Clock::now() - since_;
  const Clock::duration lead = is_new_ ? time : -time;
  used_ += time;
  is_new_ = is_new_ && used_ < kSlice;

  const std::lock_guard lock(workers_.mutex_);
  workers_.new_work_lead_ =
      std::clamp(workers_.new_work_lead_ + lead, -kMaxLead, kMaxLead);
  workers_.PassOn();
}

Clock::duration Turn::used() const {
  return held_ ? used_ + (Clock::now() - since_) : used_;
}

bool Turn::Share(const KeepWaiting& keep_waiting) {
  if (workers_.queued() > 0) {
    const bool is_short = is_new_ || workers_.new_work_waits_;
    if (Clock::now() - since_ >= (is_short ? kSlice : kLongSlice)) Release();
  }
  return Take(keep_waiting) == Outcome::kHeld;
}

}  // namespace primeap::server
