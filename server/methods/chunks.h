// Runs a Generator in chunks, on as many workers as are idle, and sends what it
// makes.

#ifndef PRIMEAP_SERVER_METHODS_CHUNKS_H_
#define PRIMEAP_SERVER_METHODS_CHUNKS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "absl/status/status.h"
#include "primeap/generator.h"
#include "server/convert/to_proto.h"
#include "server/methods/method.h"

namespace primeap::server {

struct Indexes {
  uint64_t first;
  uint64_t count;     // At least 1.
  uint64_t expected;  // How many of them are likely to be wanted.
};

// Gives `deliver` the results in index order, on the job's thread, until it or
// the search gives an error. No result takes more than `result_bytes`.
absl::Status SearchInChunks(
    const Generator& generator, const Indexes& indexes, size_t result_bytes,
    Job& job, const Observer& observer,
    const std::function<absl::Status(const Results&)>& deliver);

// The most results of `result_bytes` each that fit a unary reply, beside a seed
// and `header_bytes` more.
uint64_t MostResultsInReply(const Limits& limits, size_t header_bytes,
                            size_t result_bytes);

// Sends `results` as one message. `part` is empty or was used for the same
// plan.
template <typename Response>
absl::Status SendResults(const ResultWriter& writer, const Results& results,
                         Response& part, const Sink<Response>& send) {
  // They are converted this many at a time. Their messages are reused and so
  // never freed, which makes this part of what a stalled stream holds.
  constexpr size_t kResultsPerPart = 64;
  absl::Status sent;
  for (size_t done = 0; sent.ok() && done < results.size();) {
    const int size = std::min(kResultsPerPart, results.size() - done);
    while (part.results_size() < size) part.add_results();
    while (part.results_size() > size) part.mutable_results()->RemoveLast();
    for (v1::Result& result : *part.mutable_results()) {
      writer.Write(results, done++, &result);
    }
    sent = done < results.size() ? send.Add(part) : send(part);
  }
  return sent;
}

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_CHUNKS_H_
