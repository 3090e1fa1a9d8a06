#include "core/plan/refusal.h"

#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "primeap/numbers.h"

namespace primeap {
namespace {

// More than a request has fields.
constexpr int kMostChanges = 24;

// The fields that replace one another share a group.
std::string GroupOf(const std::string& field) {
  if (field == "lambda_bound" || field == "p_bits" || field == "p") {
    return "rule";
  }
  return field == "q_bits" || field == "q_max" ? "q_exponent" : field;
}

Parameters Changed(Parameters to, const Change& change) {
  const auto& [field, value] = change;
  const auto big = [&change] {
    return ParseInteger(change.value, kMaxQBits).value_or(0);
  };
  const auto small = [&] { return big().convert_to<uint32_t>(); };
  const auto real = [&change]() -> std::optional<double> {
    if (change.value.empty()) return std::nullopt;
    return ParseReal(change.value).value_or(0);
  };
  if (GroupOf(field) == "rule") {
    to.rule = {};
    to.lambda_bound = to.p = std::nullopt;
    to.p_bits = {};
  } else if (GroupOf(field) == "q_exponent") {
    to.q_exponent = to.q_bits = std::nullopt;
    to.q_max = std::nullopt;
  }
  if (field == "epsilon") to.epsilon = *real();
  if (field == "rule") {
    to.rule = value == "tight" ? Rule::kTight : Rule::kPractical;
  }
  if (field == "lambda_bound") to.lambda_bound = big();
  if (field == "p_bits") to.p_bits = small();
  if (field == "p") to.p = big();
  if (field == "q_exponent") to.q_exponent = small();
  if (field == "q_bits") to.q_bits = small();
  if (field == "q_max") to.q_max = big();
  if (field == "max_attempts") to.max_attempts = small();
  if (field == "k_bits") to.k_bits = small();
  if (field == "mu") to.mu = real();
  if (field == "d_bits") to.d_bits = small();
  if (field == "nu") to.nu = real();
  if (field == "primality") {
    to.primality =
        value == "proven" ? Primality::kProven : Primality::kProbable;
  }
  if (field == "composite_probability") to.composite_probability = *real();
  if (field == "two_adicity") to.two_adicity = small();
  if (field == "lift_power") to.lift_power = small();
  return to;
}

// Changes that together pass `check`; none if the search finds none. Takes one
// change that mends everything if there is one, or else the last alternative,
// and goes on to the next refusal.
std::vector<Change> FindChanges(
    Refusal refusal, Parameters parameters,
    const std::function<MaybeRefusal(const Parameters&)>& check) {
  std::vector<Change> made;
  while (made.size() < kMostChanges) {
    MaybeRefusal next;
    for (const Change& change : refusal.changes) {
      next = check(Changed(parameters, change));
      if (!next) {
        made.push_back(change);
        return made;
      }
    }
    made.push_back(refusal.changes.back());
    parameters = Changed(std::move(parameters), made.back());
    refusal = *std::move(next);
  }
  return {};
}

}  // namespace

std::string DescribeLimit(const Limit& limit) {
  return absl::StrCat(limit.bits, " bits",
                      limit.setting.empty() ? "" : " (" + limit.setting + ")");
}

absl::Status Explain(
    const Refusal& refusal, const Parameters& parameters,
    const std::function<MaybeRefusal(const Parameters&)>& check) {
  const std::vector<Change> changes = FindChanges(refusal, parameters, check);
  std::vector<std::string> advice;
  std::set<std::string> overridden;
  for (auto it = changes.rbegin(); it != changes.rend(); ++it) {
    if (!overridden.insert(GroupOf(it->field)).second) continue;
    advice.insert(advice.begin(), it->value.empty()
                                      ? "no " + it->field
                                      : it->field + " = " + it->value);
  }
  return absl::InvalidArgumentError(absl::StrCat(
      refusal.field, ": ", refusal.rule, advice.empty() ? "" : "; try ",
      absl::StrJoin(advice, " and ")));
}

}  // namespace primeap
