// Checks a request for a list, and works out the range that it walks.

#ifndef PRIMEAP_CORE_LIST_RANGE_H_
#define PRIMEAP_CORE_LIST_RANGE_H_

#include <array>

#include "absl/status/statusor.h"
#include "core/list/walk.h"
#include "primeap/integer.h"
#include "primeap/list.h"

namespace primeap {

struct ListRange {
  std::array<Arm, 2> arms;
  // No listed prime is less, or greater.
  Integer q_min;
  Integer q_max;
  // Whether the request has no upper end, so that q_max is only the limit on q.
  bool is_open = false;
};

// Fails with a Refusal.
absl::StatusOr<ListRange> RangeOfList(const ListParameters& parameters,
                                      const ListLimits& limits);

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_RANGE_H_
