#include "server/scheduler/spread.h"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <utility>
#include <vector>

namespace primeap::server {
namespace {

// The cost of a lone triple varies as much as its mean, so others need room to
// run ahead of a slow piece.
constexpr size_t kPiecesAheadPerHelper = 6;

constexpr std::chrono::milliseconds kHelperPoll{10};

// The job's own thread computes and delivers. Helpers only compute, and leave
// when they have no room to run ahead or another job waits.
class Pipeline {
 public:
  Pipeline(Job& job, uint64_t count, const ComputePiece& compute)
      : job_(job),
        count_(count),
        compute_(compute),
        window_(1 + kPiecesAheadPerHelper * (job.workers().count() - 1)) {}

  ~Pipeline() {
    std::unique_lock lock(mutex_);
    stopped_ = true;
    if (helpers_ > 0) job_.Pause();
    changed_.wait(lock, [this] { return helpers_ == 0; });
  }

  absl::Status Run() {
    std::unique_lock lock(mutex_);
    while (!stopped_ && delivered_ < count_) {
      if (!Slot(delivered_) && !HasRoom()) {
        AwaitHelper(lock);
        continue;
      }
      lock.unlock();
      const bool may_work = job_.checkpoint()();
      lock.lock();
      if (!may_work) {
        Stop(absl::CancelledError());
      } else if (Slot(delivered_)) {
        Deliver(lock);
      } else if (HasRoom()) {
        const uint64_t piece = claimed_++;
        Recruit();
        Compute(piece, job_.checkpoint(), lock);
      }
    }
    return job_.Explain(error_);
  }

 private:
  // All of these are called with the lock held, and return with it held.

  Delivery& Slot(uint64_t piece) { return window_[piece % window_.size()]; }

  bool HasRoom() const {
    return !stopped_ && claimed_ < count_ &&
           claimed_ - delivered_ < window_.size();
  }

  void Stop(const absl::Status& error) {
    error_.Update(error);
    stopped_ = true;
  }

  void AwaitHelper(std::unique_lock<std::mutex>& lock) {
    job_.Pause();
    changed_.wait_for(lock, kHelperPoll);
    if (!job_.Wanted()) Stop(absl::CancelledError());
  }

  void Deliver(std::unique_lock<std::mutex>& lock) {
    const Delivery delivery = std::exchange(Slot(delivered_++), nullptr);
    Recruit();
    lock.unlock();
    const absl::Status status = delivery();
    lock.lock();
    if (!status.ok()) Stop(status);
  }

  void Compute(uint64_t piece, const Checkpoint& checkpoint,
               std::unique_lock<std::mutex>& lock) {
    lock.unlock();
    absl::StatusOr<Delivery> delivery;
    try {
      delivery = compute_(piece, checkpoint);
    } catch (const std::exception& error) {
      // On a helper's thread it would end the process.
      delivery = absl::InternalError(error.what());
    }
    lock.lock();
    if (delivery.ok()) {
      Slot(piece) = *std::move(delivery);
    } else {
      Stop(delivery.status());
    }
  }

  void Recruit() {
    while (HasRoom() &&
           job_.workers().TryLend(
               [this, piece = claimed_](Turn& turn) { Help(piece, turn); })) {
      ++claimed_;
      ++helpers_;
    }
  }

  // The one function that runs on a helper's thread; it takes the lock itself.
  void Help(uint64_t piece, Turn& turn) {
    const Turn::KeepWaiting wanted = [this] { return !stopped_; };
    const Checkpoint checkpoint = [&] {
      return !stopped_ && turn.Share(wanted);
    };
    std::unique_lock lock(mutex_);
    while (true) {
      Compute(piece, checkpoint, lock);
      changed_.notify_one();
      if (!HasRoom() || job_.workers().queued() > 0) break;
      piece = claimed_++;
    }
    turn.Release();
    --helpers_;
  }

  Job& job_;
  const uint64_t count_;
  const ComputePiece& compute_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Delivery> window_;  // A ring; empty until a piece is computed.
  uint64_t claimed_ = 0;
  uint64_t delivered_ = 0;
  int helpers_ = 0;
  absl::Status error_;
  std::atomic<bool> stopped_ = false;  // Checkpoints read it without the lock.
};

}  // namespace

absl::Status Spread(Job& job, uint64_t count, const ComputePiece& compute) {
  return Pipeline(job, count, compute).Run();
}

}  // namespace primeap::server
