#include "server/methods/chunks.h"

#include <utility>

#include "core/proof/ecpp/ecpp.h"
#include "server/scheduler/spread.h"

namespace primeap::server {
namespace {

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

uint64_t ChunkSize(const Generator& generator, uint64_t count,
                   size_t result_bytes, int workers) {
  const Plan& plan = generator.plan();
  const uint64_t words = msb(plan.ranges().q_max) / 64 + 1;
  const Primality primality = plan.parameters().primality;
  // Proofs are made one by one, and take far longer than the search.
  if (primality == Primality::kAks ||
      (primality == Primality::kProven && words > 2)) {
    return 1;
  }
  // So are these roots, and one that is past its limits must lose no other.
  const Root root = plan.parameters().root;
  if (root == Root::kLeast || (root == Root::kGenerator && words > 1)) return 1;
  // Two chunks for each worker even out their costs.
  const uint64_t share = workers == 1 ? count : count / workers / 2;
  const uint64_t size =
      std::max(std::min<uint64_t>(share, generator.batch_size()),
               kLeastWordSizeChunk / (words * words * words));
  return std::max<uint64_t>(
      std::min<uint64_t>(size, kPieceBytes / result_bytes), 1);
}

}  // namespace

absl::Status SearchInChunks(
    const Generator& generator, const Indexes& indexes, size_t result_bytes,
    Job& job, const Observer& observer,
    const std::function<absl::Status(const Results&)>& deliver) {
  const uint64_t size = ChunkSize(generator, indexes.expected, result_bytes,
                                  job.workers().count());
  const Plan& plan = generator.plan();
  // A certificate's own bound leaves room for its prover.
  const size_t prover_bytes = plan.parameters().primality == Primality::kProven
                                  ? ProverBytes(msb(plan.ranges().q_max))
                                  : 0;
  return Spread(job, (indexes.count - 1) / size + 1,
                std::min(size, indexes.count) * result_bytes + prover_bytes,
                [&](uint64_t chunk,
                    const Checkpoint& checkpoint) -> absl::StatusOr<Delivery> {
                  const uint64_t offset = chunk * size;
                  absl::StatusOr<Results> results = generator.Generate(
                      indexes.first + offset,
                      std::min(size, indexes.count - offset), checkpoint);
                  // A refusal waits its turn, so that it names the first index
                  // at fault.
                  if (absl::IsInvalidArgument(results.status())) {
                    return [refusal = results.status()] { return refusal; };
                  }
                  if (!results.ok()) return results.status();
                  ReportResults(*results, observer);
                  return [&deliver, made = *std::move(results)] {
                    return deliver(made);
                  };
                });
}

uint64_t MostResultsInReply(const Limits& limits, size_t header_bytes,
                            size_t result_bytes) {
  header_bytes += kMaxSeedBytes + 16;  // With the tags and lengths.
  return limits.max_reply_bytes > header_bytes
             ? (limits.max_reply_bytes - header_bytes) / result_bytes
             : 0;
}

}  // namespace primeap::server
