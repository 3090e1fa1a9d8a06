// What a server tells its metrics and its log about each call.

#ifndef PRIMEAP_SERVER_METHODS_OBSERVER_H_
#define PRIMEAP_SERVER_METHODS_OBSERVER_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace primeap::server {

// The RPCs of TripleService, in the order of the .proto file.
const std::vector<std::string>& MethodNames();

// A finished call. It never holds a seed.
struct CallRecord {
  int method;  // An index of MethodNames().
  absl::Status status;
  double seconds;
};

// Each function may be empty. They run on the calls' own threads, so they must
// be quick and thread-safe.
struct Observer {
  std::function<void(const CallRecord&)> call_ended;
  std::function<void(uint64_t triples, uint64_t fails)> results_made;
  std::function<void(uint64_t primes)> primes_listed = {};
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_OBSERVER_H_
