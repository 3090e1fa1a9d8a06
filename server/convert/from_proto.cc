#include "server/convert/from_proto.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "primeap/numbers.h"

namespace primeap::server {
namespace {

template <typename T>
absl::Status Store(absl::StatusOr<T> value, std::optional<T>* target) {
  if (!value.ok()) return value.status();
  *target = *std::move(value);
  return absl::OkStatus();
}

absl::StatusOr<Rule> RuleFromProto(v1::Rule rule) {
  switch (rule) {
    case v1::RULE_UNSPECIFIED:
    case v1::RULE_PAPER:
      return Rule::kPaper;
    case v1::RULE_TIGHT:
      return Rule::kTight;
    case v1::RULE_PRACTICAL:
      return Rule::kPractical;
    default:
      return absl::InvalidArgumentError(absl::StrCat(
          "rule: ", rule,
          " is unknown; use RULE_PAPER, RULE_TIGHT or RULE_PRACTICAL"));
  }
}

absl::Status ReadRangeOfP(const v1::Parameters& proto, const Limits& limits,
                          Parameters* parameters) {
  if (proto.has_p_bits()) parameters->p_bits = proto.p_bits();
  if (proto.has_rule()) {
    return Store(RuleFromProto(proto.rule()), &parameters->rule);
  }
  if (proto.has_lambda_bound()) {
    return Store(IntegerFromProto("lambda_bound", proto.lambda_bound(), limits),
                 &parameters->lambda_bound);
  }
  if (proto.has_p()) {
    return Store(IntegerFromProto("p", proto.p(), limits), &parameters->p);
  }
  return absl::OkStatus();
}

absl::Status ReadRangeOfQ(const v1::Parameters& proto, const Limits& limits,
                          Parameters* parameters) {
  if (proto.has_q_exponent()) parameters->q_exponent = proto.q_exponent();
  if (proto.has_q_bits()) parameters->q_bits = proto.q_bits();
  if (proto.has_q_max()) {
    return Store(IntegerFromProto("q_max", proto.q_max(), limits),
                 &parameters->q_max);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status OverLimit(absl::string_view field, uint64_t amount,
                       absl::string_view unit, absl::string_view flag,
                       uint64_t limit, absl::string_view advice) {
  return absl::InvalidArgumentError(absl::StrCat(
      field, ": ", amount, " ", unit, " is over this server's limit of ", limit,
      " (", flag, ")", advice.empty() ? "" : "; ", advice));
}

absl::StatusOr<Integer> IntegerFromProto(absl::string_view field,
                                         const std::string& text,
                                         const Limits& limits) {
  if (text.size() > limits.max_digits) {
    return OverLimit(field, text.size(), "characters", "--max-digits",
                     limits.max_digits);
  }
  absl::StatusOr<Integer> number = ParseInteger(text, kMaxQBits);
  if (number.ok()) return number;
  return absl::InvalidArgumentError(
      absl::StrCat(field, ": ", number.status().message()));
}

absl::StatusOr<Primality> PrimalityFromProto(v1::Primality primality) {
  switch (primality) {
    case v1::PRIMALITY_UNSPECIFIED:
    case v1::PRIMALITY_PROBABLE:
      return Primality::kProbable;
    case v1::PRIMALITY_PROVEN:
      return Primality::kProven;
    case v1::PRIMALITY_AKS:
      return Primality::kAks;
    default:
      return absl::InvalidArgumentError(
          absl::StrCat("primality: ", primality,
                       " is unknown; use PRIMALITY_PROBABLE, PRIMALITY_PROVEN "
                       "or PRIMALITY_AKS"));
  }
}

PlanLimits CoreLimits(const Limits& limits) {
  const auto limit = [&](uint32_t bits, const char* flag) {
    return Limit{bits, limits.has_flags ? flag : ""};
  };
  return {.q = limit(limits.max_q_bits, "--max-q-bits"),
          .aprcl = {limits.max_aprcl_bits, "--max-aprcl-bits"},
          .lift = limit(limits.max_lift_bits, "--max-lift-bits")};
}

absl::StatusOr<Parameters> ParametersFromProto(const v1::Parameters& proto,
                                               const Limits& limits) {
  Parameters parameters;
  absl::Status status = ReadRangeOfP(proto, limits, &parameters);
  status.Update(ReadRangeOfQ(proto, limits, &parameters));
  const absl::StatusOr<Primality> primality =
      PrimalityFromProto(proto.primality());
  status.Update(primality.status());
  if (!status.ok()) return status;

  parameters.primality = *primality;
  parameters.certificate = proto.certificate();
  if (proto.has_epsilon()) parameters.epsilon = proto.epsilon();
  parameters.max_attempts = std::max(proto.max_attempts(), 1U);
  parameters.k_bits = proto.k_bits();
  if (proto.has_mu()) parameters.mu = proto.mu();
  parameters.d_bits = proto.d_bits();
  if (proto.has_nu()) parameters.nu = proto.nu();
  if (proto.has_composite_probability()) {
    parameters.composite_probability = proto.composite_probability();
  }
  parameters.two_adicity = proto.two_adicity();
  parameters.lift_power = proto.lift_power();
  return parameters;
}

}  // namespace primeap::server
