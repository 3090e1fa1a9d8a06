// Why a request is refused, and which changes might mend it.

#ifndef PRIMEAP_CORE_PLAN_REFUSAL_H_
#define PRIMEAP_CORE_PLAN_REFUSAL_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"

namespace primeap {

// Sets a field to a value, as a user would type it; an empty value unsets it.
// Setting the range of p, or of q, replaces the way it was given before.
struct Change {
  Change(std::string field, std::string value)
      : field(std::move(field)), value(std::move(value)) {}
  Change(std::string field, int64_t value)
      : Change(std::move(field), std::to_string(value)) {}

  std::string field;
  std::string value;
};

struct Refusal {
  std::string field;
  std::string rule;
  // Alternatives, best first. The last must lead away from this refusal.
  std::vector<Change> changes;
};

using MaybeRefusal = std::optional<Refusal>;

// "16 bits", or "16 bits (--max-q-bits)" if a setting is behind the limit.
std::string DescribeLimit(const Limit& limit);

// INVALID_ARGUMENT: "field: rule; try a = 1 and no b". The changes that it
// names have been tried, and pass `check`.
absl::Status Explain(
    const Refusal& refusal, const Parameters& parameters,
    const std::function<MaybeRefusal(const Parameters&)>& check);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PLAN_REFUSAL_H_
