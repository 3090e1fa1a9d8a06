#include "server/convert/refusal.h"

#include "absl/strings/str_cat.h"

namespace primeap::server {

v1::Refusal RefusalToProto(const Refusal& refusal) {
  v1::Refusal proto;
  proto.set_field(refusal.field);
  proto.set_reason(refusal.reason);
  for (const Change& change : refusal.changes) {
    v1::Suggestion* suggestion = proto.add_suggestions();
    suggestion->set_field(change.field);
    suggestion->set_value(change.value);
  }
  return proto;
}

std::string StatusDetailsOf(const absl::Status& status) {
  v1::StatusDetails details;
  details.set_code(static_cast<int>(status.code()));
  details.set_message(absl::StrCat(status.message()));
  google::protobuf::Any* any = details.add_details();
  any->set_type_url("type.googleapis.com/primeap.v1.Refusal");
  any->set_value(RefusalToProto(GetRefusal(status).value_or(
                                    Refusal{"", details.message()}))
                     .SerializeAsString());
  return details.SerializeAsString();
}

}  // namespace primeap::server
