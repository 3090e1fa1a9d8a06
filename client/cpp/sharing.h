// Shares one large call out over several replicas, or several calls to a proxy.
// Python's _sharing.py follows the same rule.
//
//   delivered | oldest share | share | share | ... | not yet asked for
//              \_______ a window of bounded size ______/
//
// A share is a run of consecutive indexes, which one call fetches. Each new one
// goes to the replica with the fewest calls under way, so a quick replica does
// more than a slow one. The oldest share is passed on as it arrives; the others
// wait in memory. If the oldest is late, the rest of it moves to the next
// replica, and its own rests, so that a frozen one holds nothing up for long.

#ifndef PRIMEAP_CLIENT_CPP_SHARING_H_
#define PRIMEAP_CLIENT_CPP_SHARING_H_

#include <cstddef>
#include <functional>
#include <memory>

#include "absl/status/status.h"
#include "client/cpp/channel.h"
#include "client/cpp/result_stream.h"
#include "client/cpp/retrier.h"
#include "primeap/client/connection.h"

namespace primeap::client {

// How the shares reach the service.
struct Routes {
  // A share falls back on this if its own replica fails.
  std::shared_ptr<grpc::Channel> any_replica;
  Channels each_replica;  // Empty if they are not known.
  size_t parallel_calls;  // As in Options.
  std::function<std::unique_ptr<Retrier>()> make_retrier;
};

// Judges the rest of `stream` by the cost in its plan.
bool IsWorthSharing(const ResultStream& stream);

// Gives `sink` the rest of `stream`, on this thread, and moves `stream` past
// what it gave.
absl::Status ShareOut(Routes routes, ResultStream& stream,
                      const ChunkSink& sink);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_SHARING_H_
