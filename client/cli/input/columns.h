// Meaning: which column, key or label holds which part of a row. Every form of
// file fills a Record, and a RowBuilder makes a row of it.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_COLUMNS_H_
#define PRIMEAP_CLIENT_CLI_INPUT_COLUMNS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "client/cli/input/remarks.h"
#include "client/cli/input/triple_row.h"

namespace primeap {

enum Column : uint8_t {
  kColumnP,
  kColumnQ,
  kColumnOmega,
  kColumnOrder,  // In place of p, where it need not be prime.
  kColumnG,      // In place of omega, in DSA's letters: p and q are swapped.
  kColumnTwoAdicRoot,
  kColumnGenerator,
  kColumnLiftedOmega,
  kColumnCertificate,
};
inline constexpr std::array<std::string_view, 9> kColumnNames = {
    "p",          "q",
    "omega",      "order",
    "g",          "two_adic_root",
    "generator",  "lifted_omega",
    "certificate"};

// Whether a heading, key or label is `lower_case`, in any letter case.
bool IsNamed(std::string_view name, std::string_view lower_case);

std::optional<Column> ColumnNamed(std::string_view name);

// How many times a header or a row names each column.
class ColumnCounts {
 public:
  void Add(Column column) { ++counts_[column]; }
  int operator[](Column column) const { return counts_[column]; }

  // Whether p, q or omega is named. The other names are common words.
  bool MentionsTriple() const;
  bool InDsaLetters() const;

  // The columns that hold our p, q and omega.
  std::array<Column, 3> OfTriple() const;
  // The first of those that is not named exactly once.
  std::optional<Column> FindFault() const;

 private:
  std::array<int, kColumnNames.size()> counts_ = {};
};

// The text of one row, by column.
struct Record {
  void Set(Column column, std::string_view text) {
    counts.Add(column);
    texts[column] = text;
  }

  ColumnCounts counts;
  std::array<std::string_view, kColumnNames.size()> texts;
};

struct ReadOptions {
  bool hex = false;        // Numbers are hexadecimal, with or without 0x.
  bool any_order = false;  // No p need be prime.
};

class RowBuilder {
 public:
  explicit RowBuilder(const ReadOptions& options) : options_(options) {}

  // Sets `*row`. A triple that cannot be read is an error, which names the
  // line; an extra that cannot be read is left out, with a warning.
  absl::Status Build(uint64_t line, const Record& record, TripleRow* row);

  const ReadOptions& options() const { return options_; }
  Remarks& remarks() { return remarks_; }

 private:
  absl::Status ReadTriple(const Record& record, TripleRow* row) const;
  absl::Status ReadExtra(const Record& record, Column column,
                         std::string* extra) const;

  ReadOptions options_;
  Remarks remarks_;
};

}  // namespace primeap

#endif  // PRIMEAP_CLIENT_CLI_INPUT_COLUMNS_H_
