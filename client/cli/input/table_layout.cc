#include "client/cli/input/table_layout.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"

namespace primeap {
namespace {

using FoundLayout = absl::StatusOr<std::optional<TableLayout>>;

// Commas and spaces come last, since they also occur within numbers.
constexpr std::string_view kDelimiters = "\t;|, ";

FoundLayout LayoutOfHeader(const std::vector<std::string>& cells,
                           char delimiter) {
  TableLayout layout = {delimiter, {}, cells.size(), true};
  std::array<int, 3> times = {};
  for (size_t i = 0; i < cells.size(); ++i) {
    if (const std::optional<size_t> column = ColumnNamed(cells[i])) {
      layout.columns[*column] = i;
      ++times[*column];
    }
  }
  const auto named = std::ranges::count_if(times, [](int n) { return n > 0; });
  // Prose may well mention p, q and omega.
  const bool is_prose = delimiter == ' ' && UsedWidth(cells) > 4;
  if (named == 0 || is_prose) return std::nullopt;
  for (size_t i = 0; i < times.size(); ++i) {
    if (times[i] == 1) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "the header has ", times[i] == 0 ? "no" : "more than one", " column ",
        kColumnNames[i], "; it needs p, q and omega, once each"));
  }
  return layout;
}

FoundLayout LayoutOfRow(const std::vector<std::string>& cells, char delimiter) {
  const size_t width = UsedWidth(cells);
  size_t first = 0;
  while (first < width && TrimSpaces(cells[first]).empty()) ++first;
  const size_t numeric = std::ranges::count_if(cells, LooksNumeric);
  if (numeric < 2 ||
      (!LooksNumeric(cells[first]) && 2 * numeric <= width - first)) {
    return std::nullopt;
  }
  if (width - first > 3) ++first;
  const TableLayout layout = {
      delimiter, {first, first + 1, first + 2}, width, false};
  TripleRow row;
  if (absl::Status status = ReadTableRow(layout, cells, &row); !status.ok()) {
    return status;
  }
  return layout;
}

// What a spreadsheet's summary row is called.
bool IsSummaryLabel(std::string_view cell) {
  if (cell.empty() || absl::ascii_isdigit(cell[0])) return false;
  const std::string word = absl::AsciiStrToLower(std::string(TrimSpaces(cell)));
  return word.starts_with("total") || word.ends_with("total") ||
         word == "sum" || word == "average" || word == "mean";
}

}  // namespace

size_t UsedWidth(const std::vector<std::string>& cells) {
  size_t width = cells.size();
  while (width > 0 && TrimSpaces(cells[width - 1]).empty()) --width;
  return width;
}

FoundLayout FindLayout(std::string_view line) {
  FoundLayout result = std::nullopt;
  std::vector<std::string> cells;
  for (const char delimiter : kDelimiters) {
    cells.clear();
    SplitCells(line, delimiter, false, &cells);
    FoundLayout found = LayoutOfHeader(cells, delimiter);
    if (found.ok() && !found->has_value()) {
      found = LayoutOfRow(cells, delimiter);
    }
    if (found.ok() && !found->has_value()) continue;
    // Another delimiter must not make numbers out of the pieces of a bad row.
    if (found.ok() || UsedWidth(cells) >= 3) return found;
    if (result.ok()) result = found;
  }
  return result;
}

absl::Status ReadTableRow(const TableLayout& layout,
                          const std::vector<std::string>& cells,
                          TripleRow* row) {
  if (IsSummaryLabel(cells[0])) {
    return absl::InvalidArgumentError(
        "this row is a summary of the others, not a triple; delete it");
  }
  for (size_t i = 0; i < layout.columns.size(); ++i) {
    const size_t at = layout.columns[i];
    absl::Status status = ReadNumberCell(
        at < cells.size() ? cells[at] : std::string_view(), i, row);
    if (!status.ok()) return status;
  }
  if (const size_t width = UsedWidth(cells); width > layout.width) {
    return absl::InvalidArgumentError(absl::StrCat(
        "the row has ", width, " cells, but the ",
        layout.from_header ? "header" : "first row", " has ", layout.width));
  }
  return absl::OkStatus();
}

}  // namespace primeap
