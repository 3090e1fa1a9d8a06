// The one description of each field of a request, and of each extra column of a
// result. The command's flags, the server's conversions and the C interface are
// all made from these tables, under the names that primeap.proto uses.
//
//   Parameters parameters;
//   absl::Status status = SetField(ParameterFields(), "q_max", "2^62",
//   &parameters);

#ifndef PRIMEAP_FIELDS_H_
#define PRIMEAP_FIELDS_H_

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/integer.h"
#include "primeap/numbers.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

enum class FieldKind {
  kSwitch,    // "true" or "false"
  kCount,     // A whole number that fits a machine word.
  kInteger,   // A whole number of up to kMaxQBits bits.
  kIntegers,  // Whole numbers of up to kMaxListedBits bits; each one set adds.
  kReal,
  kChoice,
};

inline constexpr uint32_t kMaxListedBits = 1 << 20;

struct Field {
  const char* name;
  // What help shows after the flag: empty for a switch, and for a choice a|b|c,
  // in the order of its enumeration.
  const char* value;
  const char* help;          // Names of fields stand in backquotes.
  const char* example = "";  // A value that works.
  // Completes "must be ...", for a real or a large integer.
  const char* rule = "";
  // The range of a count in any request, though others' values may narrow it.
  // For a choice, `least` is the number of the first that `value` shows.
  uint64_t least = 0;
  uint64_t most = std::numeric_limits<uint64_t>::max();
  // The command's flag, where that is not the name with hyphens.
  const char* flag = "";
  // Fields of one oneof exclude each other. It names what they set.
  const char* oneof = "";
  const char* section = "";  // The heading under which help lists it.
  FieldKind kind = FieldKind::kSwitch;
  bool is_signed = false;  // A large integer that may be negative.
};

// A field of the struct Request.
template <class Request>
struct FieldOf : Field {
  absl::Status (*set)(const Field&, std::string_view text, Request*);
};

template <class Request>
using FieldTable = std::span<const FieldOf<Request>>;

FieldTable<Parameters> ParameterFields();

// Null if there is none.
template <class Request>
const FieldOf<Request>* FindField(FieldTable<Request> table,
                                  std::string_view name) {
  for (const FieldOf<Request>& field : table) {
    if (name == field.name) return &field;
  }
  return nullptr;
}

namespace fields_internal {

absl::Status Unknown(std::string_view name);
absl::Status Unreadable(const Field& field, const absl::Status& cause);
absl::StatusOr<int> ParseChoice(std::string_view choices,
                                std::string_view text);

template <class T>
struct Bare {
  using Type = T;
};
template <class T>
struct Bare<std::optional<T>> : Bare<T> {};

template <class T>
constexpr FieldKind KindOf() {
  if (std::is_same_v<T, bool>) return FieldKind::kSwitch;
  if (std::is_integral_v<T>) return FieldKind::kCount;
  if (std::is_same_v<T, double>) return FieldKind::kReal;
  if (std::is_enum_v<T>) return FieldKind::kChoice;
  return std::is_same_v<T, Integer> ? FieldKind::kInteger
                                    : FieldKind::kIntegers;
}

template <class T, class Member>
absl::Status Parse(const Field& field, std::string_view text, Member* member) {
  constexpr FieldKind kKind = KindOf<T>();
  auto value = [&] {
    if constexpr (kKind == FieldKind::kSwitch) {
      return ParseChoice("false|true", text);
    } else if constexpr (kKind == FieldKind::kChoice) {
      return ParseChoice(field.value, text);
    } else if constexpr (kKind == FieldKind::kReal) {
      return ParseReal(text);
    } else {
      const auto parse = field.is_signed ? ParseSignedInteger : ParseInteger;
      return parse(text, kKind == FieldKind::kCount     ? 8 * sizeof(T)
                         : kKind == FieldKind::kInteger ? kMaxQBits
                                                        : kMaxListedBits);
    }
  }();
  if (!value.ok()) return Unreadable(field, value.status());
  if constexpr (kKind == FieldKind::kIntegers) {
    member->push_back(*std::move(value));
  } else if constexpr (kKind == FieldKind::kChoice) {
    *member = static_cast<T>(field.least + *value);
  } else {
    *member = static_cast<T>(*std::move(value));
  }
  return absl::OkStatus();
}

template <class Request, class Member>
Request RequestOf(Member Request::*);

}  // namespace fields_internal

// The row of a table for the member kMember, whose type decides the kind.
template <auto kMember>
constexpr auto MakeField(Field field) {
  using Request = decltype(fields_internal::RequestOf(kMember));
  using Member =
      std::remove_cvref_t<decltype(std::declval<Request>().*kMember)>;
  using T = typename fields_internal::Bare<Member>::Type;
  field.kind = fields_internal::KindOf<T>();
  return FieldOf<Request>{
      field, [](const Field& self, std::string_view text, Request* request) {
        if (!text.empty()) {
          return fields_internal::Parse<T>(self, text, &(request->*kMember));
        }
        request->*kMember = Request().*kMember;
        return absl::OkStatus();
      }};
}

// Sets a field from text, as a user would type it; empty text restores its
// default. The other fields of its oneof are unset. It only converts, and
// refuses, naming the field, what the member cannot hold.
template <class Request>
absl::Status SetField(FieldTable<Request> table, std::string_view name,
                      std::string_view text, Request* request) {
  const FieldOf<Request>* field = FindField(table, name);
  if (field == nullptr) return fields_internal::Unknown(name);
  absl::Status status = field->set(*field, text, request);
  if (!status.ok() || text.empty() || *field->oneof == '\0') return status;
  // A switch that is off excludes nothing.
  if (field->kind == FieldKind::kSwitch &&
      fields_internal::ParseChoice("false", text).ok()) {
    return status;
  }
  for (const FieldOf<Request>& other : table) {
    if (&other != field && std::string_view(other.oneof) == field->oneof) {
      status.Update(other.set(other, "", request));
    }
  }
  return status;
}

// A member of Extras: a field of the message Triple, and a column of CSV.
struct Column {
  const char* name;
  bool is_number;
  bool (*is_wanted)(const Parameters&);
  // What it is, for people: "root of order 2^24".
  std::string (*label)(const Parameters&);
  // Empty if it is not set. Numbers are in decimal.
  std::optional<std::string> (*text)(const Extras&);
  // No triple of the plan has a longer text.
  size_t (*max_length)(const Plan&);
};

// In the order of CSV.
std::span<const Column> ExtraColumns();

// Whether any column is wanted.
bool WantsExtras(const Parameters& parameters);

}  // namespace primeap

#endif  // PRIMEAP_FIELDS_H_
