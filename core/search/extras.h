// The functions of a triple that a request may ask for as well.

#ifndef PRIMEAP_CORE_SEARCH_EXTRAS_H_
#define PRIMEAP_CORE_SEARCH_EXTRAS_H_

#include <span>

#include "absl/status/status.h"
#include "core/search/search.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

// For each triple of the search's last Run, puts the root that the plan asks
// for in the place of omega, and fills extras[slot] if the plan WantsExtras.
// Fails with CANCELLED, or with a Refusal if a root is past its limits.
absl::Status ComputeExtras(const Plan& plan, Search& search,
                           std::span<Extras> extras);

}  // namespace primeap

#endif  // PRIMEAP_CORE_SEARCH_EXTRAS_H_
