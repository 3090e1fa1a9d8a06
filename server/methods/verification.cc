#include "server/methods/verification.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/status_macros.h"
#include "primeap/numbers.h"
#include "primeap/refusal.h"
#include "primeap/verify.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "server/scheduler/spread.h"

namespace primeap::server {
namespace {

// Word-size triples take microseconds each; any other is worth a hand-off.
constexpr size_t kWordSizeTriplesPerPiece = 256;

// With its reason, but without a certificate.
constexpr size_t kMaxVerdictBytes = 128;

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

absl::StatusOr<Extras> ExtrasFromProto(const v1::Triple& proto,
                                       const Limits& limits) {
  Extras extras;
  if (proto.has_two_adic_root()) {
    PRIMEAP_ASSIGN_OR_RETURN(
        extras.two_adic_root,
        IntegerFromProto("two_adic_root", proto.two_adic_root(), limits));
  }
  if (proto.has_generator()) {
    PRIMEAP_ASSIGN_OR_RETURN(
        extras.generator,
        IntegerFromProto("generator", proto.generator(), limits));
  }
  if (proto.has_lifted_omega()) {
    // A lift is far longer than other numbers, and has a limit of its own.
    absl::StatusOr<Integer> lift =
        ParseInteger(proto.lifted_omega(), limits.max_lift_bits);
    if (!lift.ok()) {
      return ToStatus({"lifted_omega", absl::StrCat(lift.status().message())});
    }
    extras.lifted_omega = *std::move(lift);
  }
  if (proto.has_certificate()) extras.certificate = proto.certificate();
  return extras;
}

absl::StatusOr<Claim> ClaimFromProto(const v1::VerifyRequest& request, size_t i,
                                     const Limits& limits) {
  const v1::Triple& proto = request.triples(static_cast<int>(i));
  if (proto.has_order() && !proto.p().empty()) {
    return ToStatus({"order", "give only one of `p` and `order`"});
  }
  Claim claim = {.triple = {}, .any_order = proto.has_order()};
  PRIMEAP_ASSIGN_OR_RETURN(
      claim.triple.p, claim.any_order
                          ? IntegerFromProto("order", proto.order(), limits)
                          : IntegerFromProto("p", proto.p(), limits));
  PRIMEAP_ASSIGN_OR_RETURN(claim.triple.q,
                           IntegerFromProto("q", proto.q(), limits));
  PRIMEAP_ASSIGN_OR_RETURN(claim.triple.omega,
                           IntegerFromProto("omega", proto.omega(), limits));
  if (request.check_extras()) {
    PRIMEAP_ASSIGN_OR_RETURN(claim.extras, ExtrasFromProto(proto, limits));
  }
  return claim;
}

// Turns a refusal of "q" into one of "triples[7].q".
absl::Status AtTriple(size_t i, const absl::Status& status) {
  std::optional<Refusal> refusal = GetRefusal(status);
  if (!refusal) return status;
  refusal->field = absl::StrCat("triples[", i, "].", refusal->field);
  return ToStatus(*refusal, status.code());
}

// How the triples of a request are cut into pieces.
struct VerifyPieces {
  size_t triples;
  size_t bytes;
};

// Reads each triple, and keeps none: a number such as 2^16000 is far larger
// than its text, so its piece reads it again.
absl::StatusOr<VerifyPieces> SurveyTriples(const v1::VerifyRequest& request,
                                           const Verifier& verifier,
                                           const Limits& limits, Job& job) {
  const size_t count = request.triples_size();
  if (count > limits.max_verify_triples) {
    return OverLimit("triples", count, "in one call", "--max-verify-triples",
                     limits.max_verify_triples, "send them in several calls");
  }
  bool quick = request.primality() != v1::PRIMALITY_AKS;
  size_t reply_bytes = 0;
  size_t verdict_bytes = 0;
  size_t working_bytes = 0;
  for (size_t i = 0; i < count; ++i) {
    PRIMEAP_RETURN_IF_STOPPED(job.checkpoint());
    const absl::StatusOr<Claim> claim = ClaimFromProto(request, i, limits);
    PRIMEAP_RETURN_IF_ERROR(AtTriple(
        i, claim.ok() ? verifier.CheckClaimSizes(*claim) : claim.status()));
    quick =
        quick && BitsOf(claim->triple.p) <= 64 && BitsOf(claim->triple.q) <= 64;
    const size_t bytes = kMaxVerdictBytes + verifier.MaxCertificateSize(*claim);
    reply_bytes += bytes;
    verdict_bytes = std::max(verdict_bytes, bytes);
    working_bytes = std::max(working_bytes, verifier.WorkingBytes(*claim));
  }
  if (request.certificate() && reply_bytes > limits.max_reply_bytes) {
    return OverLimit("triples", reply_bytes, "bytes of certificates, at worst",
                     "--max-reply-bytes", limits.max_reply_bytes,
                     count > 1 ? "send them in several calls" : "");
  }
  const size_t triples = quick ? std::min(count, kWordSizeTriplesPerPiece) : 1;
  return VerifyPieces{std::max<size_t>(triples, 1),
                      triples * verdict_bytes + working_bytes};
}

}  // namespace

absl::Status Verify(const Backend& backend, const v1::VerifyRequest& request,
                    Job& job, const Sink<v1::VerifyResponse>& send) {
  const Limits& limits = backend.limits;
  PRIMEAP_ASSIGN_OR_RETURN(const Verifier verifier,
                           VerifierFromProto(request, backend));
  PRIMEAP_ASSIGN_OR_RETURN(const VerifyPieces pieces,
                           SurveyTriples(request, verifier, limits, job));
  v1::VerifyResponse head;
  head.set_strict(true);
  PRIMEAP_RETURN_IF_ERROR(send(head));

  const size_t count = request.triples_size();
  return Spread(
      job, (count + pieces.triples - 1) / pieces.triples, pieces.bytes,
      [&](uint64_t piece,
          const Checkpoint& checkpoint) -> absl::StatusOr<Delivery> {
        v1::VerifyResponse part;
        const size_t end = std::min((piece + 1) * pieces.triples, count);
        for (size_t i = piece * pieces.triples; i < end; ++i) {
          PRIMEAP_ASSIGN_OR_RETURN(const Claim claim,
                                   ClaimFromProto(request, i, limits));
          const auto verdict = verifier.VerifyClaim(claim, checkpoint);
          if (!verdict.ok()) return AtTriple(i, verdict.status());
          *part.add_verdicts() = VerdictToProto(*verdict);
        }
        return [&send, made = std::move(part)] { return send(made); };
      });
}

}  // namespace primeap::server
