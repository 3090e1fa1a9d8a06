#include "client/cli/input/cells.h"

#include <array>

#include "absl/strings/ascii.h"

namespace primeap::input {
namespace {

// A lone 0xA0 is the no-break space of the Windows and Latin code pages.
constexpr std::array<std::string_view, 8> kSpaces = {
    " ", "\t", "\u00A0", "\u202F", "\u2009", "\u200B", "\uFEFF", "\xA0"};

// More than a spreadsheet has columns. The last cell takes what is left, which
// bounds the memory of a row.
constexpr size_t kMostCells = 20'000;

std::string_view WithoutBrackets(std::string_view line) {
  std::string_view text = TrimSpaces(line);
  if (!text.starts_with('(') && !text.starts_with('[')) return line;
  if (text.ends_with(',')) text.remove_suffix(1);
  return text.ends_with(text[0] == '(' ? ')' : ']')
             ? text.substr(1, text.size() - 2)
             : line;
}

// Appends to the last cell, which is within quotes if `continued`.
Quotes AppendCells(std::string_view line, char delimiter, bool continued,
                   Cells* cells) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  bool quoted = continued;
  for (size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    std::string& cell = cells->back();
    if (quoted) {
      const bool doubled = line.substr(i).starts_with("\"\"");
      quoted = c != '"' || doubled;
      if (quoted) cell += c;
      if (doubled) ++i;
    } else if ((delimiter == ' ' ? is_blank(c) : c == delimiter) &&
               cells->size() < kMostCells) {
      if (delimiter != ' ' || !cell.empty()) cells->emplace_back();
      continued = false;
    } else if (continued && !is_blank(c)) {
      return Quotes::kStray;
    } else if (cell.empty() && c == '"') {
      quoted = true;
    } else if (!cell.empty() || !is_blank(c)) {
      cell += c;
    }
  }
  return quoted ? Quotes::kOpen : Quotes::kClosed;
}

}  // namespace

std::string_view TrimSpaces(std::string_view text) {
  if (!text.empty() && absl::ascii_isgraph(text.front()) &&
      absl::ascii_isgraph(text.back())) {
    return text;
  }
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

size_t LeadingSpaceBytes(std::string_view text) {
  for (const std::string_view space : kSpaces) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

Quotes SplitCells(std::string_view line, char delimiter, Cells* cells) {
  cells->clear();
  cells->emplace_back();
  return AppendCells(WithoutBrackets(line), delimiter, false, cells);
}

Quotes ContinueCells(std::string_view line, char delimiter, Cells* cells) {
  cells->back() += '\n';
  return AppendCells(line, delimiter, true, cells);
}

size_t UsedWidth(const Cells& cells) {
  size_t width = cells.size();
  while (width > 0 && TrimSpaces(cells[width - 1]).empty()) --width;
  return width;
}

}  // namespace primeap::input
