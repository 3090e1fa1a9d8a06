// Reads triples from CSV or JSON Lines, as primeap writes them and as people
// and spreadsheets save them again. Memory does not grow with the file.
//
//   TripleReader reader(std::cin);
//   TripleRow row;
//   absl::StatusOr<bool> more;
//   while ((more = reader.Next(&row)).ok() && *more) Use(row);

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_READER_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_READER_H_

#include <cstdint>
#include <istream>
#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace primeap {

struct TripleRow {
  uint64_t line = 0;  // Where the row starts, from 1.
  // Decimal digits, of at most kMaxQBits bits.
  std::string p;
  std::string q;
  std::string omega;
};

class TripleReader {
 public:
  // `input` must outlive the reader. It is read in blocks, and need not seek.
  explicit TripleReader(std::istream& input);
  ~TripleReader();

  // Sets `*row` to the next triple; false at the end. An error is
  // INVALID_ARGUMENT, "line 7: " and the cause, and is final. Input that ends
  // with no triple at all is an error too.
  absl::StatusOr<bool> Next(TripleRow* row);

  // The FAIL results of JSON Lines passed over so far. They hold no triple.
  uint64_t failures_skipped() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace primeap

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_READER_H_
