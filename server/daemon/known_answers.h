// The test that a kernel must pass, on this very CPU, before it serves.

#ifndef PRIMEAP_SERVER_DAEMON_KNOWN_ANSWERS_H_
#define PRIMEAP_SERVER_DAEMON_KNOWN_ANSWERS_H_

#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "primeap/kernel.h"
#include "primeap/parameters.h"

namespace primeap::server {

// The triple at index 0. A wrong p would change both q and omega.
struct KnownAnswer {
  Parameters parameters;
  const char* seed;
  uint64_t q_low_word;
  uint64_t omega_low_word;
};

// Cases from core/testdata/stream-format-1.jsonl, from one word to the default
// size.
std::vector<KnownAnswer> KnownAnswers();

// INTERNAL if `kernel` gives another triple for any of `answers`.
absl::Status CheckKnownAnswers(Kernel kernel,
                               const std::vector<KnownAnswer>& answers);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_KNOWN_ANSWERS_H_
