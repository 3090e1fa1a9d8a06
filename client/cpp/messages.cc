#include "client/cpp/messages.h"

#include <gmp.h>

#include "absl/strings/str_cat.h"

namespace primeap::client {
namespace messages_internal {

absl::Status CheckAlone(const Message& message, const FieldDescriptor* field) {
  const auto* oneof = field->real_containing_oneof();
  if (oneof == nullptr || !message.GetReflection()->HasOneof(message, oneof)) {
    return absl::OkStatus();
  }
  std::string names;
  for (int i = 0; i < oneof->field_count(); ++i) {
    if (i > 0) names += i + 1 < oneof->field_count() ? ", " : " and ";
    absl::StrAppend(&names, "`", oneof->field(i)->name(), "`");
  }
  return ToStatus(
      {"", names + " exclude each other", {{std::string(field->name()), ""}}});
}

absl::Status FromDecimal(const std::string& text, Integer* number) {
  if (text.empty() ||
      mpz_set_str(number->backend().data(), text.c_str(), 10) == 0) {
    return absl::OkStatus();
  }
  return absl::DataLossError("the server sent a number that is not decimal");
}

}  // namespace messages_internal

Refusal ToRefusal(const v1::Refusal& message) {
  Refusal refusal;
  FromMessage(message, &refusal).IgnoreError();
  return refusal;
}

}  // namespace primeap::client
