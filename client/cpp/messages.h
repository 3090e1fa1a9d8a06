// Between the client's structs and the service's messages, by reflection.

#ifndef PRIMEAP_CLIENT_CPP_MESSAGES_H_
#define PRIMEAP_CLIENT_CPP_MESSAGES_H_

#include <gmp.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "client/cpp/field_lists.h"
#include "core/numbers/status_macros.h"

namespace primeap::client {

// INVALID_ARGUMENT if `from` sets two fields of one oneof.
template <class Struct>
absl::Status ToMessage(const Struct& from, google::protobuf::Message* to);

// DATA_LOSS if a number is not decimal. One that is left out reads as 0.
template <class Struct>
absl::Status FromMessage(const google::protobuf::Message& from, Struct* to);

namespace messages_internal {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// Fails if another field of the oneof that `field` is in has been set.
inline absl::Status CheckAlone(const Message& message,
                               const FieldDescriptor* field) {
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

inline absl::Status FromDecimal(const std::string& text, Integer* number) {
  if (text.empty() ||
      mpz_set_str(number->backend().data(), text.c_str(), 10) == 0) {
    return absl::OkStatus();
  }
  return absl::DataLossError("the server sent a number that is not decimal");
}

template <class T>
absl::Status Write(const T& value, const FieldDescriptor* field, Message* to) {
  // A switch that is off must not take the place of another field of its oneof.
  if constexpr (std::is_same_v<T, bool>) {
    if (!value) return absl::OkStatus();
  }
  PRIMEAP_RETURN_IF_ERROR(CheckAlone(*to, field));
  const google::protobuf::Reflection& write = *to->GetReflection();
  if constexpr (std::is_same_v<T, bool>) {
    write.SetBool(to, field, value);
  } else if constexpr (std::is_same_v<T, uint32_t>) {
    write.SetUInt32(to, field, value);
  } else if constexpr (std::is_same_v<T, uint64_t>) {
    write.SetUInt64(to, field, value);
  } else if constexpr (std::is_same_v<T, double>) {
    write.SetDouble(to, field, value);
  } else if constexpr (std::is_enum_v<T>) {
    write.SetEnumValue(to, field, value);
  } else if constexpr (std::is_same_v<T, std::string>) {
    write.SetString(to, field, value);
  } else if constexpr (std::is_same_v<T, Integer>) {
    if (field->is_repeated()) {
      write.AddString(to, field, value.str());
    } else {
      write.SetString(to, field, value.str());
    }
  } else {
    return ToMessage(value, field->is_repeated()
                                ? write.AddMessage(to, field)
                                : write.MutableMessage(to, field));
  }
  return absl::OkStatus();
}

template <class T>
absl::Status Write(const std::optional<T>& value, const FieldDescriptor* field,
                   Message* to) {
  return value ? Write(*value, field, to) : absl::OkStatus();
}

template <class T>
absl::Status Write(const std::vector<T>& values, const FieldDescriptor* field,
                   Message* to) {
  for (const T& value : values)
    PRIMEAP_RETURN_IF_ERROR(Write(value, field, to));
  return absl::OkStatus();
}

template <class T>
absl::Status Read(const Message& from, const FieldDescriptor* field, T* value) {
  const google::protobuf::Reflection& read = *from.GetReflection();
  if constexpr (std::is_same_v<T, bool>) {
    *value = read.GetBool(from, field);
  } else if constexpr (std::is_same_v<T, uint32_t>) {
    *value = read.GetUInt32(from, field);
  } else if constexpr (std::is_same_v<T, uint64_t>) {
    *value = read.GetUInt64(from, field);
  } else if constexpr (std::is_same_v<T, double>) {
    *value = read.GetDouble(from, field);
  } else if constexpr (std::is_enum_v<T>) {
    *value = static_cast<T>(read.GetEnumValue(from, field));
  } else if constexpr (std::is_same_v<T, std::string>) {
    *value = read.GetString(from, field);
  } else if constexpr (std::is_same_v<T, Integer>) {
    return FromDecimal(read.GetString(from, field), value);
  } else {
    return FromMessage(read.GetMessage(from, field), value);
  }
  return absl::OkStatus();
}

template <class T>
absl::Status Read(const Message& from, const FieldDescriptor* field,
                  std::optional<T>* value) {
  if (!from.GetReflection()->HasField(from, field)) return absl::OkStatus();
  *value = T{};
  return Read(from, field, &**value);
}

template <class T>
absl::Status Read(const Message& from, const FieldDescriptor* field,
                  std::vector<T>* values) {
  const google::protobuf::Reflection& read = *from.GetReflection();
  for (int i = 0; i < read.FieldSize(from, field); ++i) {
    if constexpr (std::is_same_v<T, Integer>) {
      PRIMEAP_RETURN_IF_ERROR(FromDecimal(
          read.GetRepeatedString(from, field, i), &values->emplace_back()));
    } else {
      if constexpr (std::is_same_v<T, Change>) {
        values->emplace_back("", "");  // It has no default.
      } else {
        values->emplace_back();
      }
      PRIMEAP_RETURN_IF_ERROR(FromMessage(
          read.GetRepeatedMessage(from, field, i), &values->back()));
    }
  }
  return absl::OkStatus();
}

}  // namespace messages_internal

template <class Struct>
absl::Status ToMessage(const Struct& from, google::protobuf::Message* to) {
  absl::Status status;
  ForEachField(from, [&](const char* name, const auto& value) {
    status.Update(messages_internal::Write(
        value, to->GetDescriptor()->FindFieldByName(name), to));
  });
  return status;
}

template <class Struct>
absl::Status FromMessage(const google::protobuf::Message& from, Struct* to) {
  absl::Status status;
  ForEachField(*to, [&](const char* name, auto& value) {
    status.Update(messages_internal::Read(
        from, from.GetDescriptor()->FindFieldByName(name), &value));
  });
  return status;
}

// A Refusal has no number in it, so this cannot fail.
inline Refusal ToRefusal(const v1::Refusal& message) {
  Refusal refusal;
  FromMessage(message, &refusal).IgnoreError();
  return refusal;
}

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_MESSAGES_H_
