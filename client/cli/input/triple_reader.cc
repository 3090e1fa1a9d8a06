#include "client/cli/input/triple_reader.h"

#include <optional>
#include <string_view>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/json_line.h"
#include "client/cli/input/line_source.h"
#include "client/cli/input/table_layout.h"

namespace primeap {

class TripleReader::State {
 public:
  explicit State(std::istream& input) : lines_(input) {}

  absl::StatusOr<bool> Next(TripleRow* row) {
    while (error_.ok()) {
      std::string_view line;
      const absl::StatusOr<bool> more = lines_.Next(&line);
      row->line = lines_.line_number();
      if (more.ok() && !*more) return End();
      const absl::StatusOr<bool> read = more.ok() ? ReadLine(line, row) : more;
      if (read.ok() && *read) {
        ++triples_;
        return true;
      }
      if (!read.ok() && error_.ok()) error_ = OnLine(row->line, read.status());
    }
    return error_;
  }

  uint64_t failures() const { return failures_; }

 private:
  static constexpr int kMostTitleLines = 100;

  static absl::Status OnLine(uint64_t line, const absl::Status& cause) {
    return absl::InvalidArgumentError(
        absl::StrCat("line ", line, ": ", cause.message()));
  }

  // A spreadsheet's #NUM!, #N/A or ##### starts a damaged row, not a comment.
  static bool IsComment(std::string_view text) {
    const std::string_view word = text.substr(0, text.find_first_of(" ,;\t"));
    return word.starts_with('#') && !word.ends_with('!') &&
           !word.ends_with('?') && word != "#N/A" &&
           !(word.starts_with("####") && word != text);
  }

  absl::StatusOr<bool> End() {
    if (triples_ > 0) return false;
    if (doubt_.ok()) {
      doubt_ = absl::InvalidArgumentError(
          failures_ > 0 ? "the file holds no triple: every result is a FAIL"
                        : "the file holds no triple: expected CSV with the "
                          "columns p, q and omega, or JSON Lines");
    }
    return error_ = doubt_;
  }

  // Whether the line, with any that a quoted cell runs into, gave a triple.
  absl::StatusOr<bool> ReadLine(std::string_view line, TripleRow* row) {
    const std::string_view text = TrimSpaces(line);
    // Text that was copied from Markdown may have a fence around it.
    if (text.empty() || text.starts_with("```")) return false;
    if (!layout_ && (is_json_ || text.starts_with('{') ||
                     text.starts_with("[{") || text == "[")) {
      return ReadJson(text, row);
    }
    if (!layout_) {
      if (absl::Status status = SeekLayout(line, row->line); !status.ok()) {
        return status;
      }
      if (!layout_ || layout_->from_header) return false;
    }
    if (IsComment(text)) return false;
    if (absl::Status status = SplitRow(line); !status.ok()) return status;
    if (UsedWidth(cells_) == 0) return false;
    const absl::Status status = ReadTableRow(*layout_, cells_, row);
    if (status.ok()) return true;
    // Files that were joined repeat their header.
    if (lines_.line_number() == row->line) {
      const auto found = FindLayout(line);
      if (found.ok() && *found && (*found)->from_header) {
        layout_ = *found;
        return false;
      }
    }
    return status;
  }

  absl::StatusOr<bool> ReadJson(std::string_view text, TripleRow* row) {
    if (!doubt_.ok()) return error_ = doubt_;
    is_json_ = true;
    if (IsComment(text)) return false;
    if (text.starts_with('[')) {
      return absl::InvalidArgumentError(
          "this is a JSON array; write one object a line (jq -c '.[]')");
    }
    const absl::StatusOr<JsonLine> kind = ReadJsonLine(text, row);
    if (!kind.ok()) return kind.status();
    if (*kind == JsonLine::kFailure) ++failures_;
    return *kind == JsonLine::kTriple;
  }

  // Anything above a header is a title. With no header, a line that seemed to
  // be a faulty row or header is an error: no triple may go unchecked.
  absl::Status SeekLayout(std::string_view line, uint64_t number) {
    const auto found = FindLayout(line);
    if (found.ok() && *found && (*found)->from_header) {
      doubt_ = absl::OkStatus();
      layout_ = *found;
    } else if (IsComment(TrimSpaces(line))) {
      return absl::OkStatus();
    } else if (found.ok() && *found) {
      layout_ = *found;
      error_ = doubt_;
    } else {
      if (doubt_.ok() && !found.ok()) doubt_ = OnLine(number, found.status());
      if (++title_lines_ > kMostTitleLines) return End().status();
    }
    return error_;
  }

  absl::Status SplitRow(std::string_view line) {
    cells_.clear();
    size_t bytes = line.size();
    for (bool quoted = false;;) {
      quoted = SplitCells(line, layout_->delimiter, quoted, &cells_);
      if (!quoted) return absl::OkStatus();
      const absl::StatusOr<bool> more = lines_.Next(&line);
      if (!more.ok()) return more.status();
      bytes += line.size() + 1;
      if (!*more || bytes > kMaxLineBytes) {
        return absl::InvalidArgumentError("a quote opens and never closes");
      }
    }
  }

  LineSource lines_;
  std::optional<TableLayout> layout_;
  bool is_json_ = false;
  std::vector<std::string> cells_;
  int title_lines_ = 0;
  uint64_t triples_ = 0;
  uint64_t failures_ = 0;
  absl::Status doubt_;  // About a line above the table.
  absl::Status error_;
};

TripleReader::TripleReader(std::istream& input)
    : state_(std::make_unique<State>(input)) {}

TripleReader::~TripleReader() = default;

absl::StatusOr<bool> TripleReader::Next(TripleRow* row) {
  return state_->Next(row);
}

uint64_t TripleReader::failures_skipped() const { return state_->failures(); }

}  // namespace primeap
