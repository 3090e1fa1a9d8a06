// What a server tells its metrics and its log about each call.

#ifndef PRIMEAP_SERVER_RPC_CALL_RECORD_H_
#define PRIMEAP_SERVER_RPC_CALL_RECORD_H_

#include <array>
#include <cstdint>
#include <functional>

#include "absl/status/status.h"

namespace primeap::server {

enum class Method {
  kGenerate,
  kGenerateStream,
  kComputePlan,
  kVerify,
  kMeasureDensity,
};

// Indexed by Method.
inline constexpr std::array<const char*, 5> kMethodNames = {
    "Generate", "GenerateStream", "ComputePlan", "Verify", "MeasureDensity"};

// A finished call. It never holds a seed.
struct CallRecord {
  Method method;
  absl::Status status;
  double seconds;
};

// Each function may be empty. They run on the calls' own threads, so they must
// be quick and thread-safe.
struct Observer {
  std::function<void(const CallRecord&)> call_ended;
  std::function<void(uint64_t triples, uint64_t fails)> results_made;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_CALL_RECORD_H_
