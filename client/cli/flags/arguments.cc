#include "client/cli/flags/arguments.h"

#include <cstdlib>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap::cli {
namespace {

std::string Limit(uint64_t number) {
  if (number == UINT32_MAX) return "2^32 - 1";
  if (number == flags::kLastIndex) return "2^63 - 1";
  if (number == flags::kLastIndex + 1) return "2^63";
  if (number == UINT64_MAX) return "2^64 - 1";
  return absl::StrCat(number);
}

std::string RuleOf(const Flag& flag) {
  if (flag.most != 0) {
    return absl::StrCat("a whole number from ", flag.least, " to ",
                        Limit(flag.most));
  }
  if (*flag.rule != '\0') return flag.rule;
  return "one of " + absl::StrReplaceAll(flag.value, {{"|", ", "}});
}

}  // namespace

std::optional<std::string> Arguments::Text(const Flag& flag) {
  if (!Typed(flag)) {
    const char* value = std::getenv(flag.variable);
    if (value == nullptr || *value == '\0') return std::nullopt;
    return value;
  }
  // An unset shell variable must not pass for a wish to have the default.
  if (!given_[&flag].empty()) return given_[&flag];
  Refuse(flag);
  return std::nullopt;
}

std::optional<uint64_t> Arguments::Whole(const Flag& flag) {
  const std::optional<std::string> text = Text(flag);
  if (!text) return std::nullopt;
  const absl::StatusOr<Integer> number = ParseInteger(*text, 65);
  if (number.ok() && *number >= flag.least && *number <= flag.most) {
    return number->convert_to<uint64_t>();
  }
  Refuse(flag);
  return std::nullopt;
}

std::optional<std::string> Arguments::Decimal(const Flag& flag) {
  const std::optional<std::string> text = Text(flag);
  if (!text) return std::nullopt;
  const absl::StatusOr<Integer> number = ParseInteger(*text, kMaxQBits);
  if (number.ok()) return number->str();
  Refuse(flag);
  return std::nullopt;
}

std::optional<double> Arguments::Real(const Flag& flag) {
  const std::optional<std::string> text = Text(flag);
  if (!text) return std::nullopt;
  const absl::StatusOr<double> number = ParseReal(*text);
  if (number.ok()) return *number;
  Refuse(flag);
  return std::nullopt;
}

std::optional<int> Arguments::Choice(const Flag& flag) {
  const std::optional<std::string> text = Text(flag);
  if (!text) return std::nullopt;
  int position = 0;
  for (const absl::string_view choice : absl::StrSplit(flag.value, '|')) {
    if (absl::EqualsIgnoreCase(choice, *text)) return position;
    ++position;
  }
  Refuse(flag);
  return std::nullopt;
}

void Arguments::AtMostOne(std::span<const Flag* const> flags,
                          const char* reason) {
  const Flag* first = nullptr;
  for (const Flag* flag : flags) {
    if (!Typed(*flag)) continue;
    if (first != nullptr) {
      Complain(absl::StrCat(first->name, " and ", flag->name, " both ", reason,
                            ": give one of them"));
    }
    first = flag;
  }
}

void Arguments::Refuse(const Flag& flag) {
  constexpr size_t kMostQuoted = 40;
  const std::string& text = given_[&flag];
  Complain(absl::StrCat(flag.name, " must be ", RuleOf(flag), ", not \"",
                        absl::CHexEscape(text.substr(0, kMostQuoted)),
                        text.size() > kMostQuoted ? "..." : "", "\"; try ",
                        flag.name, " ", flag.example));
}

void Arguments::Complain(const std::string& message) {
  status_.Update(absl::InvalidArgumentError(message));
}

}  // namespace primeap::cli
