// What PrimeList::Create prepares.

#ifndef PRIMEAP_CORE_LIST_LIST_STATE_H_
#define PRIMEAP_CORE_LIST_LIST_STATE_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "core/list/prime_finder.h"
#include "core/list/range.h"
#include "core/roots/canonical_roots.h"
#include "core/roots/prime_policy.h"
#include "primeap/list.h"

namespace primeap {

struct PrimeList::State {
  ListParameters parameters;
  Limit q_limit;
  ListRange range;
  PrimePolicy policy;
  std::optional<CanonicalRoots> roots = {};
  // Piece i has this many steps of each arm, from i times as many.
  uint64_t piece_steps = 0;
  uint64_t piece_bytes = 0;
  std::vector<PrimeFinder> finders = {};  // One for each arm.
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_LIST_STATE_H_
