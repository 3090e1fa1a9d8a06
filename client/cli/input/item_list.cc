#include "client/cli/input/item_list.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "client/cli/input/json_object.h"
#include "client/cli/input/prose.h"
#include "client/cli/input/table_layout.h"

namespace primeap::input {
namespace {

bool IsOpeningBracket(char c) { return c == '{' || c == '[' || c == '('; }

}  // namespace

bool StartsItemList(std::string_view text) {
  text = TrimSpaces(text.substr(0, text.find_first_of("\r\n")));
  if (!text.starts_with('[')) return text.starts_with('{');
  text = TrimSpaces(text.substr(1));
  return text.empty() || IsOpeningBracket(text[0]);
}

// The text up to the bracket that closes the first, or else all that a row may
// take, which its reader will then refuse.
std::string_view ItemListForm::PeekItem() {
  std::string_view text = source_.Ahead(1);
  int depth = 0;
  bool in_string = false;
  for (size_t i = 0; i < kMaxRowBytes; ++i) {
    if (i >= text.size() && i >= (text = source_.Ahead(i + 1)).size()) break;
    const char c = text[i];
    if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      // Most of an object is within strings, so this takes a run at once.
      if (c == '\\') {
        ++i;
      } else {
        while (i + 1 < text.size() && text[i + 1] != '"' && text[i + 1] != '\\')
          ++i;
      }
    } else if (IsOpeningBracket(c)) {
      ++depth;
    } else if ((c == '}' || c == ']' || c == ')') && --depth == 0) {
      return text.substr(0, i + 1);
    }
  }
  return text.substr(0, kMaxRowBytes);
}

absl::StatusOr<bool> ItemListForm::ReadItem(TripleRow* row) {
  const uint64_t line = source_.line_number();
  const std::string_view item = PeekItem();
  source_.Skip(item.size());
  if (item.starts_with('{')) return ReadJsonObject(line, item, builder_, row);

  std::string flat(item);
  std::ranges::replace_if(flat, absl::ascii_isspace, ' ');
  // NumPy prints no commas.
  const char delimiter = flat.find(',') == flat.npos ? ' ' : ',';
  SplitCells(flat, delimiter, &cells_);
  if (UsedWidth(cells_) > 4) {
    return OnLine(line, absl::InvalidArgumentError(
                            "a tuple must be p, q and omega, with nothing else "
                            "but an index before them"));
  }
  const Record record = LayoutOfBareRow(cells_, delimiter).RecordOf(cells_);
  if (absl::Status built = builder_.Build(line, record, row); !built.ok()) {
    return built;
  }
  return true;
}

absl::Status ItemListForm::SkipRestOfLine() {
  Line line;
  if (!source_.NextLine(&line)) return source_.status();
  const std::string_view text = TrimSpaces(line.text);
  if (text.empty()) return absl::OkStatus();
  if (!IsComment(text)) {
    return OnLine(
        line.number,
        absl::InvalidArgumentError(
            list_line_ != 0 ? "bad JSON or list: expected an object or a tuple"
                            : "bad JSON: expected an object, in UTF-8"));
  }
  builder_.remarks().PassOver(line.number);
  return absl::OkStatus();
}

absl::StatusOr<bool> ItemListForm::Next(TripleRow* row) {
  constexpr size_t kLongestSpace = 3;
  for (std::string_view text; !(text = source_.Ahead(kLongestSpace)).empty();) {
    const char c = text[0];
    const bool in_list = list_line_ != 0;
    if (c == '{' || (in_list && IsOpeningBracket(c))) {
      absl::StatusOr<bool> read = ReadItem(row);
      if (!read.ok() || *read) return read;
    } else if (c == (in_list ? ']' : '[')) {
      list_line_ = in_list ? 0 : source_.line_number();
      source_.Skip(1);
    } else if (absl::ascii_isspace(c) || (in_list && c == ',')) {
      source_.Skip(1);
    } else if (const size_t space = LeadingSpaceBytes(text); space != 0) {
      source_.Skip(space);
    } else if (absl::Status skipped = SkipRestOfLine(); !skipped.ok()) {
      return skipped;
    }
  }
  if (list_line_ == 0) return false;
  return OnLine(list_line_,
                absl::InvalidArgumentError("a list opens and never closes"));
}

}  // namespace primeap::input
