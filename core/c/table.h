// The table behind every answer of the C interface.

#ifndef PRIMEAP_CORE_C_TABLE_H_
#define PRIMEAP_CORE_C_TABLE_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/tasks/record.h"
#include "primeap/primeap.h"
#include "primeap/results.h"

namespace primeap::c {

// One column of the buffer of primeap_table_words.
class WordColumn {
 public:
  // Each cell has `width` words, and starts `stride` words after the last.
  WordColumn(size_t first_row, size_t rows, uint64_t* cells, size_t width,
             size_t stride)
      : first_row_(first_row),
        rows_(rows),
        cells_(cells),
        width_(width),
        stride_(stride) {}

  // Sets the cell of each row to number_of(row), which gives Words or one word.
  // Always true, so that FillDirectly can return it.
  template <class NumberOf>
  bool Fill(const NumberOf& number_of) {
    for (size_t i = 0; i < rows_; ++i) Put(i, number_of(first_row_ + i));
    return true;
  }

  // The most words that a number had, without the zeros on top.
  size_t needed_width() const { return needed_width_; }

 private:
  void Put(size_t i, uint64_t number) { Put(i, Words(&number, 1)); }
  void Put(size_t i, Words number) {
    for (size_t word = 0; word < width_; ++word) {
      cells_[i * stride_ + word] = word < number.size() ? number[word] : 0;
    }
    for (size_t word = needed_width_; word < number.size(); ++word) {
      if (number[word] != 0) needed_width_ = word + 1;
    }
  }

  size_t first_row_;
  size_t rows_;
  uint64_t* cells_;
  size_t width_;
  size_t stride_;
  size_t needed_width_ = 1;
};

}  // namespace primeap::c

// By itself, a table whose rows are stored as text. Large answers keep the
// core's own form in a subclass, and make text only when it is asked for.
struct primeap_table {
  virtual ~primeap_table() = default;

  virtual size_t size() const { return records.size(); }
  virtual primeap::Record Row(size_t row) const { return records[row]; }
  // If the table holds the cells `name` as numbers, copies them into `column`
  // and returns true. Else the caller has to parse the text of each Row.
  virtual bool FillDirectly(std::string_view /*name*/,
                            primeap::c::WordColumn& /*column*/) const {
    return false;
  }

  primeap::Record head;
  std::vector<primeap::Record> records;
};

#endif  // PRIMEAP_CORE_C_TABLE_H_
