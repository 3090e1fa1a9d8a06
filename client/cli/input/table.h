// A table: CSV in any dialect, columns of text, or a tuple on each line.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TABLE_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TABLE_H_

#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/form.h"
#include "client/cli/input/table_layout.h"

namespace primeap::input {

// The layout of the table that a line starts, as a good header or a good row.
std::optional<TableLayout> StartOfTable(const Line& line,
                                        const ReadOptions& options);

// OK if a line above the data is a title. Otherwise the error says what is
// wrong with it as a row or a header. `table` is null if no table follows.
absl::Status CheckTitle(const Line& line, const TableLayout* table,
                        const ReadOptions& options);

// Nothing in a table is passed over but comments, and a ruling below a header.
class TableForm : public Form {
 public:
  // `start` is the line that gave the layout, and the last that `source` gave.
  TableForm(TextSource& source, RowBuilder& builder, TableLayout layout,
            const Line& start);

  absl::StatusOr<bool> Next(TripleRow* row) override;

 private:
  bool NextLine(Line* line);
  bool IsRemark(const Line& line);
  absl::Status SplitRow(const Line& line);

  TextSource& source_;
  RowBuilder& builder_;
  TableLayout layout_;
  uint64_t header_line_ = 0;
  std::optional<Line> first_row_;
  Cells cells_;
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TABLE_H_
