#include "client/cpp/versions.h"

#include <map>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "client/cpp/messages.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {

std::string NewFeatureOf(const google::protobuf::Message& request) {
  // The last field number of each message that version 0.1.0 reads, and of
  // GenerateStreamRequest's `packed`, which it may safely ignore.
  static const auto& last_released =
      *new std::map<const google::protobuf::Descriptor*, int>{
          {v1::GenerateStreamRequest::descriptor(), 5},
          {v1::ComputePlanRequest::descriptor(), 1},
          {v1::VerifyRequest::descriptor(), 3},
          {v1::MeasureDensityRequest::descriptor(), 6},
          {v1::Parameters::descriptor(), 18},
          {v1::Triple::descriptor(), 8}};
  const auto last = last_released.find(request.GetDescriptor());
  if (last == last_released.end()) {
    return absl::StrCat(
        absl::StripSuffix(request.GetDescriptor()->name(), "Request"));
  }
  const google::protobuf::Reflection& read = *request.GetReflection();
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  read.ListFields(request, &fields);
  for (const auto* field : fields) {
    if (field->number() > last->second) {
      return absl::StrCat("`", field->name(), "`");
    }
    if (field->message_type() == nullptr) continue;
    const int count = field->is_repeated() ? read.FieldSize(request, field) : 1;
    for (int i = 0; i < count; ++i) {
      std::string feature = NewFeatureOf(
          field->is_repeated() ? read.GetRepeatedMessage(request, field, i)
                               : read.GetMessage(request, field));
      if (!feature.empty()) return feature;
    }
  }
  return "";
}

bool MayBeTooOld(const grpc::Status& status) {
  return status.error_code() == grpc::UNIMPLEMENTED ||
         (status.error_code() == grpc::INVALID_ARGUMENT && !RefusalOf(status));
}

std::optional<Refusal> RefusalOf(const grpc::Status& status) {
  v1::StatusDetails details;
  if (!details.ParseFromString(status.error_details())) return std::nullopt;
  for (const google::protobuf::Any& detail : details.details()) {
    v1::Refusal refusal;
    if (detail.UnpackTo(&refusal)) return ToRefusal(refusal);
  }
  return std::nullopt;
}

}  // namespace primeap::client
