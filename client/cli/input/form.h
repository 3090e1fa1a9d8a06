// The forms that a file of triples may take.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_FORM_H_
#define PRIMEAP_CLIENT_CLI_INPUT_FORM_H_

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/cli/input/columns.h"
#include "client/cli/input/text_source.h"
#include "client/cli/input/triple_row.h"

namespace primeap::input {

// Reads the rows of a file in one form.
class Form {
 public:
  virtual ~Form() = default;

  // Sets `*row` to the next triple; false at the end. An error names its line.
  virtual absl::StatusOr<bool> Next(TripleRow* row) = 0;
};

// The lines of a file that are neither blank nor comments, with no spaces
// around them. Lines that were taken to find the form can be taken again.
class ContentLines {
 public:
  struct Kept {
    uint64_t number = 0;
    std::string text;
  };

  // `first` comes before the rest of `source`. Its last line showed the form,
  // and `form_name` says what that is, for errors.
  ContentLines(TextSource& source, Remarks& remarks, std::deque<Kept> first,
               const char* form_name);

  // Sets `*line`, which lasts until the next call; false at the end.
  bool Next(Line* line);

  // Passes over a line that is no part of the form, unless it could be a row.
  absl::Status PassOver(const Line& line);

 private:
  TextSource& source_;
  Remarks& remarks_;
  std::deque<Kept> first_;
  std::string current_;
  std::string form_;  // As in "line 3 is PEM".
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_FORM_H_
