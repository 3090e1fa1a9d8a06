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

size_t Workers::small_queued() const {
  const std::lock_guard lock(mutex_);
  return queues_[kSmall].turns.size();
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
      turn.rank_ = kOld;
      turn.poll_ = kHelperQueuePoll;
      turn.Begin();
      task(turn);
    }
    lock.lock();
    --lent_;
  }
}

void Workers::PassOn() {
  Queue* due = nullptr;
  for (Queue& queue : queues_) {
    if (queue.turns.empty()) continue;
    if (due == nullptr || queue.lead < due->lead) due = &queue;
  }
  if (due == nullptr) {
    // Nothing is owed for time that no other queue wanted.
    for (Queue& queue : queues_) queue.lead = {};
    --busy_;
    return;
  }
  const Clock::duration level = due->lead;
  for (Queue& queue : queues_) {
    queue.lead = std::clamp(queue.lead - level, -kMaxLead, kMaxLead);
  }
  // New calls are taken from the two ends of their queue in turn. From the
  // front alone, a short one would wait for the first slices of a whole burst
  // of long ones; from the back alone, the front could starve.
  std::deque<Turn*>& turns = due->turns;
  const bool is_new = due == &queues_[kNew];
  if (is_new) newest_is_next_ = !newest_is_next_;
  const auto next = is_new && newest_is_next_ ? turns.end() - 1 : turns.begin();
  (*next)->granted_ = true;
  (*next)->on_granted_.notify_one();
  turns.erase(next);
  Recount();
}

void Workers::Recount() {
  const size_t urgent =
      queues_[kSmall].turns.size() + queues_[kNew].turns.size();
  queued_ = urgent + queues_[kOld].turns.size();
  only_old_wait_ = urgent == 0;
}

void Turn::Begin() {
  held_ = true;
  since_ = workers_.now();
}

bool Turn::Take(const KeepWaiting& keep_waiting) {
  if (held_) return true;
  std::unique_lock lock(workers_.mutex_);
  granted_ = workers_.busy_ < workers_.count_;
  std::deque<Turn*>& queue = workers_.queues_[rank_].turns;
  if (granted_) {
    ++workers_.busy_;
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
      return false;
    }
  }
  Begin();
  return true;
}

void Turn::Nudge() {
  const std::lock_guard lock(workers_.mutex_);
  nudged_ = true;
  on_granted_.notify_one();
}

void Turn::Release() {
  if (!held_) return;
  held_ = false;
  const Clock::duration time = workers_.now() - since_;
  used_ += time;

  const std::lock_guard lock(workers_.mutex_);
  workers_.queues_[rank_].lead += time;
  if (used_ >= (rank_ == Workers::kSmall ? kLongestSmallCall : kSlice)) {
    rank_ = Workers::kOld;
  }
  workers_.PassOn();
}

Clock::duration Turn::used() const {
  return held_ ? used_ + (workers_.now() - since_) : used_;
}

bool Turn::Share(const KeepWaiting& keep_waiting) {
  if (workers_.queued() > 0) {
    const bool is_long = rank_ == Workers::kOld && workers_.only_old_wait_;
    if (workers_.now() - since_ >= (is_long ? kLongSlice : kSlice)) Release();
  }
  return Take(keep_waiting);
}

}  // namespace primeap::server
