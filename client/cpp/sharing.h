// Shares one large call out over several replicas, or several calls to a proxy.
//
//   delivered | oldest share | share | share | ... | not yet asked for
//              \_______ a window of bounded size ______/
//
// Each route works on a few shares at a time, and takes a new one as it ends
// one. The oldest share is passed on as it arrives; the others wait in memory.
// A route with nothing else to do also fetches a share that lags, so a slow or
// frozen replica does not hold up the rest.

#ifndef PRIMEAP_CLIENT_CPP_SHARING_H_
#define PRIMEAP_CLIENT_CPP_SHARING_H_

#include <cstddef>

#include "absl/status/status.h"
#include "client/cpp/channel.h"
#include "client/cpp/result_stream.h"
#include "client/cpp/share.h"
#include "primeap/client/connection.h"

namespace primeap::client {

// Gives `sink` the rest of `stream`, on this thread, and moves `stream` past
// what it gave. `replicas` has a channel to each replica, or is empty if they
// are not known. `parallel_calls` is as in Options.
absl::Status ShareOut(SharedJob& job, const Channels& replicas,
                      size_t parallel_calls, ResultStream& stream,
                      const ChunkSink& sink);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_SHARING_H_
