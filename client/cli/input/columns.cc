#include "client/cli/input/columns.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/number_cell.h"
#include "client/cli/input/text_source.h"

namespace primeap::input {
namespace {

absl::Status MiscountOf(Role column, int count) {
  return absl::InvalidArgumentError(
      absl::StrCat(std::string(kRoleNames[column]),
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
  const auto lower = [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  };
  return name.size() == lower_case.size() &&
         std::ranges::equal(name, lower_case, {}, lower);
}

std::optional<Role> RoleNamed(std::string_view name) {
  name = Unwrapped(name);
  if (name.starts_with('#')) name = TrimSpaces(name.substr(1));
  // Flattening our JSON Lines gives this prefix.
  constexpr std::string_view kPrefix = "triple.";
  if (IsNamed(name.substr(0, kPrefix.size()), kPrefix)) {
    name.remove_prefix(kPrefix.size());
  }
  for (size_t i = 0; i < kRoleNames.size(); ++i) {
    if (IsNamed(name, kRoleNames[i])) return static_cast<Role>(i);
  }
  if (name == "\u03C9" || name == "\u03A9") return kRoleOmega;
  // Protobuf's JSON mapping has these names by default.
  if (IsNamed(name, "twoadicroot")) return kRoleTwoAdicRoot;
  if (IsNamed(name, "liftedomega")) return kRoleLiftedOmega;
  return std::nullopt;
}

bool RoleCounts::MentionsTriple() const {
  return counts_[kRoleP] + counts_[kRoleQ] + counts_[kRoleOmega] > 0;
}

bool RoleCounts::InDsaLetters() const {
  return counts_[kRoleOmega] == 0 && counts_[kRoleG] > 0 && counts_[kRoleP] > 0;
}

std::array<Role, 3> RoleCounts::OfTriple() const {
  if (InDsaLetters()) return {kRoleQ, kRoleP, kRoleG};
  const bool by_order = counts_[kRoleP] == 0 && counts_[kRoleOrder] > 0;
  return {by_order ? kRoleOrder : kRoleP, kRoleQ, kRoleOmega};
}

std::optional<Role> RoleCounts::FindFault() const {
  for (const Role column : OfTriple()) {
    if (counts_[column] != 1) return column;
  }
  return std::nullopt;
}

absl::Status RowBuilder::ReadTriple(const Record& record,
                                    TripleRow* row) const {
  std::array<Role, 3> columns = record.counts.OfTriple();
  if (record.counts[kRoleOrder] == 1 && columns[0] == kRoleP &&
      Unwrapped(record.texts[kRoleP]).empty()) {
    columns[0] = kRoleOrder;
  }
  row->any_order = options_.any_order || columns[0] == kRoleOrder;
  const std::array numbers = {&row->p, &row->q, &row->omega};
  const std::array is_prime = {!row->any_order, true, false};
  for (size_t i = 0; i < columns.size(); ++i) {
    const Role column = columns[i];
    absl::Status status = ReadNumberCell(
        record.texts[column], {kRoleNames[column], options_.hex, is_prime[i]},
        numbers[i]);
    if (!status.ok()) return status;
  }
  const std::optional<Role> fault = record.counts.FindFault();
  return fault ? MiscountOf(*fault, record.counts[*fault]) : absl::OkStatus();
}

absl::Status RowBuilder::ReadExtra(const Record& record, Role column,
                                   std::string* extra) const {
  const std::string_view text = record.texts[column];
  if (record.counts[column] > 1) return MiscountOf(column, 2);
  if (Unwrapped(text).empty()) return absl::OkStatus();
  if (column == kRoleCertificate) return ReadCertificate(text, extra);
  NumberRule rule = {kRoleNames[column], options_.hex};
  if (column == kRoleLiftedOmega) rule.max_bits = PlanLimits().lift.bits;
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
       {std::pair(kRoleTwoAdicRoot, &row->two_adic_root),
        std::pair(kRoleGenerator, &row->generator),
        std::pair(kRoleLiftedOmega, &row->lifted_omega),
        std::pair(kRoleCertificate, &row->certificate)}) {
    extra->clear();
    if (record.counts[column] == 0) continue;
    if (const absl::Status read = ReadExtra(record, column, extra);
        !read.ok()) {
      extra->clear();
      remarks_.Warn(line, absl::StrCat(read.message()));
    }
  }
  return absl::OkStatus();
}

}  // namespace primeap::input
