// Splitting: how a row of a table falls into cells.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_
#define PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace primeap::input {

using Cells = std::vector<std::string>;

// In the order in which to try them. Commas and spaces come last, since they
// also occur within numbers. A space stands for any run of blanks.
inline constexpr std::string_view kDelimiters = "\t;|, ";

// Without the spaces around it, no-break and zero-width ones included.
std::string_view TrimSpaces(std::string_view text);

// The size of the one such space that `text` starts with, or 0.
size_t LeadingSpaceBytes(std::string_view text);

enum class Quotes {
  kClosed,
  kOpen,   // The last cell goes on in the next line.
  kStray,  // A cell of several lines has text after its closing quote, so the
           // quote that opened it was a slip, and may have swallowed rows.
};

// Sets `*cells` to those of a line, with RFC 4180's quotes taken off, as are
// the brackets of a tuple: (11, 23, 2) or [11, 23, 2].
Quotes SplitCells(std::string_view line, char delimiter, Cells* cells);

// Adds the next line of a row whose quotes are open.
Quotes ContinueCells(std::string_view line, char delimiter, Cells* cells);

// The number of cells, less the empty ones at the end.
size_t UsedWidth(const Cells& cells);

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_
