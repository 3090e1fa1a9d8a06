// Finds out how a table is laid out, from its header or its first row.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TABLE_LAYOUT_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TABLE_LAYOUT_H_

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/input/triple_reader.h"

namespace primeap {

struct TableLayout {
  char delimiter = ',';
  std::array<size_t, 3> columns = {};  // Of p, q and omega.
  size_t width = 0;                    // No row has a value beyond this.
  bool from_header = false;
};

// The layout that `line` gives as a header, or else as a row: p, q, omega, or
// primeap's own order, with the index first. Nothing for a title. An error if
// it seems to be a header or a row, but a faulty one.
absl::StatusOr<std::optional<TableLayout>> FindLayout(std::string_view line);

// The number of cells, less the empty ones at the end.
size_t UsedWidth(const std::vector<std::string>& cells);

// Sets the numbers of `*row`.
absl::Status ReadTableRow(const TableLayout& layout,
                          const std::vector<std::string>& cells,
                          TripleRow* row);

}  // namespace primeap

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TABLE_LAYOUT_H_
