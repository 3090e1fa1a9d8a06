// The rule for passing over a line: it must be prose, which cannot be a row of
// data, however damaged. Where that is in doubt the line is not prose, since a
// needless error does less harm than a triple that is never checked.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_PROSE_H_
#define PRIMEAP_CLIENT_CLI_INPUT_PROSE_H_

#include <string_view>

namespace primeap::input {

// The makeup of a line. A value is a number in any base or state of damage, or
// a mark for a missing one such as #N/A. A date or a time is not a value.
struct Makeup {
  int values = 0;
  int words = 0;
  int longest_run = 0;  // Of values with nothing between them.
  bool starts_with_value = false;
  bool has_date = false;
  // Whether it has the likes of "omega = 2" or "q":"23", as a row would.
  bool has_labelled_row = false;
};

Makeup MakeupOf(std::string_view text);

// Whether a line is mostly values, has three in a run, or gives values to the
// names of a triple.
bool CouldBeRow(std::string_view text);

// Whether a line without spaces around it is a comment, or the fence that
// Markdown puts around a file. Both are passed over in every form of file.
bool IsComment(std::string_view text);

// Whether a line only rules off others, as |---|---| does.
bool IsRuling(std::string_view text);

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_PROSE_H_
