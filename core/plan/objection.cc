#include "core/plan/objection.h"

#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "primeap/fields.h"

namespace primeap {
namespace {

// More objections than a request has fields.
constexpr int kMostObjections = 24;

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
// to the next objection.
std::vector<Change> FindChanges(Objection objection, Parameters parameters,
                                const RequestCheck& check) {
  std::vector<Change> made;
  for (int i = 0; i < kMostObjections && !objection.remedies.empty(); ++i) {
    MaybeObjection next;
    for (const Remedy& remedy : objection.remedies) {
      std::vector<Change> tried = made;
      next = check(Apply(remedy, parameters, &tried));
      if (!next) return tried;
    }
    parameters = Apply(objection.remedies.back(), std::move(parameters), &made);
    objection = *std::move(next);
  }
  return {};
}

}  // namespace

Objection ToObjection(const Refusal& refusal) {
  Objection objection = {refusal.field, refusal.reason, {}};
  if (!refusal.changes.empty()) {
    objection.remedies.emplace_back("", "").changes = refusal.changes;
  }
  return objection;
}

std::string DescribeLimit(const Limit& limit) {
  return absl::StrCat(limit.bits, " bits",
                      limit.setting.empty() ? "" : " (" + limit.setting + ")");
}

Refusal Explain(const Objection& objection, const Parameters& parameters,
                const RequestCheck& check) {
  const std::vector<Change> changes = FindChanges(objection, parameters, check);
  Refusal refusal = {objection.field, objection.reason};
  std::set<std::string> overridden;
  for (auto it = changes.rbegin(); it != changes.rend(); ++it) {
    if (overridden.insert(GroupOf(it->field)).second) {
      refusal.changes.insert(refusal.changes.begin(), *it);
    }
  }
  return refusal;
}

}  // namespace primeap
