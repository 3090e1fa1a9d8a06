// Why a request is refused, in a form that programs can read.
//
//   absl::Status status = Plan::Create({.epsilon = 2}).status();
//   // "epsilon: must lie in (0, 1/2]; try epsilon = 2^-40"
//   GetRefusal(status)->changes[0].value;  // "2^-40"
//
// It is all inline, so that the client, which does not link the core, shares
// it.

#ifndef PRIMEAP_REFUSAL_H_
#define PRIMEAP_REFUSAL_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/cord.h"

namespace primeap {

// Sets a field to a value, as a user would type it; an empty value unsets it.
// Setting the range of p, or of q, replaces the way it was given before.
struct Change {
  Change(std::string field, std::string value)
      : field(std::move(field)), value(std::move(value)) {}
  Change(std::string field, int64_t value)
      : Change(std::move(field), std::to_string(value)) {}

  bool operator==(const Change&) const = default;

  std::string field;
  std::string value;
};

struct Refusal {
  std::string field;   // Empty if no one field is at fault.
  std::string reason;  // Names of fields stand in backquotes: "needs `k_bits`".
  std::vector<Change> changes = {};  // Together, they mend the request.

  bool operator==(const Refusal&) const = default;
};

// Replaces each `name` of `text`, backquotes included, with spell(name).
template <class Spell>
std::string SpellFields(std::string_view text, const Spell& spell) {
  std::string spelled;
  while (!text.empty()) {
    const size_t end = text[0] == '`' ? text.find_first_not_of(
                                            "abcdefghijklmnopqrstuvwxyz_", 1)
                                      : text.npos;
    const bool is_name = end != text.npos && end > 1 && text[end] == '`';
    if (is_name) {
      spelled += spell(std::string(text.substr(1, end - 1)));
    } else {
      spelled += text[0];
    }
    text.remove_prefix(is_name ? end + 1 : 1);
  }
  return spelled;
}

// "field: reason; try a = 1 and no b"
inline std::string Describe(const Refusal& refusal) {
  std::string text = refusal.field.empty() ? "" : refusal.field + ": ";
  text += SpellFields(refusal.reason, [](std::string name) { return name; });
  const char* joint = "; try ";
  for (const auto& [field, value] : refusal.changes) {
    text += std::exchange(joint, " and ");
    text += value.empty() ? "no " : "";
    text += field;
    if (!value.empty()) text.append(" = ").append(value);
  }
  return text;
}

// The payload of a status that holds a Refusal: its texts, each ended by a NUL.
inline constexpr char kRefusalPayload[] = "primeap/refusal";

// An error with Describe's message, from which GetRefusal recovers `refusal`.
inline absl::Status ToStatus(
    const Refusal& refusal,
    absl::StatusCode code = absl::StatusCode::kInvalidArgument) {
  std::string payload;
  const auto add = [&payload](std::string text) {
    std::erase(text, '\0');
    payload.append(text).push_back('\0');
  };
  add(refusal.field);
  add(refusal.reason);
  for (const auto& [field, value] : refusal.changes) {
    add(field);
    add(value);
  }
  absl::Status status(code, Describe(refusal));
  status.SetPayload(kRefusalPayload, absl::Cord(payload));
  return status;
}

// Empty unless `status` came from ToStatus.
inline std::optional<Refusal> GetRefusal(const absl::Status& status) {
  const auto payload = status.GetPayload(kRefusalPayload);
  if (!payload) return std::nullopt;
  std::vector<std::string> texts(1);
  for (const char c : payload->Chars()) {
    if (c == '\0') {
      texts.emplace_back();
    } else {
      texts.back() += c;
    }
  }
  if (texts.size() < 3) return std::nullopt;
  Refusal refusal = {texts[0], texts[1]};
  for (size_t i = 2; i + 2 < texts.size(); i += 2) {
    refusal.changes.emplace_back(texts[i], texts[i + 1]);
  }
  return refusal;
}

}  // namespace primeap

#endif  // PRIMEAP_REFUSAL_H_
