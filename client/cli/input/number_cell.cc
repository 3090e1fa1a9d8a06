#include "client/cli/input/number_cell.h"

#include <algorithm>
#include <array>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"
#include "primeap/numbers.h"

namespace primeap::input {
namespace {

constexpr std::array<std::string_view, 9> kGroupMarks = {
    ",", ".", " ", "'", "\u2019", "\u00A0", "\u202F", "\u2009", "\xA0"};

// A spreadsheet keeps 15 digits and writes zeros for the rest.
constexpr size_t kSpreadsheetDigits = 15;
constexpr char kRounded[] =
    "which a spreadsheet has rounded, so digits are lost; use the original "
    "file, or import the column as text";

size_t LeadingDigits(std::string_view text) {
  return std::find_if(text.begin(), text.end(),
                      [](char c) { return c < '0' || c > '9'; }) -
         text.begin();
}

// 1.23457E+18 or 1,23457e18.
bool IsScientific(std::string_view text) {
  const size_t e = text.find_first_not_of("0123456789.,");
  return e > 0 && e < text.size() - 1 && (text[e] == 'e' || text[e] == 'E') &&
         text.find_first_not_of("+-0123456789", e + 1) == std::string::npos;
}

// The digits of 9.67E+02, which shows them all and is short enough to have come
// through a double unharmed. Empty for any other number in that notation.
std::string UnroundedDigits(std::string_view text) {
  const size_t e = text.find_first_of("eE");
  size_t exponent = 0;
  if (LeadingDigits(text) != 1 || text[0] == '0' ||
      !absl::SimpleAtoi(std::string(text.substr(e + 1)), &exponent) ||
      exponent >= kSpreadsheetDigits) {
    return "";
  }
  std::string digits(text.substr(0, e));
  digits.erase(1, 1);
  if (digits.size() <= exponent || LeadingDigits(digits) < digits.size() ||
      digits.find_last_not_of('0') > exponent) {
    return "";
  }
  return digits.substr(0, exponent + 1);
}

// The digits of 1,234,567, 1 234 567, 12,34,567 or 1234567.00; nothing if the
// text is not of that kind.
std::optional<std::string> Ungrouped(std::string_view text) {
  std::string digits(text.substr(0, LeadingDigits(text)));
  text.remove_prefix(digits.size());
  if (digits.empty()) return std::nullopt;
  const auto mark = std::ranges::find_if(
      kGroupMarks, [&](std::string_view m) { return text.starts_with(m); });
  if (mark != kGroupMarks.end() && digits.size() <= 3 && digits[0] != '0') {
    while (text.starts_with(*mark)) {
      const std::string_view rest = text.substr(mark->size());
      const size_t group = LeadingDigits(rest);
      if (group != 3 && !(group == 2 && rest.substr(2).starts_with(*mark))) {
        break;
      }
      digits += rest.substr(0, group);
      text = rest.substr(group);
    }
  }
  const bool zero_fraction =
      text.size() > 1 && (text[0] == '.' || text[0] == ',') &&
      text.find_first_not_of('0', 1) == std::string::npos;
  return text.empty() || zero_fraction ? std::optional(digits) : std::nullopt;
}

const char* AdviceOnHex(std::string_view text) {
  const bool is_hex = std::ranges::all_of(text, absl::ascii_isxdigit) &&
                      LeadingDigits(text) < text.size();
  return is_hex ? "; if the numbers are hexadecimal, add --hex" : "";
}

absl::Status BadCell(std::string_view cell, const NumberRule& rule,
                     const char* cause) {
  constexpr size_t kShown = 32;
  return absl::InvalidArgumentError(
      absl::StrCat(std::string(rule.name), " is \"",
                   absl::CHexEscape(std::string(cell.substr(0, kShown))),
                   cell.size() > kShown ? "...\", " : "\", ", cause,
                   rule.hex ? "" : AdviceOnHex(cell)));
}

absl::Status Evaluate(std::string_view expression, const NumberRule& rule,
                      std::string* decimal) {
  const absl::StatusOr<Integer> value = ParseInteger(expression, rule.max_bits);
  if (!value.ok()) {
    return absl::InvalidArgumentError(absl::StrCat(std::string(rule.name), ": ",
                                                   value.status().message(),
                                                   AdviceOnHex(expression)));
  }
  *decimal = value->str();
  return absl::OkStatus();
}

// Standards and OpenSSL part the digits with spaces or colons.
absl::Status ReadHex(std::string_view text, const NumberRule& rule,
                     std::string* decimal) {
  const bool prefixed = text.starts_with("0x") || text.starts_with("0X");
  std::string digits(text.substr(prefixed ? 2 : 0));
  std::erase_if(digits,
                [](char c) { return c == ' ' || c == ':' || c == '_'; });
  if (digits.empty() || !std::ranges::all_of(digits, absl::ascii_isxdigit)) {
    return BadCell(text, rule, "which is not hexadecimal, as --hex asks");
  }
  return Evaluate("0x" + digits, rule, decimal);
}

}  // namespace

std::string_view Unwrapped(std::string_view cell) {
  cell = TrimSpaces(cell);
  if (cell.size() > 3 && cell.starts_with("=\"") && cell.ends_with('"')) {
    return cell.substr(2, cell.size() - 3);
  }
  if (cell.starts_with('\'')) {
    cell.remove_prefix(1);
    if (cell.ends_with('\'')) cell.remove_suffix(1);
  }
  return cell;
}

bool LooksNumeric(std::string_view cell, bool hex) {
  cell = Unwrapped(cell);
  if (cell.starts_with('+') || cell.starts_with('-')) cell.remove_prefix(1);
  return LeadingDigits(cell) > 0 ||
         (hex && !cell.empty() &&
          cell.find_first_not_of("0123456789abcdefABCDEF:") == cell.npos);
}

absl::Status ReadTypedNumber(std::string_view text, const NumberRule& rule,
                             std::string* decimal) {
  return rule.hex ? ReadHex(text, rule, decimal)
                  : Evaluate(text, rule, decimal);
}

absl::Status ReadNumberCell(std::string_view cell, const NumberRule& rule,
                            std::string* decimal) {
  cell = Unwrapped(cell);
  if (cell.empty()) {
    return absl::InvalidArgumentError(
        absl::StrCat(std::string(rule.name), " is missing"));
  }
  if (cell.size() > 1 && cell[0] == '+') cell.remove_prefix(1);
  if (rule.hex) return ReadHex(cell, rule, decimal);

  const size_t digits = LeadingDigits(cell);
  if (digits == cell.size()) {
    *decimal = cell;
  } else if (cell.find_first_of("xX^*_<") != std::string::npos) {
    // Not every cell is an expression: 2024-01-02 is no subtraction.
    return Evaluate(cell, rule, decimal);
  } else if (IsScientific(cell)) {
    *decimal = UnroundedDigits(cell);
    if (decimal->empty()) return BadCell(cell, rule, kRounded);
  } else if (digits <= 3 &&
             (cell.substr(digits) == ".000" || cell.substr(digits) == ",000")) {
    return BadCell(
        cell, rule,
        "which may hold thousands or a fraction; write plain digits");
  } else if (std::optional<std::string> plain = Ungrouped(cell)) {
    *decimal = *std::move(plain);
  } else {
    return BadCell(cell, rule, "which is not a whole number");
  }

  // A digit takes under 10/3 bits, so most numbers need no conversion.
  if (decimal->size() > rule.max_bits * 3 / 10 || decimal->starts_with('0')) {
    return Evaluate(*decimal, rule, decimal);
  }
  // No prime ends in zeros, and few mistakes end in so many.
  if (rule.prime && decimal->size() >= kSpreadsheetDigits + 3 &&
      decimal->find_last_not_of('0') < kSpreadsheetDigits) {
    return BadCell(cell, rule, kRounded);
  }
  return absl::OkStatus();
}

}  // namespace primeap::input
