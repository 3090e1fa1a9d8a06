// Reads the fields of requests into the core's types. Errors are
// INVALID_ARGUMENT and start with the name of the field.

#ifndef PRIMEAP_SERVER_CONVERT_FROM_PROTO_H_
#define PRIMEAP_SERVER_CONVERT_FROM_PROTO_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "primeap/integer.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"
#include "primeap/v1/primeap.pb.h"
#include "server/scheduler/limits.h"

namespace primeap::server {

// The refusal for a `field` that has `amount` of `unit`, where the server's
// `flag` allows `limit`.
absl::Status OverLimit(absl::string_view field, uint64_t amount,
                       absl::string_view unit, absl::string_view flag,
                       uint64_t limit, absl::string_view advice = "");

// Checks the length of `text` before it parses any of it.
absl::StatusOr<Integer> IntegerFromProto(absl::string_view field,
                                         const std::string& text,
                                         const Limits& limits);

absl::StatusOr<Primality> PrimalityFromProto(v1::Primality primality);

// The limits that the core applies, each under the name of its flag.
PlanLimits CoreLimits(const Limits& limits);

// Only converts: Plan::Create judges the values.
absl::StatusOr<Parameters> ParametersFromProto(const v1::Parameters& proto,
                                               const Limits& limits);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_CONVERT_FROM_PROTO_H_
