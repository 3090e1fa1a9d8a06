#include "client/cli/input/cells.h"

#include <regex.h>

#include <algorithm>
#include <array>
#include <map>
#include <new>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace primeap::input {
namespace {

// A lone 0xA0 is the no-break space of the Windows and Latin code pages.
constexpr std::array<std::string_view, 8> kSpaces = {
    " ", "\t", "\u00A0", "\u202F", "\u2009", "\u200B", "\uFEFF", "\xA0"};

// More than a spreadsheet has columns. The last cell takes what is left, which
// bounds the memory of a row.
constexpr size_t kMostCells = 20'000;
// The cells of a row up to this long reuse the memory of the row before. A
// longer one starts afresh, so that long cells cannot pile up in every column.
constexpr size_t kMostReusingBytes = 2048;

// GP prints "%1 = " before a row. Source code may have a comment after it.
std::string_view WithoutBrackets(std::string_view row) {
  if (row.starts_with('%') && Matches(row, R"(%\d+ = .*)"))
    row.remove_prefix(row.find('=') + 1);
  const size_t comment = row.find(", //");
  if (comment != row.npos && row.find_first_of("\",", comment + 1) == row.npos)
    row = row.substr(0, comment);
  std::string_view text = TrimSpaces(row);
  const size_t kind = std::string_view("([{").find(text.substr(0, 1));
  if (text.empty() || kind == text.npos) return row;
  if (text.ends_with(',') || text.ends_with(';')) text.remove_suffix(1);
  return text.ends_with(")]}"[kind]) ? text.substr(1, text.size() - 2) : row;
}

}  // namespace

bool Matches(std::string_view text, const char* pattern) {
  thread_local auto& compiled = *new std::map<const char*, regex_t>;
  const auto [entry, is_new] = compiled.try_emplace(pattern);
  if (is_new) {
    const std::string whole =
        absl::StrReplaceAll(absl::StrCat("^(", pattern, ")$"),
                            {{"\\d", "[0-9]"}, {"\\D", "[^0-9]"}});
    constexpr int kFlags = REG_EXTENDED | REG_ICASE | REG_NOSUB;
    if (regcomp(&entry->second, whole.c_str(), kFlags)) throw std::bad_alloc();
  }
  return text.find('\0') == text.npos &&
         regexec(&entry->second, std::string(text).c_str(), 0, nullptr, 0) == 0;
}

bool IsAnyOf(std::string_view text,
             std::initializer_list<std::string_view> lower_case) {
  return std::ranges::any_of(lower_case, [text](std::string_view word) {
    return std::ranges::equal(text, word, {}, absl::ascii_tolower);
  });
}

std::string_view TrimSpaces(std::string_view text) {
  for (size_t before = 0; !text.empty() && before != text.size();) {
    if (absl::ascii_isgraph(text[0]) && absl::ascii_isgraph(text.back())) break;
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string_view Unwrapped(std::string_view cell) {
  cell = TrimSpaces(cell);
  if (cell.size() > 3 && cell.starts_with("=\"") && cell.ends_with('"'))
    return cell.substr(2, cell.size() - 3);
  if (!cell.starts_with('\'')) return cell;
  return cell.substr(1, cell.size() - (cell.ends_with('\'') ? 2 : 1));
}

std::string Quoted(std::string_view text) {
  constexpr size_t kMostBytes = 32;
  return "\"" + absl::CHexEscape(std::string(text.substr(0, kMostBytes))) +
         (text.size() > kMostBytes ? "...\"" : "\"");
}

bool SplitCells(std::string_view row, char delimiter, Cells* cells) {
  row = WithoutBrackets(row);
  if (row.size() > kMostReusingBytes) cells->clear();
  const bool spans_lines = row.find('\n') != row.npos;
  bool is_sound = true;
  size_t count = 0;
  for (size_t at = 0; at <= row.size(); ++at) {
    while (at < row.size() &&
           (row[at] == ' ' || (row[at] == '\t' && delimiter != '\t'))) {
      ++at;
    }
    if (count == cells->size()) cells->emplace_back();
    std::string& cell = (*cells)[count++];
    cell.clear();
    // Where one quoted stretch follows another, the cell has a quote.
    for (size_t skip = 1; row.substr(at).starts_with('"'); skip = 0) {
      const size_t close = std::min(row.find('"', at + 1), row.size());
      is_sound &= close != row.size();
      cell += row.substr(at + skip, close - at - skip);
      at = std::min(close + 1, row.size());
    }
    // GP's Mod(2, 23) is one cell.
    size_t end = row.substr(at).starts_with("Mod(") ? row.find(')', at) : at;
    if (count == kMostCells) end = row.size();
    end = delimiter == ' ' ? row.find_first_of(" \t", end)
                           : row.find(delimiter, end);
    const std::string_view rest = row.substr(at, end - at);
    at += rest.size();
    cell += rest;
    // A quote that ends amid a cell was a slip, and may have swallowed rows.
    if (spans_lines && cell.find('\n') != cell.npos)
      is_sound &= TrimSpaces(rest).empty();
  }
  cells->resize(count);
  return is_sound;
}

size_t UsedWidth(const Cells& cells) {
  size_t width = cells.size();
  while (width > 0 && TrimSpaces(cells[width - 1]).empty()) --width;
  return width;
}

}  // namespace primeap::input
