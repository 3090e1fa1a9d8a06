#include <google/protobuf/arena.h>
#include <google/protobuf/unknown_field_set.h>

#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
#include "core/numbers/status_macros.h"
#include "primeap/numbers.h"
#include "primeap/refusal.h"
#include "primeap/verify.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "server/methods/methods.h"
#include "server/scheduler/spread.h"

namespace primeap::server {
namespace {

// Of a v1::Triple or a v1::Claim.
template <class Message>
absl::StatusOr<Extras> ExtrasFromProto(const Message& proto,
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

// The value of 1 to 19 plain digits, which fits a word. It takes the digits
// eight at a time, as the bytes of a word with the first one lowest.
std::optional<uint64_t> PlainWord(const std::string& text) {
  if (text.empty() || text.size() > 19) return std::nullopt;
  uint64_t word = 0;
  size_t at = 0;
  for (; at < text.size() % 8; ++at) {
    if (text[at] < '0' || text[at] > '9') return std::nullopt;
    word = 10 * word + (text[at] - '0');
  }
  for (; at < text.size(); at += 8) {
    constexpr uint64_t kEachByte = 0x0101010101010101;
    uint64_t x = 0;
    std::memcpy(&x, &text[at], sizeof x);
    x ^= '0' * kEachByte;
    // A byte is below 10 just if it is below 16, and still is with 6 added.
    if (((x | (x + 6 * kEachByte)) & 0xf0 * kEachByte) != 0)
      return std::nullopt;
    // Each step joins neighbours, to numbers of 2, then 4, then 8 digits.
    x = (10 * x + (x >> 8)) & 0x00ff00ff00ff00ff;
    x = (100 * x + (x >> 16)) & 0x0000ffff0000ffff;
    word = 100'000'000 * word + ((10'000 * x + (x >> 32)) & 0xffffffff);
  }
  return word;
}

// A word goes into the memory that `number` has, since to allocate would cost
// as much as to test it. Anything else may take a while, and asks `checkpoint`.
absl::Status ReadClaimedNumber(absl::string_view field, const std::string& text,
                               const Limits& limits,
                               const Checkpoint& checkpoint, Integer& number) {
  if (const std::optional<uint64_t> word = PlainWord(text);
      word && text.size() <= limits.max_digits) {
    number = *word;
    return absl::OkStatus();
  }
  PRIMEAP_RETURN_IF_STOPPED(checkpoint);
  PRIMEAP_ASSIGN_OR_RETURN(number, IntegerFromProto(field, text, limits));
  return absl::OkStatus();
}

// These two reuse the memory of `claim`.
absl::Status ReadTriple(const v1::Triple& proto, bool with_extras,
                        const Limits& limits, const Checkpoint& checkpoint,
                        Claim& claim) {
  claim.any_order = proto.has_order();
  if (claim.any_order && !proto.p().empty()) {
    return ToStatus({"order", "give only one of `p` and `order`"});
  }
  auto& [p, q, omega] = claim.triple;
  PRIMEAP_RETURN_IF_ERROR(ReadClaimedNumber(
      claim.any_order ? "order" : "p",
      claim.any_order ? proto.order() : proto.p(), limits, checkpoint, p));
  PRIMEAP_RETURN_IF_ERROR(
      ReadClaimedNumber("q", proto.q(), limits, checkpoint, q));
  PRIMEAP_RETURN_IF_ERROR(
      ReadClaimedNumber("omega", proto.omega(), limits, checkpoint, omega));
  if (with_extras) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    PRIMEAP_ASSIGN_OR_RETURN(claim.extras, ExtrasFromProto(proto, limits));
  }
  return absl::OkStatus();
}

absl::Status ReadClaim(const v1::Claim& proto, const Limits& limits,
                       const Checkpoint& checkpoint, Claim& claim) {
  // To pass over a newer client's field would be to check less than it asks.
  if (const auto& unknown = v1::Claim::GetReflection()->GetUnknownFields(proto);
      !unknown.empty()) {
    return ToStatus(
        {absl::StrCat(unknown.field(0).number()),
         "this field is unknown to this server; use a newer server"});
  }
  if (proto.has_p() && proto.has_order()) {
    return ToStatus({"order", "give only one of `p` and `order`"});
  }
  claim.any_order = !proto.has_p();
  claim.has_order = proto.has_p() || proto.has_order();
  claim.has_omega = proto.has_omega();
  claim.has_q = !proto.q().empty() || !proto.has_certificate();
  claim.safe = proto.safe();
  const auto read = [&](bool is_stated, const char* field,
                        const std::string& text, Integer& number) {
    if (is_stated)
      return ReadClaimedNumber(field, text, limits, checkpoint, number);
    number = 0;
    return absl::OkStatus();
  };
  auto& [p, q, omega] = claim.triple;
  PRIMEAP_RETURN_IF_ERROR(read(claim.has_order, proto.has_p() ? "p" : "order",
                               proto.has_p() ? proto.p() : proto.order(), p));
  PRIMEAP_RETURN_IF_ERROR(read(claim.has_q, "q", proto.q(), q));
  PRIMEAP_RETURN_IF_ERROR(read(claim.has_omega, "omega", proto.omega(), omega));
  PRIMEAP_RETURN_IF_STOPPED(checkpoint);
  PRIMEAP_ASSIGN_OR_RETURN(claim.extras, ExtrasFromProto(proto, limits));
  if (claim.has_q) return absl::OkStatus();
  PRIMEAP_ASSIGN_OR_RETURN(Claim certified,
                           Claim::Certificate(proto.certificate()));
  q = std::move(certified.triple.q);
  return absl::OkStatus();
}

void WriteVerdict(const Verdict& verdict, v1::Verdict* proto) {
  if (verdict.omega_order) proto->set_omega_order(verdict.omega_order->str());
  if (verdict.q) proto->set_q(verdict.q->str());
  if (verdict.defect) {
    proto->set_defect(EnumToProto<v1::Defect>(*verdict.defect));
    proto->set_reason(verdict.reason);
    if (verdict.hint) proto->set_hint(EnumToProto<v1::Hint>(*verdict.hint));
    return;
  }
  proto->set_valid(true);
  if (verdict.has_p_evidence)
    proto->set_p_evidence(EnumToProto<v1::Evidence>(verdict.p_evidence));
  proto->set_q_evidence(EnumToProto<v1::Evidence>(verdict.q_evidence));
  WriteBound(verdict.composite, proto->mutable_composite());
  if (verdict.certificate) proto->set_certificate(*verdict.certificate);
}

absl::StatusOr<Verifier> VerifierFromProto(const v1::VerifyRequest& request,
                                           const Backend& backend) {
  VerifyOptions options = {.certificate = request.certificate(),
                           .kernel = backend.kernel};
  PRIMEAP_ASSIGN_OR_RETURN(options.primality,
                           PrimalityFromProto(request.primality()));
  if (request.has_composite_probability()) {
    options.composite_probability = request.composite_probability();
  }
  PRIMEAP_RETURN_IF_ERROR(CheckKnownFactorCount(request.factors_size()));
  for (const std::string& factor : request.factors()) {
    PRIMEAP_ASSIGN_OR_RETURN(
        options.factors.emplace_back(),
        IntegerFromProto("factors", factor, backend.limits));
  }
  return Verifier::Create(options, CoreLimits(backend.limits));
}

}  // namespace

absl::Status Verify(const Backend& backend, const v1::VerifyRequest& request,
                    Job& job, const Sink<v1::VerifyResponse>& send) {
  const Limits& limits = backend.limits;
  PRIMEAP_ASSIGN_OR_RETURN(const Verifier verifier,
                           VerifierFromProto(request, backend));
  const bool has_claims = request.claims_size() != 0;
  if (has_claims && request.triples_size() != 0) {
    return ToStatus({"claims", "give only one of `claims` and `triples`"});
  }
  const char* const list = has_claims ? "claims" : "triples";
  const size_t count = request.triples_size() + request.claims_size();
  if (count > limits.max_verify_triples) {
    return OverLimit(list, count, "in one call", "--max-verify-triples",
                     limits.max_verify_triples, "send them in several calls");
  }
  const ClaimSource claims = {
      count,
      [&](size_t i, const Checkpoint& checkpoint, Claim& claim) {
        const int at = static_cast<int>(i);
        return has_claims
                   ? ReadClaim(request.claims(at), limits, checkpoint, claim)
                   : ReadTriple(request.triples(at), request.check_extras(),
                                limits, checkpoint, claim);
      },
      list};
  PRIMEAP_ASSIGN_OR_RETURN(const ClaimSurvey survey,
                           SurveyClaims(verifier, claims, job.checkpoint()));
  if (request.certificate() && survey.verdict_bytes > limits.max_reply_bytes) {
    return OverLimit(list, survey.verdict_bytes,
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
