#include "server/convert/to_proto.h"

#include <algorithm>
#include <cstdint>

namespace primeap::server {
namespace {

// A tag and a length, for a field of less than 2^28 bytes.
constexpr size_t kFieldBytes = 5;

void WriteBound(const Bound& bound, v1::Bound* proto) {
  proto->set_at_most(bound.at_most);
  proto->set_basis(bound.basis == Basis::kProven ? v1::BASIS_PROVEN
                                                 : v1::BASIS_HEURISTIC);
}

void WriteDraws(const Draws& draws, v1::Draws* proto) {
  proto->set_p(draws.p);
  proto->set_q(draws.q);
  proto->set_omega(draws.omega);
}

v1::Evidence EvidenceToProto(Evidence evidence) {
  switch (evidence) {
    case Evidence::kDeterministic:
      return v1::EVIDENCE_DETERMINISTIC;
    case Evidence::kPocklington:
      return v1::EVIDENCE_POCKLINGTON;
    case Evidence::kMillerRabin:
      return v1::EVIDENCE_MILLER_RABIN;
    case Evidence::kRootWitness:
      return v1::EVIDENCE_ROOT_WITNESS;
    case Evidence::kAprcl:
      return v1::EVIDENCE_APRCL;
    case Evidence::kAks:
      return v1::EVIDENCE_AKS;
  }
  return v1::EVIDENCE_UNSPECIFIED;
}

v1::Defect DefectToProto(Defect defect) {
  switch (defect) {
    case Defect::kPNotPrime:
      return v1::DEFECT_P_NOT_PRIME;
    case Defect::kQNotPrime:
      return v1::DEFECT_Q_NOT_PRIME;
    case Defect::kPDoesNotDivide:
      return v1::DEFECT_P_DOES_NOT_DIVIDE;
    case Defect::kOmegaOutOfRange:
      return v1::DEFECT_OMEGA_OUT_OF_RANGE;
    case Defect::kWrongOrder:
      return v1::DEFECT_WRONG_ORDER;
  }
  return v1::DEFECT_UNSPECIFIED;
}

v1::Failure FailureToProto(const Plan& plan, Step step, v1::Step proto_step) {
  v1::Failure failure;
  failure.set_step(proto_step);
  failure.set_advice(FailureAdvice(plan, step));
  return failure;
}

void WriteExtras(const Extras& extras, v1::Triple* triple) {
  if (extras.two_adic_root) {
    triple->set_two_adic_root(extras.two_adic_root->str());
  }
  if (extras.lifted_omega) triple->set_lifted_omega(extras.lifted_omega->str());
  if (extras.certificate) triple->set_certificate(*extras.certificate);
}

size_t MaxTripleBytes(const Plan& plan) {
  const Parameters& parameters = plan.parameters();
  const size_t p_digits = plan.ranges().p_max.str().size();
  const size_t q_digits = plan.ranges().q_max.str().size();
  constexpr size_t kEvidenceBytes = 4;
  size_t bytes = 3 * kFieldBytes + p_digits + 2 * q_digits + kEvidenceBytes;
  if (parameters.two_adicity > 0) bytes += kFieldBytes + q_digits;
  if (parameters.lift_power > 0) {
    bytes += kFieldBytes + q_digits * parameters.lift_power;
  }
  if (parameters.certificate) {
    constexpr size_t kWordingBytes = 160;  // With its two small witnesses.
    bytes += kFieldBytes + kWordingBytes + p_digits + 2 * q_digits;
  }
  return bytes;
}

// All of a result but its triple or failure.
size_t MaxEnvelopeBytes(const Plan& plan) {
  v1::Result result;
  result.set_index(INT64_MAX);
  result.set_attempts(plan.parameters().max_attempts);
  WriteDraws(plan.budget(), result.mutable_draws());
  return result.ByteSizeLong() + 2 * kFieldBytes;
}

}  // namespace

v1::Plan PlanToProto(const Plan& plan) {
  v1::Plan proto;
  proto.set_p_min(plan.ranges().p_min.str());
  proto.set_p_max(plan.ranges().p_max.str());
  proto.set_q_min(plan.ranges().q_min.str());
  proto.set_q_max(plan.ranges().q_max.str());
  proto.set_epsilon(plan.parameters().epsilon);
  proto.set_max_attempts(plan.parameters().max_attempts);
  WriteDraws(plan.budget(), proto.mutable_budget());
  proto.set_stream_format(kStreamFormat);
  proto.set_theorem1_applies(plan.theorem1_applies());
  proto.set_theorem2_applies(plan.theorem2_applies());

  const Bounds& bounds = plan.bounds();
  WriteBound(bounds.failure, proto.mutable_failure());
  WriteBound(bounds.p_bias, proto.mutable_p_bias());
  WriteBound(bounds.composite, proto.mutable_composite());
  WriteBound(bounds.same_q, proto.mutable_same_q());
  if (bounds.q_divides)
    WriteBound(*bounds.q_divides, proto.mutable_q_divides());
  if (bounds.p_divides)
    WriteBound(*bounds.p_divides, proto.mutable_p_divides());
  return proto;
}

v1::Verdict VerdictToProto(const Verdict& verdict) {
  v1::Verdict proto;
  if (verdict.defect) {
    proto.set_defect(DefectToProto(*verdict.defect));
    proto.set_reason(std::string(DescribeDefect(*verdict.defect)));
    return proto;
  }
  proto.set_valid(true);
  proto.set_p_evidence(EvidenceToProto(verdict.p_evidence));
  proto.set_q_evidence(EvidenceToProto(verdict.q_evidence));
  WriteBound(verdict.composite, proto.mutable_composite());
  return proto;
}

ResultWriter::ResultWriter(const Plan& plan)
    : has_extras_(plan.parameters().two_adicity > 0 ||
                  plan.parameters().lift_power > 0 ||
                  plan.parameters().certificate),
      failures_{FailureToProto(plan, Step::kP, v1::STEP_P),
                FailureToProto(plan, Step::kQ, v1::STEP_Q),
                FailureToProto(plan, Step::kOmega, v1::STEP_OMEGA)} {
  size_t outcome_bytes = MaxTripleBytes(plan);
  for (const v1::Failure& failure : failures_) {
    outcome_bytes = std::max(outcome_bytes, failure.ByteSizeLong());
  }
  max_bytes_ = MaxEnvelopeBytes(plan) + outcome_bytes;
}

void ResultWriter::Write(const Results& results, size_t i,
                         v1::Result* result) const {
  const Outcome& outcome = results.outcome(i);
  result->set_index(outcome.index);
  result->set_attempts(outcome.attempts);
  WriteDraws(outcome.draws, result->mutable_draws());
  if (outcome.failed_step) {
    *result->mutable_failure() =
        failures_[static_cast<size_t>(*outcome.failed_step)];
    return;
  }
  v1::Triple* triple = result->mutable_triple();
  ToDecimal(results.p(i), triple->mutable_p());
  ToDecimal(results.q(i), triple->mutable_q());
  ToDecimal(results.omega(i), triple->mutable_omega());
  triple->set_p_evidence(EvidenceToProto(outcome.p_evidence));
  triple->set_q_evidence(EvidenceToProto(outcome.q_evidence));
  if (has_extras_) WriteExtras(results.extras(i), triple);
}

}  // namespace primeap::server
