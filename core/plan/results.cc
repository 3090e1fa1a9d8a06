// Results, their extra columns, and the advice for one that is a FAIL.

#include "primeap/results.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "absl/strings/str_cat.h"
#include "core/numbers/guest.h"
#include "core/numbers/refusals.h"
#include "core/numbers/words.h"
#include "core/plan/ranges.h"
#include "core/proof/certificate.h"
#include "primeap/distinct.h"
#include "primeap/fields.h"

namespace primeap {
namespace {

// The extra columns of a result. search/extras.cc computes them.

template <std::optional<Integer> Extras::*kMember>
std::optional<std::string> DecimalOf(const Extras& extras) {
  if (!(extras.*kMember)) return std::nullopt;
  return DecimalText(*(extras.*kMember));
}

size_t DigitsOfQ(const Plan& plan) {
  return DecimalText(plan.ranges().q_max).size();
}

constexpr std::array kExtraColumns = {
    Column{"two_adic_root", true,
           [](const Parameters& in) { return in.two_adicity > 0; },
           [](const Parameters& in) {
             return absl::StrCat("root of order 2^", in.two_adicity);
           },
           DecimalOf<&Extras::two_adic_root>, DigitsOfQ},
    Column{"lifted_omega", true,
           [](const Parameters& in) { return in.lift_power > 0; },
           [](const Parameters& in) {
             return absl::StrCat("omega modulo q^", in.lift_power);
           },
           DecimalOf<&Extras::lifted_omega>,
           [](const Plan& plan) {
             return DigitsOfQ(plan) * plan.parameters().lift_power;
           }},
    Column{"certificate", false,
           [](const Parameters& in) { return in.certificate; },
           [](const Parameters&) { return std::string("certificate"); },
           [](const Extras& extras) { return extras.certificate; },
           [](const Plan& plan) {
             return MaxCertificateBytes(
                 CertifiedRangeOf(plan.parameters(), plan.ranges()));
           }},
    Column{
        "generator", true,
        [](const Parameters& in) { return in.root == Root::kGenerator; },
        [](const Parameters&) { return std::string("least primitive root"); },
        DecimalOf<&Extras::generator>, DigitsOfQ},
};

// What to tell a caller whose search has run out.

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

std::optional<Triple> Results::triple(size_t i) const {
  if (outcomes_[i].failed_step) return std::nullopt;
  return Triple{IntegerOf(p(i)), IntegerOf(q(i)), IntegerOf(omega(i))};
}

const Extras& Results::extras(size_t i) const {
  static const Extras& none = *new Extras();
  return extras_.empty() ? none : extras_[i];
}

void Results::Append(const Results& from, size_t i) {
  p_words_ = from.p_words_;
  q_words_ = from.q_words_;
  outcomes_.push_back(from.outcome(i));
  p_.insert(p_.end(), from.p(i).begin(), from.p(i).end());
  q_.insert(q_.end(), from.q(i).begin(), from.q(i).end());
  omega_.insert(omega_.end(), from.omega(i).begin(), from.omega(i).end());
  if (!from.extras_.empty()) extras_.push_back(from.extras_[i]);
}

void Results::Append(const Results& from) {
  p_words_ = from.p_words_;
  q_words_ = from.q_words_;
  const auto append = [](auto& to, const auto& more) {
    to.insert(to.end(), more.begin(), more.end());
  };
  append(outcomes_, from.outcomes_);
  append(p_, from.p_);
  append(q_, from.q_);
  append(omega_, from.omega_);
  append(extras_, from.extras_);
}

std::span<const Column> ExtraColumns() { return kExtraColumns; }

bool WantsExtras(const Parameters& parameters) {
  return std::any_of(
      kExtraColumns.begin(), kExtraColumns.end(),
      [&](const Column& column) { return column.is_wanted(parameters); });
}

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
  const OwnState own;
  DistinctRule rule;
  const double success = 1 - plan.bounds().failure.at_most;
  const auto times = static_cast<uint64_t>(
      std::round(1 / std::max(success, 1 / kMostExtraPatience)));
  // Another attempt at a fixed order meets the same candidates.
  if (DrawsP(plan.parameters())) {
    rule.patience *= times;
    rule.patience_per_q *= times;
  }
  rule.primes = plan.fixed_order().q_count;
  rule.advice = "For more, " + WidenTheRange(plan.parameters()) + ".";
  return rule;
}

}  // namespace primeap
