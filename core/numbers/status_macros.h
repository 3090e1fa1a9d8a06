// Passes errors, and above all CANCELLED, up through long computations.

#ifndef PRIMEAP_CORE_NUMBERS_STATUS_MACROS_H_
#define PRIMEAP_CORE_NUMBERS_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"
#include "primeap/checkpoint.h"

// Returns the status from the enclosing function, unless it is OK.
#define PRIMEAP_RETURN_IF_ERROR(...)                       \
  do {                                                     \
    if (absl::Status tried = (__VA_ARGS__); !tried.ok()) { \
      return tried;                                        \
    }                                                      \
  } while (false)

// Calls the checkpoint, and returns CANCELLED if it says to stop.
#define PRIMEAP_RETURN_IF_STOPPED(checkpoint)   \
  do {                                          \
    if (!::primeap::MayContinue(checkpoint)) {  \
      return absl::CancelledError("cancelled"); \
    }                                           \
  } while (false)

// Unwraps a StatusOr into a variable, new or old, or returns its error:
//   PRIMEAP_ASSIGN_OR_RETURN(const Integer x, PowerMod(2, e, n, checkpoint));
#define PRIMEAP_ASSIGN_OR_RETURN(variable, ...) \
  PRIMEAP_ASSIGN_THROUGH(PRIMEAP_JOIN(tried_, __LINE__), variable, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): `variable` may be a declaration.
#define PRIMEAP_ASSIGN_THROUGH(tried, variable, ...) \
  auto tried = (__VA_ARGS__);                        \
  if (!tried.ok()) return tried.status();            \
  variable = *std::move(tried)
// NOLINTEND(bugprone-macro-parentheses)
#define PRIMEAP_JOIN(a, b) PRIMEAP_JOIN_EXPANDED(a, b)
#define PRIMEAP_JOIN_EXPANDED(a, b) a##b

#endif  // PRIMEAP_CORE_NUMBERS_STATUS_MACROS_H_
