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

namespace primeap::input {

// What a column holds.
enum Role : uint8_t {
  kRoleP,
  kRoleQ,
  kRoleOmega,
  kRoleOrder,  // In place of p, where it need not be prime.
  kRoleG,      // In place of omega, in DSA's letters: p and q are swapped.
  kRoleTwoAdicRoot,
  kRoleGenerator,
  kRoleLiftedOmega,
  kRoleCertificate,
};
inline constexpr std::array<std::string_view, 9> kRoleNames = {
    "p",          "q",
    "omega",      "order",
    "g",          "two_adic_root",
    "generator",  "lifted_omega",
    "certificate"};

// Whether a heading, key or label is `lower_case`, in any letter case.
bool IsNamed(std::string_view name, std::string_view lower_case);

std::optional<Role> RoleNamed(std::string_view name);

// How many times a header or a row names each column.
class RoleCounts {
 public:
  void Add(Role column) { ++counts_[column]; }
  int operator[](Role column) const { return counts_[column]; }

  // Whether p, q or omega is named. The other names are common words.
  bool MentionsTriple() const;
  bool InDsaLetters() const;

  // The columns that hold our p, q and omega.
  std::array<Role, 3> OfTriple() const;
  // The first of those that is not named exactly once.
  std::optional<Role> FindFault() const;

 private:
  std::array<int, kRoleNames.size()> counts_ = {};
};

// The text of one row, by column.
struct Record {
  void Set(Role column, std::string_view text) {
    counts.Add(column);
    texts[column] = text;
  }

  RoleCounts counts;
  std::array<std::string_view, kRoleNames.size()> texts;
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
  absl::Status ReadExtra(const Record& record, Role column,
                         std::string* extra) const;

  ReadOptions options_;
  Remarks remarks_;
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_COLUMNS_H_
