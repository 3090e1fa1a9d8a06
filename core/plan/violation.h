// A rule that a request breaks, and the search for changes that mend it. A
// Violation becomes a Refusal once its remedies have been tried.

#ifndef PRIMEAP_CORE_PLAN_VIOLATION_H_
#define PRIMEAP_CORE_PLAN_VIOLATION_H_

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/numbers/refusals.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"
#include "primeap/refusal.h"

namespace primeap {

// Changes that are to be made together.
struct Remedy {
  template <class Value>
  Remedy(std::string field, Value value)
      : changes{Change(std::move(field), std::move(value))} {}

  Remedy With(std::string field, std::string value) && {
    changes.emplace_back(std::move(field), std::move(value));
    return std::move(*this);
  }
  Remedy Without(std::string field) && {
    return std::move(*this).With(std::move(field), "");
  }

  std::vector<Change> changes;
};

struct Violation {
  std::string field;
  std::string reason;  // Names of fields stand in backquotes.
  // Alternative ways to mend it, best first, which Explain tries. The last must
  // at least remove this violation, though the request may then break another
  // rule.
  std::vector<Remedy> remedies;
};

using MaybeViolation = std::optional<Violation>;
using RequestCheck = std::function<MaybeViolation(const Parameters&)>;

// The changes of `refusal` become the one remedy.
Violation ToViolation(const Refusal& refusal);

// The refusal for a violation to `parameters`. Its changes have been tried,
// and pass `check`; it has none if none were found.
Refusal Explain(const Violation& violation, const Parameters& parameters,
                const RequestCheck& check);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_VIOLATION_H_
