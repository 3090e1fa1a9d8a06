// Writes the core's plans, results and refusals as messages.

#ifndef PRIMEAP_SERVER_CONVERT_TO_PROTO_H_
#define PRIMEAP_SERVER_CONVERT_TO_PROTO_H_

#include <array>
#include <cstddef>
#include <string>

#include "core/tasks/record.h"
#include "primeap/distinct.h"
#include "primeap/moduli.h"
#include "primeap/plan.h"
#include "primeap/results.h"
#include "primeap/v1/primeap.pb.h"
#include "primeap/verify.h"

namespace primeap::server {

// Each of the core's enumerations lists the values of its message's in the same
// order, but for the unspecified one.
template <class Proto, class Enum>
constexpr Proto EnumToProto(Enum value) {
  return static_cast<Proto>(static_cast<int>(value) + 1);
}

void WriteBound(const Bound& bound, v1::Bound* proto);

// Sets each extra that `extras` has.
void WriteExtras(const Extras& extras, v1::Triple* triple);

// Sets the fields of `message` that the cells of `record` name.
void WriteRecord(const Record& record, google::protobuf::Message* message);

// For a Plan, a DistinctRule, SetBounds or a Refusal.
template <class Proto, class Value>
Proto ToProto(const Value& value) {
  Record record;
  record.Add("", value);
  Proto proto;
  WriteRecord(record, &proto);
  return proto;
}

// The bytes of the trailer grpc-status-details-bin: a StatusDetails with one
// Refusal. For a status that holds none, its message is the reason.
std::string StatusDetailsOf(const absl::Status& status);

// Writes the results of one plan. Immutable, so threads may share one.
class ResultWriter {
 public:
  explicit ResultWriter(const Plan& plan);

  // `result` is empty or holds an earlier result of the same plan, whose memory
  // is then reused: at word sizes, allocation would cost as much as the search.
  void Write(const Results& results, size_t i, v1::Result* result) const;

  // Whether WritePacked can hold all of the plan's results.
  bool can_pack() const { return !has_extras_; }
  // Replaces `*packed`, reusing its memory. `results` is not empty.
  void WritePacked(const Results& results, v1::PackedResults* packed) const;

  // No result of the plan takes more of a response than this.
  size_t max_bytes() const { return max_bytes_; }
  // The same for a packed one, which also bounds the memory that it waits in.
  size_t packed_bytes() const { return packed_bytes_; }

 private:
  bool has_extras_;
  bool has_order_;
  std::array<v1::Failure, 3> failures_;  // Indexed by Step.
  size_t max_bytes_;
  size_t packed_bytes_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_CONVERT_TO_PROTO_H_
