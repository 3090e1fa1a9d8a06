// Reads a whole file from memory, for the tests of the reader.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TESTING_READING_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TESTING_READING_H_

#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/input/triple_reader.h"

namespace primeap::input {

struct Reading {
  std::vector<TripleRow> rows;
  std::string error;
  Remarks remarks;
};

inline Reading ReadFile(const std::string& file,
                        const ReadOptions& options = {}) {
  std::istringstream input(file);
  TripleReader reader(input, options);
  Reading reading;
  TripleRow row;
  absl::StatusOr<bool> more;
  while ((more = reader.Next(&row)).ok() && *more) reading.rows.push_back(row);
  reading.error = absl::StrCat(more.status().message());
  reading.remarks = reader.remarks();
  return reading;
}

// "p q omega; " for each row, with "order " before one of any order, and then
// any error.
inline std::string ReadAll(const std::string& file,
                           const ReadOptions& options = {}) {
  const Reading reading = ReadFile(file, options);
  std::string text;
  for (const TripleRow& row : reading.rows) {
    absl::StrAppend(&text, row.any_order ? "order " : "", row.p, " ", row.q,
                    " ", row.omega, "; ");
  }
  return text + reading.error;
}

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TESTING_READING_H_
