#include "server/convert/from_proto.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "primeap/numbers.h"
#include "primeap/refusal.h"

namespace primeap::server {
namespace {

using google::protobuf::FieldDescriptor;

absl::Status CheckDigits(absl::string_view field, const std::string& text,
                         const Limits& limits) {
  if (text.size() <= limits.max_digits) return absl::OkStatus();
  return OverLimit(field, text.size(), "characters", "--max-digits",
                   limits.max_digits);
}

// RULE_TIGHT gives "tight". An unspecified value that is set, as one in a oneof
// can be, means the first of the others.
absl::StatusOr<std::string> EnumText(
    const std::string& field, const google::protobuf::EnumDescriptor& type,
    int number) {
  if (const auto* value = type.FindValueByNumber(number == 0 ? 1 : number)) {
    const std::string name(value->name());
    return absl::AsciiStrToLower(name.substr(name.find('_') + 1));
  }
  std::vector<std::string> known;
  for (int i = 1; i < type.value_count(); ++i) {
    known.emplace_back(type.value(i)->name());
  }
  return ToStatus({field, absl::StrCat(number, " is unknown; use one of ",
                                       absl::StrJoin(known, ", "))});
}

// The text of a field, or of its element `i` if it is repeated.
absl::StatusOr<std::string> FieldText(const google::protobuf::Message& message,
                                      const FieldDescriptor* field, int i,
                                      const Limits& limits) {
  const google::protobuf::Reflection& read = *message.GetReflection();
  const std::string name(field->name());
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_BOOL:
      return read.GetBool(message, field) ? "true" : "false";
    case FieldDescriptor::CPPTYPE_UINT32:
      return absl::StrCat(read.GetUInt32(message, field));
    case FieldDescriptor::CPPTYPE_UINT64:
      return absl::StrCat(read.GetUInt64(message, field));
    case FieldDescriptor::CPPTYPE_ENUM:
      return EnumText(name, *field->enum_type(),
                      read.GetEnumValue(message, field));
    case FieldDescriptor::CPPTYPE_DOUBLE: {
      std::array<char, 32> text;  // The shortest that reads back the same.
      return std::string(text.data(),
                         std::to_chars(text.data(), text.data() + text.size(),
                                       read.GetDouble(message, field))
                             .ptr);
    }
    default:
      break;
  }
  std::string text = field->is_repeated()
                         ? read.GetRepeatedString(message, field, i)
                         : read.GetString(message, field);
  // To SetField, empty text would mean the default.
  if (text.empty()) return IntegerFromProto(name, text, limits).status();
  // Listed numbers may be longer than any q; the request's size limits them.
  if (field->is_repeated()) return text;
  if (absl::Status status = CheckDigits(name, text, limits); !status.ok()) {
    return status;
  }
  return text;
}

}  // namespace

absl::Status OverLimit(absl::string_view field, uint64_t amount,
                       absl::string_view unit, absl::string_view flag,
                       uint64_t limit, absl::string_view advice) {
  return ToStatus(
      {absl::StrCat(field),
       absl::StrCat(amount, " ", unit, " is over this server's limit of ",
                    limit, " (", flag, ")", advice.empty() ? "" : "; ",
                    advice)});
}

absl::StatusOr<Integer> IntegerFromProto(absl::string_view field,
                                         const std::string& text,
                                         const Limits& limits) {
  if (absl::Status status = CheckDigits(field, text, limits); !status.ok()) {
    return status;
  }
  absl::StatusOr<Integer> number = ParseInteger(text, kMaxQBits);
  if (number.ok()) return number;
  return ToStatus(
      {absl::StrCat(field), absl::StrCat(number.status().message())});
}

absl::StatusOr<Primality> PrimalityFromProto(v1::Primality primality) {
  if (!v1::Primality_IsValid(primality)) {
    return EnumText("primality", *v1::Primality_descriptor(), primality)
        .status();
  }
  return static_cast<Primality>(std::max(primality - 1, 0));
}

PlanLimits CoreLimits(const Limits& limits) {
  const auto limit = [&](uint32_t bits, const char* flag) {
    return Limit{bits, limits.has_flags ? flag : ""};
  };
  return {.q = limit(limits.max_q_bits, "--max-q-bits"),
          .aprcl = {limits.max_aprcl_bits, "--max-aprcl-bits"},
          .lift = limit(limits.max_lift_bits, "--max-lift-bits"),
          .certificate =
              limit(limits.max_certificate_bits, "--max-certificate-bits")};
}

absl::Status ForEachFieldText(
    const google::protobuf::Message& message, const Limits& limits,
    const std::function<bool(const std::string& name)>& is_wanted,
    const std::function<absl::Status(const std::string& name,
                                     const std::string& text)>& set) {
  const google::protobuf::Reflection& read = *message.GetReflection();
  std::vector<const FieldDescriptor*> fields;
  read.ListFields(message, &fields);
  for (const FieldDescriptor* field : fields) {
    const std::string name(field->name());
    if (!is_wanted(name)) continue;
    const int count = field->is_repeated() ? read.FieldSize(message, field) : 1;
    for (int i = 0; i < count; ++i) {
      const absl::StatusOr<std::string> text =
          FieldText(message, field, i, limits);
      absl::Status status = text.ok() ? set(name, *text) : text.status();
      if (!status.ok()) return status;
    }
  }
  return absl::OkStatus();
}

}  // namespace primeap::server
