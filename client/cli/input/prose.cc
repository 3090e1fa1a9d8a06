#include "client/cli/input/prose.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/cli/input/columns.h"

namespace primeap::input {
namespace {

enum class Token { kPunctuation, kWord, kValue, kDate, kMonth };

// Takes the next piece of a line; empty at its end. A colon parts a label from
// its value, but not the digits of a time.
std::string_view TakeToken(std::string_view* text) {
  constexpr std::string_view kSeparators = " \t,;|()[]{}=\"':";
  text->remove_prefix(
      std::min(text->find_first_not_of(kSeparators), text->size()));
  size_t end = 0;
  while (end < text->size() &&
         (kSeparators.find((*text)[end]) == kSeparators.npos ||
          ((*text)[end] == ':' && absl::ascii_isdigit((*text)[end - 1])))) {
    ++end;
  }
  const std::string_view token = text->substr(0, end);
  text->remove_prefix(end);
  return token;
}

// The token with each run of digits as its length, a year as Y, and what lies
// between as "-" or ":". So 2026-01-02T9:30 has the shape Y-2-2-1:2.
std::string ShapeOf(std::string_view token) {
  constexpr size_t kLongEnough = 8;
  std::string shape;
  while (!token.empty() && shape.size() < kLongEnough) {
    const std::string_view run =
        token.substr(0, token.find_first_not_of("0123456789"));
    if (run.empty()) {
      if (!shape.ends_with('-')) shape += token[0] == ':' ? ':' : '-';
    } else if (run.size() == 4 &&
               (run.starts_with("19") || run.starts_with("20"))) {
      shape += 'Y';
    } else {
      shape += run.size() > 2 ? '9' : static_cast<char>('0' + run.size());
    }
    token.remove_prefix(std::max<size_t>(run.size(), 1));
  }
  return shape;
}

bool IsDateOrTime(std::string_view token) {
  std::string shape = ShapeOf(token);
  if (shape.ends_with('-') || shape.ends_with(':')) shape.pop_back();
  // Hours, days and months may have one digit; minutes and years may not.
  if (shape.ends_with(":1") || (shape.ends_with("-1") && shape[0] != 'Y')) {
    return false;
  }
  std::ranges::replace(shape, '1', '2');
  return shape.starts_with("Y-2-2") || shape.starts_with("2-2-Y") ||
         shape == "Y-2" || shape == "2-Y" || shape == "2-2-2" ||
         shape == "2:2" || shape.starts_with("2:2:2");
}

bool IsMonth(std::string_view token) {
  // How they start in English, and otherwise in French, German and Spanish.
  constexpr std::array<std::string_view, 25> kMonths = {
      "jan", "feb", "mar",      "apr",      "may",      "jun",      "jul",
      "aug", "sep", "oct",      "nov",      "dec",      "f\u00E9v", "avr",
      "mai", "jui", "ao\u00FB", "d\u00E9c", "m\u00E4r", "okt",      "dez",
      "ene", "abr", "ago",      "dic"};
  return std::ranges::none_of(token, absl::ascii_isdigit) &&
         std::ranges::any_of(kMonths, [token](std::string_view month) {
           return IsNamed(token.substr(0, month.size()), month);
         });
}

// What spreadsheets and languages write where they have no number.
bool MarksMissingValue(std::string_view token) {
  constexpr std::array<std::string_view, 8> kMarks = {
      "na", "n/a", "nan", "inf", "nil", "null", "none", "missing"};
  if (token.size() > 1 && token[0] == '#') {
    return token.starts_with("####") ||
           (absl::ascii_isupper(token[1]) &&
            std::ranges::none_of(token, absl::ascii_islower));
  }
  return std::ranges::any_of(
      kMarks, [token](std::string_view mark) { return IsNamed(token, mark); });
}

// In UTF-8, 0xC2, 0xE2 and 0xEF start spaces, quotes, signs and wide digits.
bool StartsLetter(unsigned char c) {
  return absl::ascii_isalpha(c) || (c > 0xC2 && c != 0xE2 && c != 0xEF);
}

Token Classify(std::string_view token) {
  if (MarksMissingValue(token)) return Token::kValue;
  if (IsMonth(token)) return Token::kMonth;
  const auto digit = std::ranges::find_if(token, absl::ascii_isdigit);
  const auto letter = std::ranges::find_if(token, StartsLetter);
  if (digit == token.end()) {
    return letter == token.end() ? Token::kPunctuation : Token::kWord;
  }
  if (std::ranges::all_of(token, absl::ascii_isxdigit)) return Token::kValue;
  if (IsDateOrTime(token)) return Token::kDate;
  return digit < letter ? Token::kValue : Token::kWord;
}

}  // namespace

Makeup MakeupOf(std::string_view text) {
  Makeup makeup;
  int run = 0;
  bool all_hex = true;
  bool names_month = false;
  bool has_year = false;
  int labels = 0;
  int labelled_values = 0;
  bool names_omega = false;
  bool after_label = false;
  for (std::string_view token; !(token = TakeToken(&text)).empty();) {
    const Token kind = Classify(token);
    run = kind == Token::kValue ? run + 1 : 0;
    makeup.longest_run = std::max(makeup.longest_run, run);
    if (kind == Token::kPunctuation) continue;
    if (kind == Token::kValue) {
      makeup.starts_with_value |= makeup.values + makeup.words == 0;
      ++makeup.values;
      labelled_values += after_label ? 1 : 0;
    } else {
      ++makeup.words;
    }
    all_hex &= std::ranges::all_of(token, absl::ascii_isxdigit);
    names_month |= kind == Token::kMonth;
    has_year |= ShapeOf(token) == "Y";
    makeup.has_date |= kind == Token::kDate;
    const std::optional<Role> column = RoleNamed(token);
    after_label = column && *column <= kRoleG;
    labels += after_label ? 1 : 0;
    names_omega |= column == kRoleOmega;
  }
  const bool only_labels = labels == makeup.words;
  makeup.has_labelled_row =
      (labelled_values >= 2 && (names_omega || only_labels)) ||
      (labelled_values == 1 && names_omega && makeup.words == 1);
  // A month accounts for a day and a year.
  if (names_month && has_year) {
    makeup.values = std::max(makeup.values - 2, 0);
    makeup.longest_run = std::max(makeup.longest_run - 2, 0);
    makeup.has_date = true;
  } else if (all_hex && makeup.values > 0) {
    // Beside 2f, the words a and b are numbers too.
    makeup.values += std::exchange(makeup.words, 0);
  }
  return makeup;
}

bool CouldBeRow(std::string_view text) {
  // Zero bytes are text in another encoding, of which nothing is known.
  if (text.find('\0') != text.npos) return true;
  const Makeup makeup = MakeupOf(text);
  return makeup.has_labelled_row || makeup.values > makeup.words ||
         makeup.longest_run >= 3 ||
         (makeup.starts_with_value && makeup.values >= 2 &&
          makeup.values == makeup.words);
}

bool IsComment(std::string_view text) {
  if (text.starts_with("```")) return !CouldBeRow(text);
  if (!text.starts_with('#')) return false;
  // A spreadsheet's #NUM!, #N/A or ##### starts a damaged row.
  const std::string_view word = text.substr(0, text.find_first_of(" ,;|\t"));
  const bool starts_row =
      MarksMissingValue(word) || text.substr(1).find_first_of(",;|") == 0;
  return !starts_row || MakeupOf(text).values < 2 || !CouldBeRow(text);
}

bool IsRuling(std::string_view text) {
  return text.find_first_not_of("-=+|: \t") == text.npos &&
         (text.find("---") != text.npos || text.find("===") != text.npos);
}

}  // namespace primeap::input
