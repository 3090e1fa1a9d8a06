#ifndef PRIMEAP_CLIENT_CPP_STATUS_MACROS_H_
#define PRIMEAP_CLIENT_CPP_STATUS_MACROS_H_

#include "absl/status/status.h"

// Returns the status from the enclosing function, unless it is OK.
#define PRIMEAP_CLIENT_TRY(...)                            \
  do {                                                     \
    if (absl::Status tried = (__VA_ARGS__); !tried.ok()) { \
      return tried;                                        \
    }                                                      \
  } while (false)

#endif  // PRIMEAP_CLIENT_CPP_STATUS_MACROS_H_
