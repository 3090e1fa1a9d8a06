#include "client/cli/input/table.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/prose.h"

namespace primeap::input {
namespace {

absl::Status BadLine(uint64_t line, const std::string& cause) {
  return OnLine(line, absl::InvalidArgumentError(cause));
}

// What a spreadsheet's summary row is called.
bool IsSummaryLabel(std::string_view cell) {
  if (cell.empty() || absl::ascii_isdigit(cell[0])) return false;
  const std::string word = absl::AsciiStrToLower(std::string(TrimSpaces(cell)));
  return word.starts_with("total") || word.ends_with("total") ||
         word == "sum" || word == "average" || word == "mean";
}

absl::Status ReadTableRow(uint64_t line, const Cells& cells,
                          const TableLayout& layout, RowBuilder& builder,
                          TripleRow* row) {
  if (IsSummaryLabel(cells[0])) {
    return BadLine(
        line, "this row is a summary of the others, not a triple; delete it");
  }
  absl::Status status = builder.Build(line, layout.RecordOf(cells), row);
  if (const size_t width = UsedWidth(cells);
      status.ok() && width > layout.width) {
    return BadLine(
        line, absl::StrCat("the row has ", width, " cells, but the ",
                           layout.from_header ? "header" : "first row", " has ",
                           layout.width));
  }
  return status;
}

// Reads a line as a row, only to see whether it is one.
absl::Status TryRow(const Line& line, const TableLayout& layout,
                    const ReadOptions& options) {
  Cells cells;
  SplitCells(line.text, layout.delimiter, &cells);
  RowBuilder builder(options);
  TripleRow row;
  return ReadTableRow(line.number, cells, layout, builder, &row);
}

absl::Status CheckHeader(uint64_t line, const TableLayout& layout) {
  const RoleCounts counts = layout.RecordOf({}).counts;
  const std::optional<Role> fault = counts.FindFault();
  if (!fault) return absl::OkStatus();
  return BadLine(
      line, absl::StrCat("the header has ",
                         counts[*fault] == 0 ? "no" : "more than one",
                         " column ", std::string(kRoleNames[*fault]),
                         "; it needs p (or order), q and omega, once each"));
}

// Whether a line has a row's shape in the columns of p, q and omega, whatever
// words stand in the others.
bool FitsColumns(std::string_view text, const TableLayout& layout) {
  Cells cells;
  SplitCells(text, layout.delimiter, &cells);
  const Record record = layout.RecordOf(cells);
  const std::array<Role, 3> columns = record.counts.OfTriple();
  int values = 0;
  int words = 0;
  bool one_token_each = true;
  bool all_alike = true;
  for (const Role column : columns) {
    const std::string_view cell = TrimSpaces(record.texts[column]);
    const Makeup makeup = MakeupOf(cell);
    values += makeup.values > makeup.words ? 1 : 0;
    words += makeup.words;
    one_token_each &= !cell.empty() && makeup.values + makeup.words <= 1;
    all_alike &= cell == TrimSpaces(record.texts[columns[0]]);
  }
  // A header has names, and they differ.
  if (one_token_each && (all_alike || words == 0)) return !IsRuling(text);
  // Any sentence falls into columns at its spaces, and a date at its commas.
  const Makeup whole = MakeupOf(text);
  if (layout.delimiter == ' ') {
    return whole.longest_run >= 2 && whole.values >= whole.words;
  }
  return (values >= 2 && whole.values >= 2) ||
         (values == 1 && one_token_each && !whole.has_date);
}

// Whether a line above a table with delimiters is a phrase such as "Week 51,
// 2026": a row with two numbers and a word would not have these spaces.
bool IsPhrase(std::string_view text, const TableLayout& layout) {
  const Makeup makeup = MakeupOf(text);
  return layout.delimiter != ' ' && makeup.values == 2 &&
         !makeup.starts_with_value && !makeup.has_labelled_row &&
         std::ranges::count(text, ' ') == 2 &&
         std::ranges::count(text, layout.delimiter) < 2;
}

// The first way to split a line that gives it three cells.
TableLayout LikeliestLayout(std::string_view text) {
  Cells cells;
  for (const char delimiter : kDelimiters) {
    SplitCells(text, delimiter, &cells);
    if (UsedWidth(cells) >= 3) return LayoutOfBareRow(cells, delimiter);
  }
  SplitCells(text, ',', &cells);
  return LayoutOfBareRow(cells, ',');
}

}  // namespace

std::optional<TableLayout> StartOfTable(const Line& line,
                                        const ReadOptions& options) {
  std::optional<TableLayout> layout = FindLayout(line.text, options.hex);
  if (!layout) return std::nullopt;
  const bool good = layout->from_header
                        ? CheckHeader(line.number, *layout).ok()
                        : !IsComment(TrimSpaces(line.text)) &&
                              TryRow(line, *layout, options).ok();
  return good ? layout : std::nullopt;
}

absl::Status CheckTitle(const Line& line, const TableLayout* table,
                        const ReadOptions& options) {
  const bool could_be_row =
      table == nullptr
          ? CouldBeRow(line.text)
          : FitsColumns(line.text, *table) ||
                (CouldBeRow(line.text) && !IsPhrase(line.text, *table));
  if (could_be_row) {
    absl::Status fault = TryRow(line, LikeliestLayout(line.text), options);
    if (fault.ok()) fault = BadLine(line.number, "this row is unlike the rest");
    const Makeup makeup = MakeupOf(line.text);
    if (makeup.words == 0 && makeup.values >= 3) return fault;
    return absl::InvalidArgumentError(absl::StrCat(
        fault.message(), "; if the line is a title, put # before it"));
  }
  // Below a faulty header, the order of the columns would be a guess.
  const std::optional<TableLayout> own = FindLayout(line.text, options.hex);
  const bool is_header =
      own && own->from_header && line.text.find('=') == line.text.npos;
  return is_header && !(table != nullptr && table->from_header)
             ? CheckHeader(line.number, *own)
             : absl::OkStatus();
}

TableForm::TableForm(TextSource& source, RowBuilder& builder,
                     TableLayout layout, const Line& start)
    : source_(source), builder_(builder), layout_(std::move(layout)) {
  if (layout_.from_header) {
    header_line_ = start.number;
  } else {
    first_row_ = start;
  }
}

bool TableForm::NextLine(Line* line) {
  if (!first_row_) return source_.NextLine(line);
  *line = *first_row_;
  first_row_.reset();
  return true;
}

bool TableForm::IsRemark(const Line& line) {
  const std::string_view text = TrimSpaces(line.text);
  if (line.number == header_line_ + 1 && IsRuling(text)) return true;
  // In "#2,11,23,2" the sign may belong to a label in the first column.
  const bool may_be_label = text.starts_with('#') && text.size() > 1 &&
                            absl::ascii_isalnum(text[1]) &&
                            layout_.starts_with_label;
  return IsComment(text) &&
         !(may_be_label && TryRow(line, layout_, builder_.options()).ok());
}

absl::Status TableForm::SplitRow(const Line& line) {
  Quotes quotes = SplitCells(line.text, layout_.delimiter, &cells_);
  size_t bytes = line.text.size();
  Line next;
  while (quotes == Quotes::kOpen && bytes <= kMaxRowBytes &&
         source_.NextLine(&next)) {
    bytes += next.text.size() + 1;
    quotes = ContinueCells(next.text, layout_.delimiter, &cells_);
  }
  return quotes == Quotes::kClosed
             ? absl::OkStatus()
             : BadLine(line.number, "a quote opens and never closes");
}

absl::StatusOr<bool> TableForm::Next(TripleRow* row) {
  for (Line line; NextLine(&line);) {
    if (IsRemark(line)) {
      builder_.remarks().PassOver(line.number);
      continue;
    }
    if (absl::Status split = SplitRow(line); !split.ok()) return split;
    if (UsedWidth(cells_) == 0) continue;
    const absl::Status read =
        ReadTableRow(line.number, cells_, layout_, builder_, row);
    if (read.ok()) return true;
    // Files that were joined repeat their header.
    if (source_.line_number() != line.number + 1) return read;
    std::optional<TableLayout> next = StartOfTable(line, builder_.options());
    if (!next || !next->from_header) return read;
    layout_ = *std::move(next);
    header_line_ = line.number;
  }
  return false;
}

}  // namespace primeap::input
