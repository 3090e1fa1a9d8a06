#include "server/scheduler/spread.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <utility>
#include <vector>

namespace primeap::server {
namespace {

// How often a job that waits for its helpers asks whether it is still wanted.
constexpr std::chrono::milliseconds kHelperPoll{10};

// How many pieces may exist at once, besides the one that is being delivered.
size_t WindowSize(uint64_t count, uint64_t piece_bytes, int workers) {
  const uint64_t fit = kWindowBytes / std::max<uint64_t>(piece_bytes, 1);
  return std::max<uint64_t>(
      1, std::min<uint64_t>({count, std::max<uint64_t>(fit, 1) - 1,
                             1 + kPiecesAheadPerHelper * (workers - 1)}));
}

// The job's own thread computes and delivers. Helpers only compute, and leave
// when they have no room to run ahead or another job waits.
class Pipeline {
 public:
  Pipeline(Job& job, uint64_t count, uint64_t piece_bytes,
           const ComputePiece& compute)
      : job_(job),
        count_(count),
        piece_bytes_(piece_bytes),
        compute_(compute),
        window_(WindowSize(count, piece_bytes, job.workers().count())) {}

  ~Pipeline() {
    std::unique_lock lock(mutex_);
    stopped_ = true;
    if (helpers_ > 0) job_.Pause();
    changed_.wait(lock, [this] { return helpers_ == 0; });
    job_.place().Release(piece_bytes_ * (paid_for_ - 1));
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

  // The pieces that are claimed, computed or being delivered.
  uint64_t Alive() const {
    return claimed_ - delivered_ + (delivering_ ? 1 : 0);
  }

  // Whether one more piece may be claimed. If so, its bytes are counted.
  bool HasRoom() {
    if (stopped_ || claimed_ == count_ ||
        claimed_ - delivered_ == window_.size()) {
      return false;
    }
    if (Alive() < paid_for_) return true;
    if (!job_.place().ReserveSpare(piece_bytes_)) return false;
    ++paid_for_;
    return true;
  }

  void ReturnSpareBytes() {
    const uint64_t needed = std::max<uint64_t>(Alive(), 1);
    if (paid_for_ == needed) return;
    job_.place().Release(piece_bytes_ * (paid_for_ - needed));
    paid_for_ = needed;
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
    delivering_ = true;
    Recruit();
    lock.unlock();
    const absl::Status status = delivery();
    lock.lock();
    delivering_ = false;
    ReturnSpareBytes();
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
    ReturnSpareBytes();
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
      if (job_.workers().queued() > 0 || !HasRoom()) break;
      piece = claimed_++;
    }
    turn.Release();
    --helpers_;
  }

  Job& job_;
  const uint64_t count_;
  const uint64_t piece_bytes_;
  const ComputePiece& compute_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Delivery> window_;  // A ring; empty until a piece is computed.
  uint64_t claimed_ = 0;
  uint64_t delivered_ = 0;
  bool delivering_ = false;
  uint64_t paid_for_ = 1;  // Pieces whose bytes are counted; one by the job.
  int helpers_ = 0;
  absl::Status error_;
  std::atomic<bool> stopped_ = false;  // Checkpoints read it without the lock.
};

}  // namespace

absl::Status Spread(Job& job, uint64_t count, uint64_t piece_bytes,
                    const ComputePiece& compute) {
  if (absl::Status room = job.Reserve(piece_bytes); !room.ok()) return room;
  return Pipeline(job, count, piece_bytes, compute).Run();
}

}  // namespace primeap::server
