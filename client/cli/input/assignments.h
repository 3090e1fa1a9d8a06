// Rows written as "name = value", on one line or several. That is how our own
// text output has them, and many test vectors and logs.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_ASSIGNMENTS_H_
#define PRIMEAP_CLIENT_CLI_INPUT_ASSIGNMENTS_H_

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/input/form.h"

namespace primeap::input {

using Assignments = std::vector<std::pair<Role, std::string_view>>;

// What a line such as "p = 11, q = 23" gives to known names. Empty if it does
// not start with one of them, or with an index.
Assignments AssignmentsOf(std::string_view line);

// A row ends where a name comes again, at a line such as "index 7", or at a
// number alone on a line.
class AssignmentsForm : public Form {
 public:
  AssignmentsForm(ContentLines lines, RowBuilder& builder)
      : lines_(std::move(lines)), builder_(builder) {}

  absl::StatusOr<bool> Next(TripleRow* row) override;

 private:
  bool StartsAnotherRow(const Line& line, const Assignments& given) const;
  absl::Status Take(const Line& line, const Assignments& given);
  absl::StatusOr<bool> FinishRow(TripleRow* row);

  ContentLines lines_;
  RowBuilder& builder_;
  Line line_;
  bool line_is_waiting_ = false;  // Whether line_ starts the next row.
  absl::Status error_;  // Waits until the row before it has been given.

  // The row so far.
  uint64_t row_line_ = 0;  // 0 if none has begun.
  RoleCounts counts_;
  std::array<std::string, kRoleNames.size()> texts_;
  std::string headline_;
  bool in_certificate_ = false;
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_ASSIGNMENTS_H_
