#include "server/methods/generation.h"

#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include "primeap/generator.h"
#include "server/convert/from_proto.h"
#include "server/scheduler/spread.h"

namespace primeap::server {
namespace {

// A chunk is converted this many results at a time. Their messages are reused
// and so never freed, which makes this part of what a stalled stream holds.
constexpr size_t kResultsPerPart = 16;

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

// A validated request for triples, which both Generate RPCs run in chunks.
class Generation {
 public:
  // Draws a seed if `seed` is empty, and reads a `count` of 0 as 1.
  static absl::StatusOr<Generation> Create(
      std::shared_ptr<const ServedPlan> plan, const std::string& seed,
      uint64_t first_index, uint64_t count, Kernel kernel);

  // Makes room for the largest unary reply that it can give, or refuses it.
  absl::Status ReserveReply(const Limits& limits, Job& job) const;

  template <typename Response>
  absl::Status Run(Job& job, const Observer& observer,
                   const Sink<Response>& send) const;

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
      std::min<uint64_t>(size, kPieceBytes / plan_->writer.max_bytes()), 1);
}

absl::Status Generation::Search(
    Job& job, const Observer& observer,
    const std::function<absl::Status(const Results&)>& deliver) const {
  const uint64_t size = ChunkSize(job.workers().count());
  return Spread(
      job, (count_ - 1) / size + 1,
      std::min(size, count_) * plan_->writer.max_bytes(),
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

absl::Status Generation::ReserveReply(const Limits& limits, Job& job) const {
  const uint64_t header_bytes = plan_->proto.ByteSizeLong() + kMaxSeedBytes + 8;
  const uint64_t result_bytes = plan_->writer.max_bytes();
  const uint64_t most =
      limits.max_reply_bytes > header_bytes
          ? (limits.max_reply_bytes - header_bytes) / result_bytes
          : 0;
  if (count_ > most) {
    return OverLimit("count", count_, "results in one reply",
                     "--max-reply-bytes", most,
                     "use GenerateStream, which has no limit");
  }
  return job.Reserve(header_bytes + count_ * result_bytes);
}

template <typename Response>
absl::Status Generation::Run(Job& job, const Observer& observer,
                             const Sink<Response>& send) const {
  Response header;
  header.set_strict(true);
  header.set_seed(seed_);
  *header.mutable_plan() = plan_->proto;
  if (absl::Status sent = send(header); !sent.ok()) return sent;

  Response part;  // Reused, and so never cleared.
  return Search(job, observer, [&](const Results& results) {
    absl::Status sent;
    for (size_t done = 0; sent.ok() && done < results.size();) {
      const int size = std::min(kResultsPerPart, results.size() - done);
      while (part.results_size() < size) part.add_results();
      while (part.results_size() > size) part.mutable_results()->RemoveLast();
      for (v1::Result& result : *part.mutable_results()) {
        plan_->writer.Write(results, done++, &result);
      }
      sent = done < results.size() ? send.Add(part) : send(part);
    }
    return sent;
  });
}

template <typename Request>
absl::StatusOr<Generation> Prepare(const Backend& backend,
                                   const Request& request, const Job& job) {
  auto plan = backend.plans.Get(request.parameters(), job.checkpoint());
  if (!plan.ok()) return plan.status();
  return Generation::Create(*std::move(plan), request.seed(),
                            request.first_index(), request.count(),
                            backend.kernel);
}

}  // namespace

absl::Status Generate(const Backend& backend,
                      const v1::GenerateRequest& request, Job& job,
                      const Sink<v1::GenerateResponse>& send) {
  const absl::StatusOr<Generation> generation = Prepare(backend, request, job);
  if (!generation.ok()) return generation.status();
  absl::Status room = generation->ReserveReply(backend.limits, job);
  if (!room.ok()) return room;
  return generation->Run(job, backend.observer, send);
}

absl::Status GenerateStream(const Backend& backend,
                            const v1::GenerateStreamRequest& request, Job& job,
                            const Sink<v1::GenerateStreamResponse>& send) {
  const absl::StatusOr<Generation> generation = Prepare(backend, request, job);
  if (!generation.ok()) return generation.status();
  return generation->Run(job, backend.observer, send);
}

absl::Status ComputePlan(const Backend& backend,
                         const v1::ComputePlanRequest& request, Job& job,
                         const Sink<v1::ComputePlanResponse>& send) {
  const auto plan = backend.plans.Get(request.parameters(), job.checkpoint());
  if (!plan.ok()) return plan.status();
  v1::ComputePlanResponse response;
  response.set_strict(true);
  *response.mutable_plan() = (*plan)->proto;
  return send(response);
}

}  // namespace primeap::server
