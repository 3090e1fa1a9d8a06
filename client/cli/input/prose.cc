// The rule for passing over a line: it must be prose, which cannot be a row of
// data, however damaged. Where that is in doubt the line is not prose, since a
// needless error does less harm than a claim that is never checked.

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/record.h"

namespace primeap::input {
namespace {

// Hours, days and months may have one digit; minutes and years may not.
constexpr char kDateOrTime[] =
    R"(((19|20)\d\d\D+\d\d?\D+\d\d?|\d\d?\D+\d\d?\D+(19|20)\d\d)(\D.*)?|)"
    R"(((19|20)\d\d\D+\d\d?|\d\d?\D+(19|20)\d\d|\d\d?:\d\d)\D*|)"
    R"(\d\d?[^0-9:]+\d\d?[^0-9:]+\d\d\D*|\d\d?:\d\d:\d\d(\D.*)?)";
// How they start in English, and otherwise in French, German and Spanish.
constexpr char kMonth[] =
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|f\u00E9v|avr|mai|jui|"
    "ao\u00FB|d\u00E9c|m\u00E4r|okt|dez|ene|abr|ago|dic)\\D*";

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

// What spreadsheets and languages write where they have no number.
bool MarksMissingValue(std::string_view token) {
  return Matches(token, "####.*|n/?a|nan|inf|nil|null|none|missing") ||
         (Matches(token, "#[a-z].*") &&
          std::ranges::none_of(token, absl::ascii_islower));
}

// In UTF-8, 0xC2, 0xE2 and 0xEF start spaces, quotes, signs and wide digits.
bool StartsLetter(unsigned char c) {
  return absl::ascii_isalpha(c) || (c > 0xC2 && c != 0xE2 && c != 0xEF);
}

bool HasDigit(std::string_view text) {
  return std::ranges::any_of(text, absl::ascii_isdigit);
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
    const auto digit = std::ranges::find_if(token, absl::ascii_isdigit);
    const auto letter = std::ranges::find_if(token, StartsLetter);
    const bool is_hex = std::ranges::all_of(token, absl::ascii_isxdigit);
    const bool is_date = !is_hex && Matches(token, kDateOrTime);
    const bool is_value =
        MarksMissingValue(token) ||
        (is_hex ? HasDigit(token) : !is_date && digit < letter);
    run = is_value ? run + 1 : 0;
    makeup.longest_run = std::max(makeup.longest_run, run);
    if (!is_value && digit == letter) continue;  // It is punctuation.
    makeup.starts_with_value |= is_value && makeup.values + makeup.words == 0;
    ++(is_value ? makeup.values : makeup.words);
    labelled_values += is_value && after_label ? 1 : 0;
    all_hex &= is_hex;
    names_month |= Matches(token, kMonth);
    has_year |= Matches(token, R"((19|20)\d\d)");
    makeup.has_date |= is_date;
    const Role role = RoleNamed(token);
    after_label = role <= kG;
    labels += after_label ? 1 : 0;
    names_omega |= role == kOmega;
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

bool IsName(std::string_view field) {
  return std::ranges::any_of(field, StartsLetter) && !HasDigit(field) &&
         !MarksMissingValue(TrimSpaces(field));
}

bool AreNumberedNames(const Cells& fields) {
  std::string_view stem;
  int next = 0;
  for (const std::string& field : fields) {
    const std::string_view name = Unwrapped(field);
    // A column of labels may come first.
    if (name.empty() || (&field == fields.data() && IsName(name))) continue;
    if (stem.empty()) {
      stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
      next = name.substr(stem.size()) == "0" ? 0 : 1;
    }
    if (!IsName(stem) || name != std::string(stem) + std::to_string(next++))
      return false;
  }
  return !stem.empty();
}

bool CouldBeRow(std::string_view text) {
  // Zero bytes are text in another encoding, of which nothing is known.
  if (text.find('\0') != text.npos || IsNumber(text, false)) return true;
  const Makeup makeup = MakeupOf(text);
  // NIST's [mod = L=1024, N=160, SHA-1] and Rust's "T: [[u64; 3]; 2] = [".
  if (Matches(text, R"(\[mod =.*|.*= [[{])"))
    return makeup.longest_run >= 3 || makeup.has_labelled_row;
  for (const char delimiter : makeup.has_date ? "" : kDelimiters) {
    Cells fields;
    SplitCells(text, delimiter, &fields);
    std::erase(fields, "");
    if (fields.size() < 3 || std::ranges::any_of(fields, IsName)) continue;
    if (AreNumberedNames(fields)) return false;
    if (std::ranges::count_if(fields, HasDigit) >= 3) return true;
  }
  // A tuple with a number or a call; or a row after "table = {" on its line.
  return (!makeup.has_date &&
          Matches(text,
                  R"([[({]( *[-+]?\d|[[(]|.*\().*,.*|.*=.*[[({].*\d.*,)")) ||
         makeup.has_labelled_row || makeup.values > makeup.words ||
         makeup.longest_run >= 3 ||
         (makeup.starts_with_value && makeup.values >= 2 &&
          makeup.values == makeup.words);
}

bool IsComment(std::string_view text) {
  if (text.starts_with("```") || text.starts_with("//"))
    return !CouldBeRow(text);
  if (!text.starts_with('#')) return false;
  // A spreadsheet's #NUM!, #N/A or ##### starts a damaged row.
  const std::string_view word = text.substr(0, text.find_first_of(" ,;|\t"));
  if (MarksMissingValue(word) && Matches(text, "#NV|[^ ]*[/!?][^ ]*"))
    return false;
  const bool starts_row =
      MarksMissingValue(word) || text.substr(1).find_first_of(",;|") == 0;
  return !starts_row || MakeupOf(text).values < 2 || !CouldBeRow(text);
}

}  // namespace primeap::input
