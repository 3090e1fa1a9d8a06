// A validated request for triples, which both Generate RPCs run in chunks.

#ifndef PRIMEAP_SERVER_METHODS_GENERATION_H_
#define PRIMEAP_SERVER_METHODS_GENERATION_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "primeap/generator.h"
#include "primeap/kernel.h"
#include "server/methods/plan_cache.h"
#include "server/rpc/call_record.h"
#include "server/scheduler/scheduler.h"

namespace primeap::server {

class Generation {
 public:
  // Draws a seed if `seed` is empty, and reads a `count` of 0 as 1.
  static absl::StatusOr<Generation> Create(
      std::shared_ptr<const ServedPlan> plan, const std::string& seed,
      uint64_t first_index, uint64_t count, Kernel kernel);

  const ServedPlan& plan() const { return *plan_; }
  uint64_t count() const { return count_; }

  // Calls `send`, on the job's thread, with the seed and the plan, and then
  // with each chunk of results, in index order. A chunk is far smaller than the
  // 4 MiB that a client accepts, unless one result alone is not.
  template <typename Response>
  absl::Status Run(
      Job& job, const Observer& observer,
      const std::function<absl::Status(const Response&)>& send) const;

 private:
  Generation(std::shared_ptr<const ServedPlan> plan, Generator generator,
             std::string seed, uint64_t first_index, uint64_t count);

  uint64_t ChunkSize(int workers) const;
  absl::Status Search(
      Job& job, const Observer& observer,
      const std::function<absl::Status(const Results&)>& deliver) const;

  std::shared_ptr<const ServedPlan> plan_;
  Generator generator_;
  std::string seed_;
  uint64_t first_index_;
  uint64_t count_;
};

template <typename Response>
absl::Status Generation::Run(
    Job& job, const Observer& observer,
    const std::function<absl::Status(const Response&)>& send) const {
  Response header;
  header.set_seed(seed_);
  *header.mutable_plan() = plan_->proto;
  if (absl::Status sent = send(header); !sent.ok()) return sent;

  Response chunk;  // Reused, and so never cleared.
  return Search(job, observer, [&](const Results& results) {
    const int size = static_cast<int>(results.size());
    while (chunk.results_size() < size) chunk.add_results();
    while (chunk.results_size() > size) chunk.mutable_results()->RemoveLast();
    for (int i = 0; i < size; ++i) {
      plan_->writer.Write(results, i, chunk.mutable_results(i));
    }
    return send(chunk);
  });
}

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_GENERATION_H_
