#include "client/cli/flags/parameters.h"

#include <array>

namespace primeap::cli {

v1::Parameters ReadParameters(Arguments& arguments) {
  v1::Parameters to;
  arguments.AtMostOne(flags::kRangeOfP, "set the range of p");
  constexpr std::array kRules = {v1::RULE_PAPER, v1::RULE_TIGHT,
                                 v1::RULE_PRACTICAL};
  if (auto i = arguments.Choice(flags::kRule)) to.set_rule(kRules[*i]);
  if (auto n = arguments.Decimal(flags::kLambda)) to.set_lambda_bound(*n);
  if (auto n = arguments.Whole(flags::kPBits)) to.set_p_bits(*n);
  if (auto n = arguments.Decimal(flags::kP)) to.set_p(*n);

  arguments.AtMostOne(flags::kRangeOfQ, "set the range of q");
  if (auto n = arguments.Whole(flags::kQExponent)) to.set_q_exponent(*n);
  if (auto n = arguments.Whole(flags::kQBits)) to.set_q_bits(*n);
  if (auto n = arguments.Decimal(flags::kQMax)) to.set_q_max(*n);

  if (auto x = arguments.Real(flags::kEpsilon)) to.set_epsilon(*x);
  if (auto n = arguments.Whole(flags::kMaxAttempts)) to.set_max_attempts(*n);
  if (auto n = arguments.Whole(flags::kKBits)) to.set_k_bits(*n);
  if (auto x = arguments.Real(flags::kMu)) to.set_mu(*x);
  if (auto n = arguments.Whole(flags::kDBits)) to.set_d_bits(*n);
  if (auto x = arguments.Real(flags::kNu)) to.set_nu(*x);
  to.set_primality(ReadPrimality(arguments));
  if (auto x = arguments.Real(flags::kCompositeProbability)) {
    to.set_composite_probability(*x);
  }

  if (auto n = arguments.Whole(flags::kTwoAdicity)) to.set_two_adicity(*n);
  if (auto n = arguments.Whole(flags::kLift)) to.set_lift_power(*n);
  to.set_certificate(arguments.Typed(flags::kCertificate));
  return to;
}

v1::Primality ReadPrimality(Arguments& arguments) {
  constexpr std::array kModes = {v1::PRIMALITY_PROBABLE, v1::PRIMALITY_PROVEN,
                                 v1::PRIMALITY_AKS};
  return kModes[arguments.Choice(flags::kPrimality).value_or(0)];
}

}  // namespace primeap::cli
