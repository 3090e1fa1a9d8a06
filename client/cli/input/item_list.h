// Items in brackets, with no regard to lines: JSON Lines, JSON objects that
// span lines, and lists of objects or of tuples, as JSON, Python or GP print
// them.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_ITEM_LIST_H_
#define PRIMEAP_CLIENT_CLI_INPUT_ITEM_LIST_H_

#include <cstdint>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/form.h"

namespace primeap::input {

// Whether the line at the start of `text` opens an object or a list of items.
bool StartsItemList(std::string_view text);

// Holds one item at a time, so a list may be of any length.
class ItemListForm : public Form {
 public:
  ItemListForm(TextSource& source, RowBuilder& builder)
      : source_(source), builder_(builder) {}

  absl::StatusOr<bool> Next(TripleRow* row) override;

 private:
  std::string_view PeekItem();
  absl::StatusOr<bool> ReadItem(TripleRow* row);
  absl::Status SkipRestOfLine();

  TextSource& source_;
  RowBuilder& builder_;
  uint64_t list_line_ = 0;  // Where the open list starts; 0 outside any.
  Cells cells_;
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_ITEM_LIST_H_
