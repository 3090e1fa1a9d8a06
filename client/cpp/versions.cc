#include "client/cpp/versions.h"

#include <array>
#include <map>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "client/cpp/messages.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {

std::string NewFeatureOf(const google::protobuf::Message& request, int minor) {
  // The number of the last field that versions 0.1.0 and 0.2.0 read in each
  // message, or 0 if they lack its RPC. The first may safely ignore `packed`.
  static const auto& last_fields =
      *new std::map<const google::protobuf::Descriptor*, std::array<int, 2>>{
          {v1::GenerateStreamRequest::descriptor(), {5, 5}},
          {v1::ComputePlanRequest::descriptor(), {1, 1}},
          {v1::VerifyRequest::descriptor(), {3, 5}},
          {v1::ListPrimesRequest::descriptor(), {0, 14}},
          {v1::FindRootRequest::descriptor(), {0, 5}},
          {v1::GenerateModuliRequest::descriptor(), {0, 5}},
          {v1::Parameters::descriptor(), {18, 21}},
          {v1::Triple::descriptor(), {8, 10}}};
  const auto known = last_fields.find(request.GetDescriptor());
  const int last = known == last_fields.end() ? 0 : known->second[minor - 1];
  if (last == 0) {
    return absl::StrCat(
        absl::StripSuffix(request.GetDescriptor()->name(), "Request"));
  }
  const google::protobuf::Reflection& read = *request.GetReflection();
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  read.ListFields(request, &fields);
  for (const auto* field : fields) {
    if (field->number() > last) return absl::StrCat("`", field->name(), "`");
    if (field->message_type() == nullptr) continue;
    const int count = field->is_repeated() ? read.FieldSize(request, field) : 1;
    for (int i = 0; i < count; ++i) {
      std::string feature = NewFeatureOf(
          field->is_repeated() ? read.GetRepeatedMessage(request, field, i)
                               : read.GetMessage(request, field),
          minor);
      if (!feature.empty()) return feature;
    }
  }
  return "";
}

std::string UnmetNeed(const google::protobuf::Message& request,
                      const grpc::Status& status) {
  const bool is_refusal = status.error_code() == grpc::INVALID_ARGUMENT;
  int minor = 0;  // Of the version that fails in this way.
  if (status.error_code() == grpc::UNIMPLEMENTED ||
      (is_refusal && !RefusalOf(status))) {
    minor = 1;
  } else if (is_refusal && absl::StrContains(status.error_message(),
                                             "is unknown to this server")) {
    minor = 2;
  }
  // The newest feature decides which version will do.
  for (int lacking = 2; minor != 0 && lacking >= minor; --lacking) {
    const std::string feature = NewFeatureOf(request, lacking);
    if (feature.empty()) continue;
    return absl::StrCat(feature, " needs a server of version 0.", lacking + 1,
                        ".0 or later");
  }
  return "";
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
