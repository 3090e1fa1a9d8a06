// The RPCs of the random search: plans, triples and sets of moduli.

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/numbers/status_macros.h"
#include "primeap/generator.h"
#include "primeap/moduli.h"
#include "primeap/refusal.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "server/methods/methods.h"
#include "server/scheduler/tuning.h"

namespace primeap::server {
namespace {

// Counts the results of each chunk for the observer, and then delivers them.
ChunkSink SinkFor(const Backend& backend, size_t result_bytes,
                  std::function<absl::Status(const Results&)> deliver) {
  return {result_bytes, kPieceBytes,
          [&backend, deliver = std::move(deliver)](const Results& results) {
            if (backend.observer.results_made) {
              uint64_t fails = 0;
              for (size_t i = 0; i < results.size(); ++i) {
                if (results.outcome(i).failed_step) ++fails;
              }
              backend.observer.results_made(results.size() - fails, fails);
            }
            return deliver(results);
          }};
}

// The most results of `result_bytes` each that fit a unary reply, beside a seed
// and `header_bytes` more.
uint64_t MostResultsInReply(const Limits& limits, size_t header_bytes,
                            size_t result_bytes) {
  header_bytes += kMaxSeedBytes + 16;  // With the tags and lengths.
  return limits.max_reply_bytes > header_bytes
             ? (limits.max_reply_bytes - header_bytes) / result_bytes
             : 0;
}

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

// A validated request for triples.
struct Generation {
  std::shared_ptr<const ServedPlan> plan;
  Generator generator;
  std::string seed;
  uint64_t count;
};

// Draws a seed if there is none, and reads a `count` of 0 as 1.
template <typename Request>
absl::StatusOr<Generation> Prepare(const Backend& backend,
                                   const Request& request, const Job& job) {
  PRIMEAP_ASSIGN_OR_RETURN(
      auto plan, backend.plans.Get(request.parameters(), job.checkpoint()));
  const uint64_t count = std::max<uint64_t>(request.count(), 1);
  PRIMEAP_RETURN_IF_ERROR(CheckIndexes(request.first_index(), count));
  PRIMEAP_ASSIGN_OR_RETURN(
      std::string seed, request.seed().empty() ? RandomSeed() : request.seed());
  PRIMEAP_ASSIGN_OR_RETURN(Generator generator,
                           Generator::Create(plan->plan, seed, backend.kernel));
  return Generation{std::move(plan), std::move(generator), std::move(seed),
                    count};
}

template <typename Response>
Response HeaderOf(const Generation& generation) {
  Response header;
  header.set_strict(true);
  header.set_seed(generation.seed);
  *header.mutable_plan() = generation.plan->proto();
  return header;
}

// What the walk holds for each modulus, beside its numbers: its outcome, its
// place in the set of q that were seen, and the slack of growing arrays.
constexpr size_t kBookkeepingBytes = 192;

// A number such as 2^1000000 is far larger than its text, so each is counted
// before the next is read.
absl::StatusOr<ModuliParameters> SetFromProto(
    const v1::GenerateModuliRequest& request, const Limits& limits, Job& job) {
  if (std::cmp_greater(request.avoid_size(), limits.max_avoid)) {
    return OverLimit("avoid", request.avoid_size(), "numbers", "--max-avoid",
                     limits.max_avoid, "multiply some of them together");
  }
  ModuliParameters set;
  uint64_t bits = 0;
  PRIMEAP_RETURN_IF_ERROR(ForEachFieldText(
      request, limits,
      [&](const std::string& name) {
        return FindField(ModuliFields(), name) != nullptr;
      },
      [&](const std::string& name, const std::string& text) {
        // The core refuses such a set, whatever follows.
        if (bits > kMaxAvoidedBits) return absl::OkStatus();
        PRIMEAP_RETURN_IF_STOPPED(job.checkpoint());
        PRIMEAP_RETURN_IF_ERROR(SetField(ModuliFields(), name, text, &set));
        if (name == "avoid")
          bits += mpz_sizeinbase(set.avoid.back().backend().data(), 2);
        return absl::OkStatus();
      }));
  PRIMEAP_RETURN_IF_ERROR(job.Reserve(bits / 8 + 32 * set.avoid.size()));
  return set;
}

// Makes room for the walk and its largest reply, or refuses a set too large for
// one.
absl::Status ReserveSet(const ModuliWalk& walk, uint64_t product_bits,
                        size_t header_bytes, size_t result_bytes,
                        const Limits& limits, Job& job) {
  const uint64_t most = MostResultsInReply(limits, header_bytes, result_bytes);
  if (walk.max_size() > most) {
    Refusal refusal = {
        "product_bits",
        absl::StrCat("may take ", walk.max_size(),
                     " moduli, and one reply holds ", most,
                     limits.has_flags ? " (--max-reply-bytes)" : "")};
    if (most > 0) {
      refusal.changes.emplace_back("product_bits",
                                   product_bits / walk.max_size() * most);
    }
    return ToStatus(refusal);
  }
  return job.Reserve(header_bytes +
                     walk.max_size() * (2 * result_bytes + kBookkeepingBytes));
}

}  // namespace

absl::Status Generate(const Backend& backend,
                      const v1::GenerateRequest& request, Job& job,
                      const Sink<v1::GenerateResponse>& send) {
  PRIMEAP_ASSIGN_OR_RETURN(const Generation generation,
                           Prepare(backend, request, job));
  const ResultWriter& writer = generation.plan->writer;
  const uint64_t count = generation.count;
  const size_t plan_bytes = generation.plan->proto().ByteSizeLong();
  const uint64_t most =
      MostResultsInReply(backend.limits, plan_bytes, writer.max_bytes());
  if (count > most) {
    return OverLimit("count", count, "results in one reply",
                     "--max-reply-bytes", most,
                     "use GenerateStream, which has no limit");
  }
  PRIMEAP_RETURN_IF_ERROR(
      job.Reserve(plan_bytes + kMaxSeedBytes + count * writer.max_bytes()));
  PRIMEAP_RETURN_IF_ERROR(send(HeaderOf<v1::GenerateResponse>(generation)));
  v1::GenerateResponse part;
  JobThreads threads(job);
  return GenerateInChunks(
      generation.generator, request.first_index(), count, threads,
      SinkFor(backend, writer.max_bytes(), [&](const Results& results) {
        return SendResults(writer, results, part, send);
      }));
}

absl::Status GenerateStream(const Backend& backend,
                            const v1::GenerateStreamRequest& request, Job& job,
                            const Sink<v1::GenerateStreamResponse>& send) {
  PRIMEAP_ASSIGN_OR_RETURN(const Generation generation,
                           Prepare(backend, request, job));
  const ResultWriter& writer = generation.plan->writer;
  auto part = HeaderOf<v1::GenerateStreamResponse>(generation);
  *part.mutable_distinct_rule() =
      ToProto<v1::DistinctRule>(DistinctRuleFor(generation.plan->plan));
  PRIMEAP_RETURN_IF_ERROR(send(part));
  part.Clear();
  const bool packs = request.packed() && writer.can_pack();
  JobThreads threads(job);
  return GenerateInChunks(
      generation.generator, request.first_index(), generation.count, threads,
      SinkFor(backend, packs ? writer.packed_bytes() : writer.max_bytes(),
              [&](const Results& results) {
                if (!packs) return SendResults(writer, results, part, send);
                writer.WritePacked(results, part.mutable_packed());
                return send(part);
              }));
}

absl::Status ComputePlan(const Backend& backend,
                         const v1::ComputePlanRequest& request, Job& job,
                         const Sink<v1::ComputePlanResponse>& send) {
  const auto plan = backend.plans.Get(request.parameters(), job.checkpoint());
  if (!plan.ok()) return plan.status();
  v1::ComputePlanResponse response;
  response.set_strict(true);
  *response.mutable_plan() = (*plan)->proto();
  return send(response);
}

absl::Status GenerateModuli(const Backend& backend,
                            const v1::GenerateModuliRequest& request, Job& job,
                            const Sink<v1::GenerateModuliResponse>& send) {
  const Limits& limits = backend.limits;
  PRIMEAP_ASSIGN_OR_RETURN(const Parameters parameters,
                           ParametersFromProto(request.parameters(), limits));
  PRIMEAP_ASSIGN_OR_RETURN(ModuliParameters set,
                           SetFromProto(request, limits, job));
  v1::GenerateModuliResponse part;
  PRIMEAP_ASSIGN_OR_RETURN(*part.mutable_seed(), request.seed().empty()
                                                     ? RandomSeed()
                                                     : request.seed());
  const Limit product = {limits.max_product_bits,
                         limits.has_flags ? "--max-product-bits" : ""};
  PRIMEAP_ASSIGN_OR_RETURN(
      ModuliWalk walk,
      ModuliWalk::Create(parameters, std::move(set), part.seed(),
                         {CoreLimits(limits), product}, backend.kernel,
                         job.checkpoint()));
  const ResultWriter writer(walk.generator().plan());
  *part.mutable_plan() = ToProto<v1::Plan>(walk.generator().plan());
  *part.mutable_bounds() = ToProto<v1::SetBounds>(walk.bounds());
  PRIMEAP_RETURN_IF_ERROR(ReserveSet(walk, request.product_bits(),
                                     part.ByteSizeLong(), writer.max_bytes(),
                                     limits, job));

  JobThreads threads(job);
  PRIMEAP_RETURN_IF_ERROR(FinishModuli(
      walk, threads, SinkFor(backend, writer.max_bytes(), [](const Results&) {
        return absl::OkStatus();
      })));
  PRIMEAP_RETURN_IF_ERROR(send(part));
  part.Clear();
  return SendResults(writer, walk.moduli(), part, send);
}

}  // namespace primeap::server
