#include "core/tasks/tasks.h"

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/numbers/status_macros.h"
#include "core/proof/ecpp/ecpp.h"
#include "primeap/distinct.h"

namespace primeap {
namespace {

// A message or a hand-off costs tens of microseconds, so a chunk should take
// some hundreds.
constexpr double kLeastChunkSeconds = 300e-6;

// A claim of a batch while it is verified, with its numbers and its Verdict.
constexpr size_t kHeldClaimBytes = 512;
// A verdict as text, with its reason but without numbers or a certificate.
constexpr size_t kMostVerdictBytes = 128;

// Only an error ends Threads::Spread early, so a task that has enough gives
// this one, and takes it back.
absl::Status Enough() { return absl::AbortedError("enough"); }

// Of the `count` indexes, about `expected` will be wanted.
absl::Status SearchInChunks(const Generator& generator, uint64_t first_index,
                            uint64_t count, uint64_t expected, Threads& threads,
                            const ChunkSink& sink) {
  if (count == 0) return absl::OkStatus();
  const OwnState own;
  const Plan& plan = generator.plan();
  uint64_t size = 1;
  if (expected > 1) {
    const Cost cost = plan.cost();
    // Two chunks for each thread even out their costs.
    const uint64_t share =
        threads.count() == 1 ? expected : expected / threads.count() / 2;
    size = std::max(std::min(share, cost.batch),
                    static_cast<uint64_t>(kLeastChunkSeconds / cost.seconds));
    size = std::max<uint64_t>(
        std::min({size, expected, sink.most_bytes / sink.result_bytes}), 1);
  }
  // The bound on a certificate's length leaves room for its prover.
  const size_t prover_bytes = plan.parameters().primality == Primality::kProven
                                  ? ProverBytes(BitsOf(plan.ranges().q_max) - 1)
                                  : 0;
  return threads.Spread(
      (count - 1) / size + 1, size * sink.result_bytes + prover_bytes,
      [&](uint64_t chunk,
          const Checkpoint& checkpoint) -> absl::StatusOr<Threads::Delivery> {
        const OwnState of_this_thread;
        const uint64_t first = first_index + chunk * size;
        const uint64_t length = std::min(size, count - chunk * size);
        absl::StatusOr<Results> results =
            generator.Generate(first, length, checkpoint);
        // One index whose root is past its limits must lose no earlier one, so
        // the chunk is made again singly, up to that index.
        absl::Status refusal;
        if (absl::IsInvalidArgument(results.status())) {
          refusal = results.status();
          results = Results();
          for (uint64_t i = 0; i + 1 < length; ++i) {
            const absl::StatusOr<Results> one =
                generator.Generate(first + i, 1, checkpoint);
            if (absl::IsInvalidArgument(one.status())) break;
            PRIMEAP_RETURN_IF_ERROR(one.status());
            results->Append(*one);
          }
        }
        PRIMEAP_RETURN_IF_ERROR(results.status());
        return [&sink, refusal, made = *std::move(results)] {
          if (made.size() > 0) PRIMEAP_RETURN_IF_ERROR(sink.deliver(made));
          return absl::Status(refusal);
        };
      });
}

absl::Status AtClaim(const ClaimSource& claims, size_t i,
                     const absl::Status& status) {
  std::optional<Refusal> refusal = GetRefusal(status);
  if (!refusal) return status;
  refusal->field = absl::StrCat(claims.name, "[", i, "].", refusal->field);
  return ToStatus(*refusal, status.code());
}

// The claims of the batches that are done. Later batches read into their
// memory, which spares a word-size triple three allocations. Threads may share
// it.
class SpareClaims {
 public:
  std::vector<Claim> Take(size_t count) {
    std::vector<Claim> claims;
    if (const std::lock_guard lock(mutex_); !spares_.empty()) {
      claims = std::move(spares_.back());
      spares_.pop_back();
    }
    claims.resize(count);
    return claims;
  }

  void Give(std::vector<Claim> claims) {
    const std::lock_guard lock(mutex_);
    spares_.push_back(std::move(claims));
  }

 private:
  std::mutex mutex_;
  std::vector<std::vector<Claim>> spares_;
};

}  // namespace

absl::Status GenerateInChunks(const Generator& generator, uint64_t first_index,
                              uint64_t count, Threads& threads,
                              const ChunkSink& sink) {
  PRIMEAP_RETURN_IF_ERROR(CheckIndexes(first_index, count));
  return SearchInChunks(generator, first_index, count, count, threads, sink);
}

absl::StatusOr<Results> GenerateAll(const Generator& generator,
                                    uint64_t first_index, uint64_t count,
                                    Threads& threads) {
  if (threads.count() == 1)
    return generator.Generate(first_index, count, threads.checkpoint());
  Results all;
  PRIMEAP_RETURN_IF_ERROR(GenerateInChunks(
      generator, first_index, count, threads,
      {.result_bytes = 1, .deliver = [&](const Results& results) {
         all.Append(results);
         return absl::OkStatus();
       }}));
  return all;
}

absl::StatusOr<Results> GenerateDistinct(const Generator& generator,
                                         uint64_t first_index, uint64_t count,
                                         Threads& threads) {
  PRIMEAP_RETURN_IF_ERROR(CheckIndexes(first_index, count));
  DistinctFilter filter(DistinctRuleFor(generator.plan()), count);
  Results kept;
  const auto keep = [&](const Results& results) {
    for (size_t i = 0; i < results.size() && !filter.finished(); ++i) {
      const Words q = results.outcome(i).failed_step ? Words() : results.q(i);
      if (filter.Keep(
              {reinterpret_cast<const char*>(q.data()), q.size_bytes()}))
        kept.Append(results, i);
    }
    return filter.finished() ? Enough() : absl::OkStatus();
  };
  const absl::Status status = SearchInChunks(
      generator, first_index, filter.finished() ? 0 : kIndexEnd - first_index,
      count, threads, {.result_bytes = 1, .deliver = keep});
  if (!filter.finished()) PRIMEAP_RETURN_IF_ERROR(status);
  PRIMEAP_RETURN_IF_ERROR(filter.status());
  return kept;
}

absl::Status FinishModuli(ModuliWalk& walk, Threads& threads,
                          const ChunkSink& sink) {
  const auto take = [&](const Results& results) {
    if (sink.deliver) PRIMEAP_RETURN_IF_ERROR(sink.deliver(results));
    PRIMEAP_RETURN_IF_ERROR(walk.Take(results, threads.checkpoint()));
    return walk.finished() ? Enough() : absl::OkStatus();
  };
  // A q is as a rule a little below the top of its range.
  const uint64_t expected =
      std::min(walk.max_size(), walk.indexes_wanted() * 33 / 32);
  absl::Status status =
      SearchInChunks(walk.generator(), walk.next_index(),
                     walk.bounds().max_indexes - walk.next_index(), expected,
                     threads, {sink.result_bytes, sink.most_bytes, take});
  if (!walk.finished()) return status;
  return walk.status();
}

absl::Status ReadPieces(ListReader& reader, uint64_t most_pieces,
                        Threads& threads,
                        absl::FunctionRef<absl::Status(Primes)> deliver) {
  if (reader.done() || !reader.status().ok()) return reader.status();
  const PrimeList& list = reader.list();
  const uint64_t first = reader.next_piece();
  bool has_ended = false;
  const auto take = [&](Primes piece) {
    PRIMEAP_RETURN_IF_ERROR(deliver(reader.Take(std::move(piece))));
    has_ended = reader.done();
    return has_ended ? Enough() : reader.status();
  };
  const absl::Status status = threads.Spread(
      std::min(most_pieces, list.piece_count() - first), list.piece_bytes(),
      [&](uint64_t i,
          const Checkpoint& checkpoint) -> absl::StatusOr<Threads::Delivery> {
        const OwnState own;
        PRIMEAP_ASSIGN_OR_RETURN(Primes piece,
                                 list.Piece(first + i, checkpoint));
        return [&take, piece = std::move(piece)]() mutable {
          return take(std::move(piece));
        };
      });
  return has_ended ? absl::OkStatus() : status;
}

absl::StatusOr<ClaimSurvey> SurveyClaims(const Verifier& verifier,
                                         const ClaimSource& claims,
                                         const Checkpoint& checkpoint) {
  ClaimSurvey survey;
  size_t working_bytes = 0;
  std::vector<Integer> unused_factors = verifier.options().factors;
  Claim claim;
  for (size_t i = 0; i < claims.count; ++i) {
    absl::Status status = claims.read(i, checkpoint, claim);
    if (status.ok()) status = verifier.CheckClaimSizes(claim);
    if (!status.ok()) return AtClaim(claims, i, status);
    DropFactorsOf(claim.triple.q, unused_factors);
    // An order and a q, at 20 digits to the word.
    const size_t digits = 2 * 20 * mpz_size(claim.triple.q.backend().data());
    const size_t bytes =
        kMostVerdictBytes + digits + verifier.MaxCertificateSize(claim);
    const size_t batch_size = verifier.BatchSize(claim);
    survey.batches.Add(batch_size);
    survey.batch_bytes =
        std::max(survey.batch_bytes, std::min(batch_size, claims.count) *
                                         (bytes + kHeldClaimBytes));
    survey.verdict_bytes += bytes;
    working_bytes = std::max(working_bytes, verifier.WorkingBytes(claim));
  }
  PRIMEAP_RETURN_IF_ERROR(RefuseUnusedFactors(unused_factors));
  survey.batch_bytes += working_bytes;
  return survey;
}

absl::Status VerifyInBatches(
    const Verifier& verifier, const ClaimSource& claims,
    const ClaimSurvey& survey, Threads& threads,
    absl::FunctionRef<Threads::Delivery(std::vector<Verdict>)> convert) {
  SpareClaims spares;
  return threads.Spread(
      survey.batches.size(), survey.batch_bytes,
      [&](uint64_t piece,
          const Checkpoint& checkpoint) -> absl::StatusOr<Threads::Delivery> {
        const OwnState own;
        const size_t first = survey.batches.first(piece);
        std::vector<Claim> batch = spares.Take(survey.batches.length(piece));
        for (size_t i = 0; i < batch.size(); ++i) {
          PRIMEAP_RETURN_IF_ERROR(claims.read(first + i, checkpoint, batch[i]));
        }
        std::vector<Verdict> verdicts;
        verdicts.reserve(batch.size());
        const absl::Status status =
            verifier.VerifyClaims(batch, &verdicts, checkpoint);
        if (!status.ok())
          return AtClaim(claims, first + verdicts.size(), status);
        // One claim alone may be long, and its memory is not worth keeping.
        if (batch.size() > 1) spares.Give(std::move(batch));
        return convert(std::move(verdicts));
      });
}

}  // namespace primeap
