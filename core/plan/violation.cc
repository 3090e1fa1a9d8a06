#include "core/plan/violation.h"

#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "primeap/fields.h"

namespace primeap {
namespace {

// More violations than a request has fields.
constexpr int kMostViolations = 24;

// Fields that replace one another have the same group.
std::string GroupOf(const std::string& name) {
  const char* oneof = FindField(ParameterFields(), name)->oneof;
  return *oneof != '\0' ? oneof : name;
}

// Applies `remedy`, and adds its changes to `*made`.
Parameters Apply(Remedy remedy, Parameters to, std::vector<Change>* made) {
  const std::string& field = remedy.changes.front().field;
  if (to.q_min && (field == "q_bits" || field == "q_exponent")) {
    remedy.changes.emplace_back("q_min", "");
  }
  for (const Change& change : remedy.changes) {
    // A value too large to hold leaves the request as it is, and so refused.
    if (SetField(ParameterFields(), change.field, change.value, &to).ok()) {
      made->push_back(change);
    }
  }
  return to;
}

// Changes that together pass `check`; none if the search finds none. Takes a
// remedy that mends everything if there is one, or else the last, and goes on
// to the next violation.
std::vector<Change> FindChanges(Violation violation, Parameters parameters,
                                const RequestCheck& check) {
  std::vector<Change> made;
  for (int i = 0; i < kMostViolations && !violation.remedies.empty(); ++i) {
    MaybeViolation next;
    for (const Remedy& remedy : violation.remedies) {
      std::vector<Change> tried = made;
      next = check(Apply(remedy, parameters, &tried));
      if (!next) return tried;
    }
    parameters = Apply(violation.remedies.back(), std::move(parameters), &made);
    violation = *std::move(next);
  }
  return {};
}

}  // namespace

Violation ToViolation(const Refusal& refusal) {
  Violation violation = {refusal.field, refusal.reason, {}};
  if (!refusal.changes.empty()) {
    violation.remedies.emplace_back("", "").changes = refusal.changes;
  }
  return violation;
}

Refusal Explain(const Violation& violation, const Parameters& parameters,
                const RequestCheck& check) {
  const std::vector<Change> changes = FindChanges(violation, parameters, check);
  Refusal refusal = {violation.field, violation.reason};
  std::set<std::string> overridden;
  for (auto it = changes.rbegin(); it != changes.rend(); ++it) {
    if (overridden.insert(GroupOf(it->field)).second) {
      refusal.changes.insert(refusal.changes.begin(), *it);
    }
  }
  return refusal;
}

}  // namespace primeap
