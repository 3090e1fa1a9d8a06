// Reads the fields of requests into the core's types. Errors are
// INVALID_ARGUMENT and start with the name of the field.

#ifndef PRIMEAP_SERVER_CONVERT_FROM_PROTO_H_
#define PRIMEAP_SERVER_CONVERT_FROM_PROTO_H_

#include <google/protobuf/message.h>

#include <cstdint>
#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "primeap/fields.h"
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

// Calls `set` with the name and the text of each field of `message` that is set
// and that `is_wanted`. An enum value is a lower-case word, as for SetField.
absl::Status ForEachFieldText(
    const google::protobuf::Message& message, const Limits& limits,
    const std::function<bool(const std::string& name)>& is_wanted,
    const std::function<absl::Status(const std::string& name,
                                     const std::string& text)>& set);

// Reads the fields of `message` that `table` describes, by name. It only
// converts: the core judges the values.
template <class Request>
absl::StatusOr<Request> FromProto(const google::protobuf::Message& message,
                                  FieldTable<Request> table,
                                  const Limits& limits) {
  Request request;
  absl::Status status = ForEachFieldText(
      message, limits,
      [&](const std::string& name) {
        return FindField(table, name) != nullptr;
      },
      [&](const std::string& name, const std::string& text) {
        return SetField(table, name, text, &request);
      });
  if (!status.ok()) return status;
  return request;
}

inline absl::StatusOr<Parameters> ParametersFromProto(
    const v1::Parameters& proto, const Limits& limits) {
  return FromProto(proto, ParameterFields(), limits);
}

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_CONVERT_FROM_PROTO_H_
