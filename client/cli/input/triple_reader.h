// Reads triples as primeap and other programs write them, and as people and
// spreadsheets save them again. Memory does not grow with the file.
//
//   TripleReader reader(std::cin, {});
//   TripleRow row;
//   absl::StatusOr<bool> more;
//   while ((more = reader.Next(&row)).ok() && *more) Use(row);
//
// A line is passed over only if it cannot be a row (prose.h), and remarks()
// then names it. The work has four layers:
//
//   decoding   text_source
//   splitting  a Form: table (with cells), item_list (with json_object),
//              assignments or openssl_groups
//   meaning    columns
//   numbers    number_cell

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_READER_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_READER_H_

#include <istream>
#include <memory>

#include "absl/status/statusor.h"
#include "client/cli/input/columns.h"
#include "client/cli/input/form.h"
#include "client/cli/input/remarks.h"
#include "client/cli/input/text_source.h"
#include "client/cli/input/triple_row.h"

namespace primeap::input {

class TripleReader {
 public:
  // `input` must outlive the reader. It is read in blocks, and need not seek.
  TripleReader(std::istream& input, const ReadOptions& options)
      : source_(input), builder_(options) {}

  // Sets `*row` to the next triple; false at the end. An error is
  // INVALID_ARGUMENT, "line 7: " and the cause, and is final. Input that ends
  // with no triple at all is an error too.
  absl::StatusOr<bool> Next(TripleRow* row);

  // On what has been read so far.
  const Remarks& remarks() { return builder_.remarks(); }

 private:
  absl::StatusOr<bool> ReadRow(TripleRow* row);
  absl::Status FindForm();

  TextSource source_;
  RowBuilder builder_;
  std::unique_ptr<Form> form_;
  bool found_triple_ = false;
  absl::Status error_;
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_READER_H_
