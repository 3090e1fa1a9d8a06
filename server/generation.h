// A validated request for triples, which both Generate RPCs run in chunks.

#ifndef PRIMEAP_SERVER_GENERATION_H_
#define PRIMEAP_SERVER_GENERATION_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "primeap/generator.h"
#include "primeap/kernel.h"
#include "server/call_record.h"
#include "server/plan_cache.h"
#include "server/scheduler/scheduler.h"

namespace primeap::server {

class Generation {
 public:
  // Draws a seed if `seed` is empty, and reads a `count` of 0 as 1.
  static absl::StatusOr<Generation> Create(
      std::shared_ptr<const ServedPlan> plan, const std::string& seed,
      uint64_t first_index, uint64_t count, Kernel kernel);

  const std::string& seed() const { return seed_; }
  const ServedPlan& plan() const { return *plan_; }
  uint64_t count() const { return count_; }

  // Calls `deliver` with each chunk of results, in index order, on the job's
  // thread. A chunk is far smaller than the 4 MiB that a client accepts, unless
  // one result alone is not.
  absl::Status Run(
      Job& job, const Observer& observer,
      const std::function<absl::Status(const Results&)>& deliver) const;

 private:
  Generation(std::shared_ptr<const ServedPlan> plan, Generator generator,
             std::string seed, uint64_t first_index, uint64_t count);

  uint64_t ChunkSize(int workers) const;

  std::shared_ptr<const ServedPlan> plan_;
  Generator generator_;
  std::string seed_;
  uint64_t first_index_;
  uint64_t count_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_GENERATION_H_
