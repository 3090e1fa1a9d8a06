#include "client/cpp/sharing.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <numeric>
#include <optional>
#include <random>
#include <thread>
#include <utility>
#include <vector>

#include "core/numbers/status_macros.h"

namespace primeap::client {
namespace {

// Below this much work, more connections and calls cost more than they gain.
constexpr double kLeastSharedSeconds = 0.25;
// A second call keeps a replica busy while the first ends and is replaced. One
// address may be a proxy with several replicas behind it. Each call is a
// thread.
constexpr size_t kCallsPerReplica = 2, kLeastCalls = 4, kMostCalls = 64;
// More shares for each call let a quick replica take more of the work. But a
// share of few indexes may leave the cores of a large replica idle.
constexpr uint64_t kSharesPerCall = 8, kFewIndexes = 256;
// These bound the memory: the results of a share, and the shares in the window.
constexpr uint64_t kMostShareBytes = 1 << 20, kWindowPerCall = 3;
// A share is late after this many times the usual time, and these seconds more.
// Less would repeat work over mere noise.
constexpr double kLateFactor = 3, kLateSeconds = 0.1;
// A replica that lost a share gets no new one for this many times as long as it
// had that share, so that trying it again costs little of the whole time.
constexpr int kRestFactor = 20;

using Seconds = std::chrono::duration<double>;
using std::chrono::steady_clock;

// Servers before version 0.3.0 state no cost, so theirs is a middling one.
v1::Cost CostOf(const ResultStream& stream) {
  v1::Cost cost = stream.header().plan().cost();
  if (!(cost.seconds() > 0)) cost.set_seconds(1e-4);
  if (cost.bytes() == 0) cost.set_bytes(256);
  return cost;
}

uint64_t ShareSize(const ResultStream& stream, size_t calls) {
  const uint64_t per_call = (stream.rest().count() - 1) / calls + 1;
  const uint64_t shares =
      std::clamp<uint64_t>(per_call / kFewIndexes, 1, kSharesPerCall);
  return std::clamp<uint64_t>(kMostShareBytes / CostOf(stream).bytes(), 1,
                              (per_call - 1) / shares + 1);
}

// The shares that have been asked for and not yet delivered, oldest first.
class Window {
 public:
  // `routes` has at least one replica and one call.
  Window(Routes routes, const ResultStream& stream)
      : routes_(std::move(routes)),
        stream_(stream),
        share_size_(ShareSize(stream, routes_.parallel_calls)),
        next_(stream.rest().first_index()),
        end_(next_ + stream.rest().count()),
        calls_(routes_.each_replica.size()),
        rests_until_(calls_.size()) {}

  ~Window() {
    for (Share& share : shares_) share.retrier->Cancel();
    for (Share& share : shares_) share.thread.join();
  }

  // Waits for the next results. Some must be left.
  absl::StatusOr<v1::GenerateStreamResponse> Pop() {
    std::unique_lock lock(mutex_);
    while (true) {
      StartShares();
      Share& oldest = shares_.front();
      if (!oldest.arrived.empty()) {
        v1::GenerateStreamResponse message = std::move(oldest.arrived.front());
        oldest.arrived.pop_front();
        return message;
      }
      if (oldest.outcome) {
        PRIMEAP_RETURN_IF_ERROR(*oldest.outcome);
        oldest.thread.join();
        shares_.pop_front();
      } else if (IsLate(oldest)) {
        oldest.retrier->Cancel();
        changed_.wait(lock, [&] { return oldest.outcome.has_value(); });
        oldest.thread.join();
        const auto now = steady_clock::now();
        rests_until_[oldest.replica] = now + kRestFactor * (now - oldest.start);
        ++oldest.moves;
        Fetch(oldest, (oldest.replica + 1) % calls_.size());
      } else {
        changed_.wait_for(lock, Seconds(kLateSeconds / 4));
      }
    }
  }

 private:
  struct Share {
    uint64_t next;  // The first index that has not arrived.
    uint64_t end;
    std::deque<v1::GenerateStreamResponse> arrived = {};
    int moves = 0;
    // The rest is of its latest call.
    size_t replica = 0;
    steady_clock::time_point start = {};
    std::unique_ptr<Retrier> retrier = {};
    std::thread thread = {};
    std::optional<absl::Status> outcome = {};
  };

  void StartShares() {
    while (next_ < end_ &&
           shares_.size() < kWindowPerCall * routes_.parallel_calls &&
           std::reduce(calls_.begin(), calls_.end()) < routes_.parallel_calls) {
      shares_.push_back({next_, std::min(next_ + share_size_, end_)});
      next_ = shares_.back().end;
      Fetch(shares_.back(), IdlestReplica());
    }
  }

  // One that rests only if all do.
  size_t IdlestReplica() const {
    const auto load = [this, now = steady_clock::now()](size_t replica) {
      return std::pair(rests_until_[replica] > now, calls_[replica]);
    };
    size_t idlest = 0;
    for (size_t i = 1; i < calls_.size(); ++i) {
      if (load(i) < load(idlest)) idlest = i;
    }
    return idlest;
  }

  // The usual time is that of the share that ended last, or the plan's if that
  // is longer. The indexes themselves may be slow, so each move doubles the
  // allowance.
  bool IsLate(const Share& share) const {
    if (!last_seconds_) return false;
    const double planned = CostOf(stream_).seconds() * share_size_ *
                           routes_.parallel_calls / calls_.size();
    const double allowance =
        kLateSeconds + kLateFactor * std::max(*last_seconds_, planned);
    return steady_clock::now() - share.start >
           Seconds(std::ldexp(allowance, share.moves));
  }

  // Starts a call for the indexes of `share` that have not arrived.
  void Fetch(Share& share, size_t replica) {
    ++calls_[replica];
    share.replica = replica;
    share.start = steady_clock::now();
    share.retrier = routes_.make_retrier();
    share.outcome.reset();
    share.thread = std::thread(&Window::Receive, this, std::ref(share),
                               stream_.Part(share.next, share.end));
  }

  // Runs on the call's own thread.
  void Receive(Share& share, ResultStream part) {
    const auto keep = [&](const Received& received) {
      v1::GenerateStreamResponse copy = received.message;
      const std::lock_guard lock(mutex_);
      share.next += received.size();
      if (received.size() != 0) share.arrived.push_back(std::move(copy));
      changed_.notify_one();
      return absl::OkStatus();
    };
    const auto& own = routes_.each_replica[share.replica];
    absl::Status status;
    if (own == routes_.any_replica ||
        !part.RunOnce(*share.retrier, own, keep).ok()) {
      status = part.Run(*share.retrier, routes_.any_replica, keep);
    }
    const std::lock_guard lock(mutex_);
    if (status.ok() && share.moves == 0) {
      last_seconds_ = Seconds(steady_clock::now() - share.start).count();
    }
    --calls_[share.replica];
    share.outcome = std::move(status);
    changed_.notify_one();
  }

  const Routes routes_;
  const ResultStream& stream_;
  const uint64_t share_size_;
  uint64_t next_;  // The first index that is in no share.
  const uint64_t end_;

  std::mutex mutex_;  // Guards what follows.
  std::condition_variable changed_;
  std::deque<Share> shares_;
  std::vector<size_t> calls_;  // How many are under way on each replica.
  std::vector<steady_clock::time_point> rests_until_;
  std::optional<double> last_seconds_;
};

}  // namespace

bool IsWorthSharing(const ResultStream& stream) {
  const uint64_t count = stream.rest().count();
  return count > 1 && CostOf(stream).seconds() * count >= kLeastSharedSeconds;
}

absl::Status ShareOut(Routes routes, ResultStream& stream,
                      const ChunkSink& sink) {
  Channels& replicas = routes.each_replica;
  if (replicas.empty()) replicas = {routes.any_replica};
  // Clients with fewer calls than replicas must not all pick the same.
  std::shuffle(replicas.begin(), replicas.end(), std::random_device());
  if (routes.parallel_calls == 0) {
    routes.parallel_calls =
        std::max(kCallsPerReplica * replicas.size(), kLeastCalls);
  }
  routes.parallel_calls = std::min(routes.parallel_calls, kMostCalls);

  Window window(std::move(routes), stream);
  while (stream.rest().count() != 0) {
    const absl::StatusOr<v1::GenerateStreamResponse> message = window.Pop();
    PRIMEAP_RETURN_IF_ERROR(message.status());
    const auto packed = PackedRows::Create(message->packed());
    PRIMEAP_RETURN_IF_ERROR(packed.status());
    const Received received = {*message, *packed};
    stream.Skip(received.size());
    PRIMEAP_RETURN_IF_ERROR(sink(stream.ToChunk(received)));
  }
  return absl::OkStatus();
}

}  // namespace primeap::client
