#include "server/methods/generation.h"

#include <algorithm>
#include <utility>

#include "server/scheduler/spread.h"

namespace primeap::server {
namespace {

// Bounds what a stalled stream holds.
constexpr uint64_t kMaxChunkBytes = 256 << 10;

// A message or a hand-off costs tens of microseconds, so a chunk should take
// some hundreds. This many triples do where q has one word, and a triple's cost
// grows about as the cube of the words.
constexpr uint64_t kLeastWordSizeChunk = 512;

void ReportResults(const Results& results, const Observer& observer) {
  if (!observer.results_made) return;
  uint64_t fails = 0;
  for (size_t i = 0; i < results.size(); ++i) {
    if (results.outcome(i).failed_step) ++fails;
  }
  observer.results_made(results.size() - fails, fails);
}

}  // namespace

absl::StatusOr<Generation> Generation::Create(
    std::shared_ptr<const ServedPlan> plan, const std::string& seed,
    uint64_t first_index, uint64_t count, Kernel kernel) {
  count = std::max<uint64_t>(count, 1);
  if (absl::Status status = CheckIndexes(first_index, count); !status.ok()) {
    return status;
  }
  absl::StatusOr<std::string> used_seed = seed.empty() ? RandomSeed() : seed;
  if (!used_seed.ok()) return used_seed.status();
  absl::StatusOr<Generator> generator =
      Generator::Create(plan->plan, *used_seed, kernel);
  if (!generator.ok()) return generator.status();
  return Generation(std::move(plan), *std::move(generator),
                    *std::move(used_seed), first_index, count);
}

Generation::Generation(std::shared_ptr<const ServedPlan> plan,
                       Generator generator, std::string seed,
                       uint64_t first_index, uint64_t count)
    : plan_(std::move(plan)),
      generator_(std::move(generator)),
      seed_(std::move(seed)),
      first_index_(first_index),
      count_(count) {}

uint64_t Generation::ChunkSize(int workers) const {
  const Plan& plan = plan_->plan;
  const uint64_t words = msb(plan.ranges().q_max) / 64 + 1;
  const Primality primality = plan.parameters().primality;
  // Proofs are made one by one, and take far longer than the search.
  if (primality == Primality::kAks ||
      (primality == Primality::kProven && words > 2)) {
    return 1;
  }
  // Two chunks for each worker even out their costs.
  const uint64_t share = workers == 1 ? count_ : count_ / workers / 2;
  const uint64_t size =
      std::max(std::min<uint64_t>(share, generator_.batch_size()),
               kLeastWordSizeChunk / (words * words * words));
  return std::max<uint64_t>(
      std::min<uint64_t>(size, kMaxChunkBytes / plan_->writer.max_bytes()), 1);
}

absl::Status Generation::Search(
    Job& job, const Observer& observer,
    const std::function<absl::Status(const Results&)>& deliver) const {
  const uint64_t size = ChunkSize(job.workers().count());
  return Spread(
      job, (count_ - 1) / size + 1,
      [&](uint64_t chunk,
          const Checkpoint& checkpoint) -> absl::StatusOr<Delivery> {
        const uint64_t offset = chunk * size;
        absl::StatusOr<Results> results = generator_.Generate(
            first_index_ + offset, std::min(size, count_ - offset), checkpoint);
        if (!results.ok()) return results.status();
        ReportResults(*results, observer);
        return [&deliver, made = *std::move(results)] { return deliver(made); };
      });
}

}  // namespace primeap::server
