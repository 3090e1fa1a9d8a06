// What to tell a caller whose search has run out.

#include <algorithm>
#include <cmath>
#include <string>

#include "absl/strings/str_cat.h"
#include "primeap/distinct.h"
#include "primeap/results.h"

namespace primeap {
namespace {

// Where most indexes FAIL, a search for distinct q waits longer in proportion,
// but at most this many times as long: the range may hold no prime at all.
constexpr double kMostExtraPatience = 16;

// "raise `q_bits` or lower `p_bits`": what gives q more candidates.
std::string WidenTheRange(const Parameters& in) {
  return absl::StrCat(in.q_bits  ? "raise `q_bits`"
                      : in.q_max ? "raise `q_max`"
                                 : "raise `q_exponent`",
                      in.two_adicity > 1 ? " or lower `two_adicity`"
                      : in.p             ? " or choose another p"
                      : in.p_bits        ? " or lower `p_bits`"
                                         : "");
}

}  // namespace

std::string FailureAdvice(const Plan& plan, Step step) {
  const Parameters& in = plan.parameters();
  const char* const retry = in.max_attempts < kMaxAttempts
                                ? "lower `epsilon` or raise `max_attempts`."
                                : "lower `epsilon`.";
  if (step == Step::kP) {
    return absl::StrCat("No prime p in ", plan.budget().p, " draws: ", retry);
  }
  if (step == Step::kOmega) {
    return absl::StrCat("No root in ", plan.budget().omega, " draws: ", retry);
  }
  if (!plan.warning()) {
    return absl::StrCat("No prime q in ", plan.budget().q, " draws: ", retry);
  }
  return absl::StrCat(
      "No prime q was drawn, and few exist, if any: ", WidenTheRange(in), ".");
}

DistinctRule DistinctRuleFor(const Plan& plan) {
  DistinctRule rule;
  const double success = 1 - plan.bounds().failure.at_most;
  const auto times = static_cast<uint64_t>(
      std::round(1 / std::max(success, 1 / kMostExtraPatience)));
  // Another attempt at a fixed order meets the same candidates.
  if (!plan.fixed_p_evidence()) {
    rule.patience *= times;
    rule.patience_per_q *= times;
  }
  rule.primes = plan.fixed_order().q_count;
  rule.advice = "For more, " + WidenTheRange(plan.parameters()) + ".";
  return rule;
}

}  // namespace primeap
