#include <google/protobuf/arena.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/status_macros.h"
#include "primeap/refusal.h"
#include "primeap/verify.h"
#include "server/convert/from_proto.h"
#include "server/methods/methods.h"
#include "server/methods/verification_messages.h"
#include "server/scheduler/spread.h"

namespace primeap::server {
namespace {

absl::StatusOr<Verifier> VerifierFromProto(const v1::VerifyRequest& request,
                                           const Backend& backend) {
  VerifyOptions options = {.certificate = request.certificate(),
                           .kernel = backend.kernel};
  PRIMEAP_ASSIGN_OR_RETURN(options.primality,
                           PrimalityFromProto(request.primality()));
  if (request.has_composite_probability()) {
    options.composite_probability = request.composite_probability();
  }
  return Verifier::Create(options, CoreLimits(backend.limits));
}

}  // namespace

absl::Status Verify(const Backend& backend, const v1::VerifyRequest& request,
                    Job& job, const Sink<v1::VerifyResponse>& send) {
  const Limits& limits = backend.limits;
  PRIMEAP_ASSIGN_OR_RETURN(const Verifier verifier,
                           VerifierFromProto(request, backend));
  const size_t count = request.triples_size();
  if (count > limits.max_verify_triples) {
    return OverLimit("triples", count, "in one call", "--max-verify-triples",
                     limits.max_verify_triples, "send them in several calls");
  }
  const ClaimSource claims = {
      count, [&](size_t i, const Checkpoint& checkpoint, Claim& claim) {
        return ReadClaim(request, i, limits, checkpoint, claim);
      }};
  PRIMEAP_ASSIGN_OR_RETURN(const ClaimSurvey survey,
                           SurveyClaims(verifier, claims, job.checkpoint()));
  if (request.certificate() && survey.verdict_bytes > limits.max_reply_bytes) {
    return OverLimit("triples", survey.verdict_bytes,
                     "bytes of certificates, at worst", "--max-reply-bytes",
                     limits.max_reply_bytes,
                     count > 1 ? "send them in several calls" : "");
  }
  v1::VerifyResponse head;
  head.set_strict(true);
  PRIMEAP_RETURN_IF_ERROR(send(head));

  JobThreads threads(job);
  return VerifyInBatches(
      verifier, claims, survey, threads,
      [&](const std::vector<Verdict>& verdicts) -> Threads::Delivery {
        const auto arena = std::make_shared<google::protobuf::Arena>();
        auto* part = v1::VerifyResponse::default_instance().New(arena.get());
        for (const Verdict& verdict : verdicts) {
          WriteVerdict(verdict, part->add_verdicts());
        }
        return [&send, arena, part] { return send(*part); };
      });
}

}  // namespace primeap::server
