// The functions of a triple that a request may ask for as well.

#ifndef PRIMEAP_CORE_SEARCH_EXTRAS_H_
#define PRIMEAP_CORE_SEARCH_EXTRAS_H_

#include <span>

#include "absl/status/status.h"
#include "core/search/search.h"
#include "primeap/parameters.h"
#include "primeap/results.h"

namespace primeap {

// Fills extras[slot] for each triple of the search's last Run. Returns
// CANCELLED if the search's checkpoint stops it.
absl::Status ComputeExtras(const Parameters& parameters, const Search& search,
                           std::span<Extras> extras);

}  // namespace primeap

#endif  // PRIMEAP_CORE_SEARCH_EXTRAS_H_
