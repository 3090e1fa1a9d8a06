// One share of a large call: a range of indexes, and the calls that fetch it,
// each on a thread of its own.

#ifndef PRIMEAP_CLIENT_CPP_SHARE_H_
#define PRIMEAP_CLIENT_CPP_SHARE_H_

#include <grpcpp/channel.h>

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "client/cpp/result_stream.h"
#include "client/cpp/retrier.h"

namespace primeap::client {

// What all the shares of one job have in common.
struct SharedJob {
  v1::GenerateStreamRequest request;
  v1::GenerateStreamResponse header;
  // The channel to any replica. A call falls back on it if its route fails.
  std::shared_ptr<grpc::Channel> channel;
  std::function<std::unique_ptr<Retrier>()> make_retrier;

  // Guards every Share and Route. `changed` tells of a message or a call's end.
  std::mutex mutex = {};
  std::condition_variable changed = {};
};

// A way to one replica, or to a proxy.
struct Route {
  std::shared_ptr<grpc::Channel> channel;
  size_t calls = 0;  // That are under way.
  // The time and the results of past calls, with more weight on recent ones.
  double seconds = 0;
  double results = 0;

  // Seconds for each result of one call. Nothing until a call has ended.
  std::optional<double> pace() const;
};

// All methods, but for the destructor, need the job's mutex to be held.
class Share {
 public:
  // A message whose first `skip` results another call had brought already.
  struct Piece {
    v1::GenerateStreamResponse message;
    size_t skip;
  };

  // For the indexes from `first` up to, but not including, `end`.
  Share(SharedJob& job, uint64_t first, uint64_t end)
      : job_(job), first_(first), next_(first), end_(end) {}
  // Cancels its calls, and waits for them.
  ~Share();

  // Starts a call for the indexes that have not arrived. Earlier calls go on,
  // and each result is kept from whichever brings it first.
  void Fetch(Route& route);

  // The next results, if they have arrived.
  std::optional<Piece> Pop();

  // Whether all results have arrived, or all calls have failed.
  bool is_over() const;
  // Once it is over: OK, or why results are missing.
  absl::Status status() const;

  bool IsOn(const Route& route) const;
  // Whether a call at `pace` would have fetched the whole share by now, and is
  // far faster than the latest call is proving to be.
  bool LagsBehind(double pace) const;

 private:
  struct Call {
    Route* route;
    uint64_t first;
    absl::Time start;
    std::unique_ptr<Retrier> retrier;
    uint64_t results = 0;
    bool ended = false;
    std::thread thread = {};
  };

  // These two run on the call's thread, and take the mutex themselves.
  void Run(Call& call);
  void Keep(Call& call, const Received& received);

  SharedJob& job_;
  const uint64_t first_;
  uint64_t next_;  // The first index that has not arrived.
  const uint64_t end_;
  std::deque<Piece> pieces_;
  std::list<Call> calls_;
  absl::Status error_;
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_SHARE_H_
