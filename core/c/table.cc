#include "core/c/table.h"

#include <cstring>
#include <exception>
#include <optional>
#include <string>

#include "absl/strings/ascii.h"
#include "core/c/context.h"

namespace primeap::c {
namespace {

std::optional<Record> RowOf(const primeap_table* table, size_t row) {
  if (table == nullptr) return std::nullopt;
  if (row == PRIMEAP_HEAD) return table->head;
  if (row >= table->size()) return std::nullopt;
  return table->Row(row);
}

// Copies text_of(record), which may be empty for "there is none".
template <class TextOf>
size_t CopyText(const primeap_table* table, size_t row, char* buffer,
                size_t size, const TextOf& text_of) try {
  if (buffer == nullptr) size = 0;
  if (size > 0) *buffer = '\0';
  const std::optional<Record> record = RowOf(table, row);
  const std::optional<std::string> text =
      record ? text_of(*record) : std::nullopt;
  if (!text) return 0;
  if (text->size() < size) std::memcpy(buffer, text->c_str(), text->size() + 1);
  return text->size() + 1;
} catch (const std::exception&) {
  return 0;
}

bool FillFromText(const primeap_table& table, std::string_view name,
                  WordColumn& column) {
  bool all_are_numbers = true;
  Integer number;
  column.Fill([&](size_t row) {
    const Record record = row == PRIMEAP_HEAD ? table.head : table.Row(row);
    const std::string* text = record.Find(name);
    mpz_ptr value = number.backend().data();
    all_are_numbers &=
        text != nullptr &&
        std::all_of(text->begin(), text->end(), absl::ascii_isdigit) &&
        mpz_set_str(value, text->c_str(), 10) == 0;
    return Words(mpz_limbs_read(value), mpz_size(value));
  });
  return all_are_numbers;
}

}  // namespace
}  // namespace primeap::c

size_t primeap_table_rows(const primeap_table* table) {
  return table == nullptr ? 0 : table->size();
}

size_t primeap_table_text(const primeap_table* table, size_t row,
                          const char* name, char* buffer, size_t size) {
  return primeap::c::CopyText(
      table, row, buffer, size, [name](const primeap::Record& record) {
        const std::string* text = name ? record.Find(name) : nullptr;
        return text ? std::optional(*text) : std::nullopt;
      });
}

size_t primeap_table_json(const primeap_table* table, size_t row, char* buffer,
                          size_t size) {
  return primeap::c::CopyText(table, row, buffer, size,
                              [](const primeap::Record& record) {
                                return std::optional(record.Json());
                              });
}

size_t primeap_table_words(const primeap_table* table, size_t first_row,
                           size_t rows, const char* names, size_t width,
                           uint64_t* buffer) try {
  if (table == nullptr || names == nullptr) return 0;
  const bool is_head = first_row == PRIMEAP_HEAD && rows == 1;
  if (!is_head && (rows > table->size() || first_row > table->size() - rows)) {
    return 0;
  }
  if (buffer == nullptr) width = 0;
  const std::vector<std::string_view> split = primeap::c::SplitNames(names);
  size_t needed_width = 1;
  for (size_t i = 0; i < split.size(); ++i) {
    primeap::c::WordColumn column(first_row, rows, buffer + i * width, width,
                                  split.size() * width);
    if ((is_head || !table->FillDirectly(split[i], column)) &&
        !primeap::c::FillFromText(*table, split[i], column)) {
      return 0;
    }
    needed_width = std::max(needed_width, column.needed_width());
  }
  return needed_width;
} catch (const std::exception&) {
  return 0;
}

void primeap_table_free(primeap_table* table) { delete table; }
