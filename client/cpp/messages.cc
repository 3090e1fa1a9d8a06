#include "client/cpp/messages.h"

#include <string>

#include "client/cpp/status_macros.h"

namespace primeap::client {
namespace {

template <typename... Optional>
int CountSet(const Optional&... values) {
  return (static_cast<int>(values.has_value()) + ...);
}

absl::Status FromDecimal(const std::string& text, Integer* number) {
  if (mpz_set_str(number->backend().data(), text.c_str(), 10) == 0) {
    return absl::OkStatus();
  }
  return absl::DataLossError("the server sent a number that is not decimal");
}

Bound ToBound(const v1::Bound& bound) {
  return {bound.at_most(), bound.basis()};
}

Draws ToDraws(const v1::Draws& draws) {
  return {draws.p(), draws.q(), draws.omega()};
}

absl::Status FromMessage(const v1::Triple& from, Triple* to) {
  PRIMEAP_CLIENT_TRY(FromDecimal(from.p(), &to->p));
  PRIMEAP_CLIENT_TRY(FromDecimal(from.q(), &to->q));
  PRIMEAP_CLIENT_TRY(FromDecimal(from.omega(), &to->omega));
  to->p_evidence = from.p_evidence();
  to->q_evidence = from.q_evidence();
  if (from.has_two_adic_root()) {
    PRIMEAP_CLIENT_TRY(
        FromDecimal(from.two_adic_root(), &to->two_adic_root.emplace()));
  }
  if (from.has_lifted_omega()) {
    PRIMEAP_CLIENT_TRY(
        FromDecimal(from.lifted_omega(), &to->lifted_omega.emplace()));
  }
  if (from.has_certificate()) to->certificate = from.certificate();
  return absl::OkStatus();
}

}  // namespace

absl::Status ToMessage(const Parameters& from, v1::Parameters* to) {
  if (CountSet(from.rule, from.lambda_bound, from.p_bits, from.p) > 1) {
    return absl::InvalidArgumentError(
        "rule, lambda_bound, p_bits and p each set the range of p: give one");
  }
  if (CountSet(from.q_exponent, from.q_bits, from.q_max) > 1) {
    return absl::InvalidArgumentError(
        "q_exponent, q_bits and q_max each set the range of q: give one");
  }
  if (from.max_attempts == 0) {
    return absl::InvalidArgumentError(
        "max_attempts must be from 1 to 255; try max_attempts = 1");
  }
  if (from.epsilon) to->set_epsilon(*from.epsilon);
  if (from.rule) to->set_rule(*from.rule);
  if (from.lambda_bound) to->set_lambda_bound(from.lambda_bound->str());
  if (from.p_bits) to->set_p_bits(*from.p_bits);
  if (from.p) to->set_p(from.p->str());
  if (from.q_exponent) to->set_q_exponent(*from.q_exponent);
  if (from.q_bits) to->set_q_bits(*from.q_bits);
  if (from.q_max) to->set_q_max(from.q_max->str());
  to->set_max_attempts(from.max_attempts);
  to->set_k_bits(from.k_bits);
  if (from.mu) to->set_mu(*from.mu);
  to->set_d_bits(from.d_bits);
  if (from.nu) to->set_nu(*from.nu);
  if (from.composite_probability) {
    to->set_composite_probability(*from.composite_probability);
  }
  to->set_primality(from.primality);
  to->set_certificate(from.certificate);
  to->set_two_adicity(from.two_adicity);
  to->set_lift_power(from.lift_power);
  return absl::OkStatus();
}

absl::Status ToMessage(const Request& from, v1::GenerateStreamRequest* to) {
  if (from.count == 0) {
    return absl::InvalidArgumentError(
        "count must be at least 1; try count = 1");
  }
  to->set_seed(from.seed);
  to->set_first_index(from.first_index);
  to->set_count(from.count);
  return ToMessage(from.parameters, to->mutable_parameters());
}

absl::Status FromMessage(const v1::Plan& from, Plan* to) {
  PRIMEAP_CLIENT_TRY(FromDecimal(from.p_min(), &to->p_min));
  PRIMEAP_CLIENT_TRY(FromDecimal(from.p_max(), &to->p_max));
  PRIMEAP_CLIENT_TRY(FromDecimal(from.q_min(), &to->q_min));
  PRIMEAP_CLIENT_TRY(FromDecimal(from.q_max(), &to->q_max));
  to->epsilon = from.epsilon();
  to->budget = ToDraws(from.budget());
  to->max_attempts = from.max_attempts();
  to->stream_format = from.stream_format();
  to->theorem1_applies = from.theorem1_applies();
  to->theorem2_applies = from.theorem2_applies();
  to->failure = ToBound(from.failure());
  to->p_bias = ToBound(from.p_bias());
  to->composite = ToBound(from.composite());
  to->same_q = ToBound(from.same_q());
  if (from.has_q_divides()) to->q_divides = ToBound(from.q_divides());
  if (from.has_p_divides()) to->p_divides = ToBound(from.p_divides());
  return absl::OkStatus();
}

absl::Status FromMessage(const v1::Result& from, Result* to) {
  to->index = from.index();
  to->draws = ToDraws(from.draws());
  to->attempts = from.attempts();
  if (from.has_triple()) {
    return FromMessage(from.triple(), &to->triple.emplace());
  }
  to->failure = {from.failure().step(), from.failure().advice()};
  return absl::OkStatus();
}

}  // namespace primeap::client
