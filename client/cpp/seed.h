#ifndef PRIMEAP_CLIENT_CPP_SEED_H_
#define PRIMEAP_CLIENT_CPP_SEED_H_

#include <string>

#include "absl/status/status.h"

namespace primeap::client {

// Replaces an empty seed with 256 bits from the operating system, in hex, so
// that a retry repeats the same work. Refuses a seed that the wire cannot
// carry.
absl::Status PrepareSeed(std::string* seed);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_SEED_H_
