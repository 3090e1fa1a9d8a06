// Finds out how a table is laid out, from its header or its first row.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TABLE_LAYOUT_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TABLE_LAYOUT_H_

#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "client/cli/input/cells.h"
#include "client/cli/input/columns.h"

namespace primeap::input {

struct TableLayout {
  // The cells of a row by their meaning. It points into `cells`.
  Record RecordOf(const Cells& cells) const;

  char delimiter = ',';
  std::vector<std::pair<Role, size_t>> places;  // Of the known columns.
  size_t width = 0;  // No row has a value beyond this.
  bool from_header = false;
  // Whether the first column is free text, such as a name.
  bool starts_with_label = false;
};

// The layout of a row with no header: p, q and omega, after an index if there
// are more than three cells.
TableLayout LayoutOfBareRow(const Cells& cells, char delimiter);

// The layout that a line has if it is meant as a header, or else as a row.
// Either may be faulty. Nothing for a line that seems to be neither.
std::optional<TableLayout> FindLayout(std::string_view line, bool hex);

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TABLE_LAYOUT_H_
