// The cells of a table: how a row splits, and what a cell means.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_
#define PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "client/cli/input/triple_reader.h"

namespace primeap {

inline constexpr std::array<const char*, 3> kColumnNames = {"p", "q", "omega"};

// Without the spaces around it, no-break and zero-width ones included.
std::string_view TrimSpaces(std::string_view text);

// Appends the cells of one line, with RFC 4180's quotes taken off. A space as
// `delimiter` stands for any run of blanks. Returns whether the line ends
// within quotes; pass that as `quoted` with the next line.
bool SplitCells(std::string_view line, char delimiter, bool quoted,
                std::vector<std::string>* cells);

// The place in kColumnNames of a heading or a key, in any letter case.
std::optional<size_t> ColumnNamed(std::string_view name);

// Whether a cell starts as a number does.
bool LooksNumeric(std::string_view cell);

// Sets p, q or omega of `*row` from a cell. The error names column and cause.
absl::Status ReadNumberCell(std::string_view cell, size_t column,
                            TripleRow* row);

}  // namespace primeap

#endif  // PRIMEAP_CLIENT_CLI_INPUT_CELLS_H_
