#include "client/cli/input/columns.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/number_cell.h"
#include "client/cli/input/text_source.h"

namespace primeap {
namespace {

absl::Status MiscountOf(Column column, int count) {
  return absl::InvalidArgumentError(
      absl::StrCat(std::string(kColumnNames[column]),
                   count == 0 ? " is missing" : " is given twice"));
}

// Any of a certificate's own phrases will do, so that a damaged one still goes
// to the checker, and fails there.
absl::Status ReadCertificate(std::string_view text, std::string* certificate) {
  constexpr std::array<std::string_view, 3> kPhrases = {"Primality Certificate",
                                                        "Proof for", "\nType "};
  if (std::ranges::none_of(kPhrases, [text](std::string_view phrase) {
        return text.find(phrase) != text.npos;
      })) {
    return absl::InvalidArgumentError(
        "certificate is not in the format of Math::Prime::Util");
  }
  *certificate = text;
  std::ranges::replace_if(
      *certificate, [](char c) { return !absl::ascii_isascii(c); }, '?');
  return absl::OkStatus();
}

}  // namespace

bool IsNamed(std::string_view name, std::string_view lower_case) {
  return std::ranges::equal(name, lower_case, {}, absl::ascii_tolower);
}

std::optional<Column> ColumnNamed(std::string_view name) {
  name = Unwrapped(name);
  if (name.starts_with('#')) name = TrimSpaces(name.substr(1));
  // Flattening our JSON Lines gives this prefix.
  constexpr std::string_view kPrefix = "triple.";
  if (IsNamed(name.substr(0, kPrefix.size()), kPrefix)) {
    name.remove_prefix(kPrefix.size());
  }
  for (size_t i = 0; i < kColumnNames.size(); ++i) {
    if (IsNamed(name, kColumnNames[i])) return static_cast<Column>(i);
  }
  if (name == "\u03C9" || name == "\u03A9") return kColumnOmega;
  // Protobuf's JSON mapping has these names by default.
  if (IsNamed(name, "twoadicroot")) return kColumnTwoAdicRoot;
  if (IsNamed(name, "liftedomega")) return kColumnLiftedOmega;
  return std::nullopt;
}

bool ColumnCounts::MentionsTriple() const {
  return counts_[kColumnP] + counts_[kColumnQ] + counts_[kColumnOmega] > 0;
}

bool ColumnCounts::InDsaLetters() const {
  return counts_[kColumnOmega] == 0 && counts_[kColumnG] > 0 &&
         counts_[kColumnP] > 0;
}

std::array<Column, 3> ColumnCounts::OfTriple() const {
  if (InDsaLetters()) return {kColumnQ, kColumnP, kColumnG};
  const bool by_order = counts_[kColumnP] == 0 && counts_[kColumnOrder] > 0;
  return {by_order ? kColumnOrder : kColumnP, kColumnQ, kColumnOmega};
}

std::optional<Column> ColumnCounts::FindFault() const {
  for (const Column column : OfTriple()) {
    if (counts_[column] != 1) return column;
  }
  return std::nullopt;
}

absl::Status RowBuilder::ReadTriple(const Record& record,
                                    TripleRow* row) const {
  std::array<Column, 3> columns = record.counts.OfTriple();
  if (record.counts[kColumnOrder] == 1 && columns[0] == kColumnP &&
      Unwrapped(record.texts[kColumnP]).empty()) {
    columns[0] = kColumnOrder;
  }
  row->any_order = options_.any_order || columns[0] == kColumnOrder;
  const std::array numbers = {&row->p, &row->q, &row->omega};
  const std::array is_prime = {!row->any_order, true, false};
  for (size_t i = 0; i < columns.size(); ++i) {
    const Column column = columns[i];
    absl::Status status = ReadNumberCell(
        record.texts[column], {kColumnNames[column], options_.hex, is_prime[i]},
        numbers[i]);
    if (!status.ok()) return status;
  }
  const std::optional<Column> fault = record.counts.FindFault();
  return fault ? MiscountOf(*fault, record.counts[*fault]) : absl::OkStatus();
}

absl::Status RowBuilder::ReadExtra(const Record& record, Column column,
                                   std::string* extra) const {
  const std::string_view text = record.texts[column];
  if (record.counts[column] > 1) return MiscountOf(column, 2);
  if (Unwrapped(text).empty()) return absl::OkStatus();
  if (column == kColumnCertificate) return ReadCertificate(text, extra);
  NumberRule rule = {kColumnNames[column], options_.hex};
  if (column == kColumnLiftedOmega) rule.max_bits = PlanLimits().lift.bits;
  return ReadNumberCell(text, rule, extra);
}

absl::Status RowBuilder::Build(uint64_t line, const Record& record,
                               TripleRow* row) {
  row->line = line;
  if (const absl::Status status = ReadTriple(record, row); !status.ok()) {
    return OnLine(line, status);
  }
  if (record.counts.InDsaLetters()) remarks_.NoteDsaLetters();
  for (const auto& [column, extra] :
       {std::pair(kColumnTwoAdicRoot, &row->two_adic_root),
        std::pair(kColumnGenerator, &row->generator),
        std::pair(kColumnLiftedOmega, &row->lifted_omega),
        std::pair(kColumnCertificate, &row->certificate)}) {
    extra->clear();
    if (record.counts[column] == 0) continue;
    if (const absl::Status read = ReadExtra(record, column, extra);
        !read.ok()) {
      extra->clear();
      remarks_.Warn(line, std::string(read.message()));
    }
  }
  return absl::OkStatus();
}

}  // namespace primeap
