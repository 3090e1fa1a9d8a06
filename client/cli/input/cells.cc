#include "client/cli/input/cells.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap {
namespace {

// A lone 0xA0 is the no-break space of the Windows and Latin code pages.
constexpr std::array<std::string_view, 8> kSpaces = {
    " ", "\t", "\u00A0", "\u202F", "\u2009", "\u200B", "\uFEFF", "\xA0"};
constexpr std::array<std::string_view, 9> kGroupMarks = {
    ",", ".", " ", "'", "\u2019", "\u00A0", "\u202F", "\u2009", "\xA0"};

// A spreadsheet keeps 15 digits and writes zeros for the rest.
constexpr size_t kSpreadsheetDigits = 15;
// Any number of so many digits is within kMaxQBits.
constexpr size_t kSafeDigits = kMaxQBits * 3 / 10;

// More than a spreadsheet has columns. The last cell takes what is left, which
// bounds the memory of a row.
constexpr size_t kMostCells = 20'000;

size_t LeadingDigits(std::string_view text) {
  return std::find_if(text.begin(), text.end(),
                      [](char c) { return c < '0' || c > '9'; }) -
         text.begin();
}

// Takes off what keeps a spreadsheet from rounding: '123, '123' or ="123".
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

absl::Status BadCell(size_t column, std::string_view cell, const char* cause) {
  constexpr size_t kShown = 32;
  return absl::InvalidArgumentError(
      absl::StrCat(kColumnNames[column], " is \"",
                   absl::CHexEscape(std::string(cell.substr(0, kShown))),
                   cell.size() > kShown ? "...\", " : "\", ", cause));
}

}  // namespace

std::string_view TrimSpaces(std::string_view text) {
  if (!text.empty() && absl::ascii_isgraph(text.front()) &&
      absl::ascii_isgraph(text.back())) {
    return text;
  }
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

bool SplitCells(std::string_view line, char delimiter, bool quoted,
                std::vector<std::string>* cells) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  if (quoted) {
    cells->back() += '\n';
  } else {
    cells->emplace_back();
  }
  for (size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    std::string& cell = cells->back();
    if (quoted) {
      const bool doubled = line.substr(i).starts_with("\"\"");
      quoted = c != '"' || doubled;
      if (quoted) cell += c;
      if (doubled) ++i;
    } else if ((delimiter == ' ' ? is_blank(c) : c == delimiter) &&
               cells->size() < kMostCells) {
      if (delimiter != ' ' || !cell.empty()) cells->emplace_back();
    } else if (cell.empty() && c == '"') {
      quoted = true;
    } else if (!cell.empty() || !is_blank(c)) {
      cell += c;
    }
  }
  return quoted;
}

std::optional<size_t> ColumnNamed(std::string_view name) {
  name = Unwrapped(name);
  if (name.starts_with('#')) name = TrimSpaces(name.substr(1));
  const auto is = [&name](std::string_view lower) {
    return std::ranges::equal(name, lower, {}, absl::ascii_tolower);
  };
  // The second of each pair is what flattening our JSON Lines gives.
  if (is("p") || is("triple.p")) return 0;
  if (is("q") || is("triple.q")) return 1;
  if (is("omega") || is("triple.omega")) return 2;
  if (is("\u03C9") || is("\u03A9")) return 2;
  return std::nullopt;
}

bool LooksNumeric(std::string_view cell) {
  cell = Unwrapped(cell);
  if (cell.starts_with('+') || cell.starts_with('-')) cell.remove_prefix(1);
  return LeadingDigits(cell) > 0;
}

absl::Status ReadNumberCell(std::string_view cell, size_t column,
                            TripleRow* row) {
  constexpr const char* kRounded =
      "which a spreadsheet has rounded, so digits are lost; use the original "
      "file, or import the column as text";
  std::string& number = *std::array{&row->p, &row->q, &row->omega}[column];
  cell = Unwrapped(cell);
  if (cell.empty()) {
    return absl::InvalidArgumentError(
        absl::StrCat(kColumnNames[column], " is missing"));
  }
  if (cell.size() > 1 && cell[0] == '+') cell.remove_prefix(1);
  const size_t digits = LeadingDigits(cell);
  // Not every cell goes to ParseInteger, which would subtract 2024-01-02.
  if (digits == cell.size() ||
      cell.find_first_of("xX^*_") != std::string::npos) {
    number = cell;
  } else if (IsScientific(cell)) {
    number = UnroundedDigits(cell);
    if (number.empty()) return BadCell(column, cell, kRounded);
  } else if (digits <= 3 &&
             (cell.substr(digits) == ".000" || cell.substr(digits) == ",000")) {
    return BadCell(
        column, cell,
        "which may hold thousands or a fraction; write plain digits");
  } else if (std::optional<std::string> plain = Ungrouped(cell)) {
    number = *std::move(plain);
  } else {
    return BadCell(column, cell, "which is not a whole number");
  }

  if (number.size() > kSafeDigits || number[0] == '0' ||
      LeadingDigits(number) < number.size()) {
    const absl::StatusOr<Integer> value = ParseInteger(number, kMaxQBits);
    if (!value.ok()) {
      return absl::InvalidArgumentError(
          absl::StrCat(kColumnNames[column], ": ", value.status().message()));
    }
    number = value->str();
  } else if (column != 2 && number.size() >= kSpreadsheetDigits + 3 &&
             number.find_last_not_of('0') < kSpreadsheetDigits) {
    // No prime ends in zeros, and few mistakes end in so many.
    return BadCell(column, cell, kRounded);
  }
  return absl::OkStatus();
}

}  // namespace primeap
