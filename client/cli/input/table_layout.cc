#include "client/cli/input/table_layout.h"

#include <algorithm>

#include "client/cli/input/number_cell.h"

namespace primeap::input {
namespace {

size_t FirstUsed(const Cells& cells) {
  const size_t width = UsedWidth(cells);
  size_t first = 0;
  while (first < width && TrimSpaces(cells[first]).empty()) ++first;
  return first;
}

size_t CountNumeric(const Cells& cells, bool hex) {
  return std::ranges::count_if(cells, [hex](const std::string& cell) {
    return LooksNumeric(cell, hex);
  });
}

std::optional<TableLayout> LayoutOfHeader(const Cells& cells, char delimiter) {
  TableLayout layout = {delimiter, {}, cells.size(), true};
  for (size_t i = 0; i < cells.size(); ++i) {
    if (const std::optional<Role> column = RoleNamed(cells[i])) {
      layout.places.emplace_back(*column, i);
    }
  }
  const size_t width = UsedWidth(cells);
  // A sentence may well mention p, q and omega.
  const bool is_sentence =
      delimiter == ' ' && width > 4 && width > layout.places.size() + 1;
  // As in p,11,q,23,omega,2.
  const size_t numeric = CountNumeric(cells, false);
  const bool holds_row = numeric >= 3 && 2 * numeric >= width;
  if (is_sentence || holds_row ||
      !layout.RecordOf(cells).counts.MentionsTriple()) {
    return std::nullopt;
  }
  layout.starts_with_label =
      layout.places[0].second != 0 && !IsNamed(cells[0], "index");
  return layout;
}

bool IsMostlyNumeric(const Cells& cells, bool hex) {
  const size_t numeric = CountNumeric(cells, hex);
  const size_t first = FirstUsed(cells);
  return numeric >= 2 && (LooksNumeric(cells[first], hex) ||
                          2 * numeric > UsedWidth(cells) - first);
}

}  // namespace

Record TableLayout::RecordOf(const Cells& cells) const {
  Record record;
  for (const auto& [column, at] : places) {
    record.Set(column, at < cells.size() ? cells[at] : std::string_view());
  }
  return record;
}

TableLayout LayoutOfBareRow(const Cells& cells, char delimiter) {
  const size_t width = UsedWidth(cells);
  size_t at = FirstUsed(cells);
  if (width - at > 3) ++at;
  return {
      delimiter, {{kRoleP, at}, {kRoleQ, at + 1}, {kRoleOmega, at + 2}}, width};
}

std::optional<TableLayout> FindLayout(std::string_view line, bool hex) {
  std::optional<TableLayout> too_narrow;
  Cells cells;
  for (const char delimiter : kDelimiters) {
    SplitCells(line, delimiter, &cells);
    std::optional<TableLayout> layout = LayoutOfHeader(cells, delimiter);
    if (!layout && IsMostlyNumeric(cells, hex)) {
      layout = LayoutOfBareRow(cells, delimiter);
    }
    if (!layout) continue;
    // Another delimiter must not make numbers out of the pieces of a bad row.
    if (UsedWidth(cells) >= 3) return layout;
    if (!too_narrow) too_narrow = layout;
  }
  return too_narrow;
}

}  // namespace primeap::input
