#include "server/methods/moduli.h"

#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/numbers/status_macros.h"
#include "primeap/moduli.h"
#include "primeap/refusal.h"
#include "server/convert/from_proto.h"
#include "server/methods/chunks.h"

namespace primeap::server {
namespace {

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
  *part.mutable_plan() = PlanToProto(walk.generator().plan());
  *part.mutable_bounds() = SetBoundsToProto(walk.bounds());
  PRIMEAP_RETURN_IF_ERROR(ReserveSet(walk, request.product_bits(),
                                     part.ByteSizeLong(), writer.max_bytes(),
                                     limits, job));

  // Only an error ends a search early, so a finished walk gives one.
  const absl::Status searched = SearchInChunks(
      walk.generator(), {0, walk.bounds().max_indexes, walk.max_size()},
      writer.max_bytes(), job, backend.observer, [&](const Results& results) {
        PRIMEAP_RETURN_IF_ERROR(walk.Take(results, job.checkpoint()));
        return walk.finished() ? absl::AbortedError("enough")
                               : absl::OkStatus();
      });
  PRIMEAP_RETURN_IF_ERROR(walk.finished() ? walk.status() : searched);
  PRIMEAP_RETURN_IF_ERROR(send(part));
  part.Clear();
  return SendResults(writer, walk.moduli(), part, send);
}

}  // namespace primeap::server
