// What a line holds: its cells, the numbers in them, or only prose.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_
#define PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "primeap/plan.h"

namespace primeap::input {

// ---- cells.cc ----

// Whether all of `text` matches, in any letter case. `pattern` is a literal in
// POSIX's extended syntax, with \d for a digit and \D for anything else.
bool Matches(std::string_view text, const char* pattern);
// The same for plain words, and faster.
bool IsAnyOf(std::string_view text,
             std::initializer_list<std::string_view> lower_case);

// Without the spaces around it, no-break and zero-width ones included.
std::string_view TrimSpaces(std::string_view text);
// Also without what keeps a spreadsheet from rounding: '123, '123' or ="123".
std::string_view Unwrapped(std::string_view cell);
// The start of a user's text, in quotes, and with nothing but printable ASCII.
std::string Quoted(std::string_view text);

using Cells = std::vector<std::string>;

// In the order in which to try them. Commas and spaces come last, since they
// also occur within numbers. A space stands for any run of blanks.
inline constexpr std::string_view kDelimiters = "\t;|, ";

// Takes off RFC 4180's quotes, and the brackets of a tuple such as (11, 23, 2).
// False if a quote is not closed at the end of its cell.
bool SplitCells(std::string_view row, char delimiter, Cells* cells);
// The number of cells, less the empty ones at the end.
size_t UsedWidth(const Cells& cells);

// ---- number_cell.cc ----

struct NumberRule {
  const char* name = "";  // What an error calls the number.
  bool hex = false;       // Whether it is hexadecimal even without 0x.
  bool prime = false;     // If so, many zeros at its end show a rounding.
  bool typed = false;     // On the command line, far from any spreadsheet.
  uint32_t max_bits = kMaxQBits;
  // For a residue, m in decimal: -x then means m - x, and GP's Mod(x, m) x.
  std::string_view modulus = {};
};

// Sets `*decimal` to the digits of the cell's value, with no leading zero,
// however a person, a spreadsheet or a programming language wrote it.
absl::Status ReadNumber(std::string_view text, const NumberRule& rule,
                        std::string* decimal);
bool IsNumber(std::string_view cell, bool hex);
// Whether a cell starts as a number does.
bool LooksNumeric(std::string_view cell, bool hex);

// ---- prose.cc ----

// A value is a number in any base or state of damage, or a mark for a missing
// one such as #N/A. A date or a time is not a value.
struct Makeup {
  int values = 0;
  int words = 0;
  int longest_run = 0;  // Of values with nothing between them.
  bool starts_with_value = false;
  bool has_date = false;
  bool has_labelled_row = false;  // The likes of "omega = 2" or "q":"23".
};
Makeup MakeupOf(std::string_view text);

// Whether a field has a letter and no digit, and marks no missing value.
bool IsName(std::string_view field);
// Whether fields are one name with a running number, as V1, V2 and V3 are.
bool AreNumberedNames(const Cells& fields);
// Whether a line is mostly values, has three in a run, has a number in each of
// three fields however dressed, or gives values to a claim's names.
bool CouldBeRow(std::string_view text);
// Comments, and Markdown's fences, are passed over in every form of file.
bool IsComment(std::string_view text);

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_
