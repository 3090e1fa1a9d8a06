// What the planner holds against a request, and the search for changes that
// mend it.

#ifndef PRIMEAP_CORE_PLAN_OBJECTION_H_
#define PRIMEAP_CORE_PLAN_OBJECTION_H_

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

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

struct Objection {
  std::string field;
  std::string reason;  // Names of fields stand in backquotes.
  // Untried alternatives, best first. The last must lead away from this
  // objection.
  std::vector<Remedy> remedies;
};

using MaybeObjection = std::optional<Objection>;
using RequestCheck = std::function<MaybeObjection(const Parameters&)>;

// The changes of `refusal` become the one remedy.
Objection ToObjection(const Refusal& refusal);

// "16 bits", or "16 bits (--max-q-bits)" if a setting is behind the limit.
std::string DescribeLimit(const Limit& limit);

// The refusal for an objection to `parameters`. Its changes have been tried,
// and pass `check`; it has none if none were found.
Refusal Explain(const Objection& objection, const Parameters& parameters,
                const RequestCheck& check);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_OBJECTION_H_
