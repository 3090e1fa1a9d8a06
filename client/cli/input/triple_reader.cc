#include "client/cli/input/triple_reader.h"

#include <deque>
#include <optional>
#include <string>
#include <utility>

#include "client/cli/input/assignments.h"
#include "client/cli/input/item_list.h"
#include "client/cli/input/number_cell.h"
#include "client/cli/input/openssl_groups.h"
#include "client/cli/input/prose.h"
#include "client/cli/input/table.h"

namespace primeap::input {
namespace {

// The lines above the data are kept until its form is known. More would allow a
// longer preface, and take longer to refuse a file of another kind.
constexpr size_t kMostTitleLines = 100;
// Enough of a line to see past its indentation.
constexpr size_t kPeekedBytes = 256;

using KeptLines = std::deque<ContentLines::Kept>;

absl::Status PassOverTitles(const KeptLines& titles, const TableLayout* table,
                            RowBuilder& builder) {
  for (const auto& [number, text] : titles) {
    absl::Status status = CheckTitle({number, text}, table, builder.options());
    if (!status.ok()) return status;
    builder.remarks().PassOver(number);
  }
  return absl::OkStatus();
}

absl::Status NoTriple(const Remarks& remarks) {
  return absl::InvalidArgumentError(
      remarks.failures() > 0
          ? "the file holds no triple: every result is a FAIL"
          : "the file holds no triple: expected a table with the columns p, q "
            "and omega, JSON, the text that primeap prints, or PEM or DER");
}

}  // namespace

// The first line that can only be of one form decides. A title may well say
// "p = 65537", so assignments decide only once they make up a triple.
absl::Status TripleReader::FindForm() {
  if (StartsDer(source_.Ahead(kPeekedBytes))) {
    form_ = std::make_unique<DerForm>(source_, builder_);
    return absl::OkStatus();
  }
  const ReadOptions& options = builder_.options();
  Remarks& remarks = builder_.remarks();
  KeptLines kept;
  size_t kept_bytes = 0;
  RoleCounts assigned;
  while (kept.size() <= kMostTitleLines && kept_bytes <= kMaxRowBytes) {
    if (StartsItemList(source_.Ahead(kPeekedBytes).substr(0, kPeekedBytes))) {
      form_ = std::make_unique<ItemListForm>(source_, builder_);
      break;
    }
    Line line;
    if (!source_.NextLine(&line)) break;
    const std::string_view text = TrimSpaces(line.text);
    if (text.empty()) continue;
    if (std::optional<TableLayout> table = StartOfTable(line, options)) {
      form_ = std::make_unique<TableForm>(source_, builder_, *table, line);
      return PassOverTitles(kept, &*table, builder_);
    }
    if (IsComment(text)) {
      remarks.PassOver(line.number);
      continue;
    }
    kept.push_back({line.number, std::string(line.text)});
    kept_bytes += line.text.size();
    if (IsPemBoundary(text)) {
      form_ = std::make_unique<PemForm>(
          ContentLines(source_, remarks, std::move(kept), "PEM"), builder_);
      return absl::OkStatus();
    }
    for (const auto& [column, value] : AssignmentsOf(text)) {
      if (assigned[column] == 0 && LooksNumeric(value, true)) {
        assigned.Add(column);
      }
    }
    if (!assigned.FindFault()) {
      form_ = std::make_unique<AssignmentsForm>(
          ContentLines(source_, remarks, std::move(kept), "\"name = value\""),
          builder_);
      return absl::OkStatus();
    }
  }
  return PassOverTitles(kept, nullptr, builder_);
}

absl::StatusOr<bool> TripleReader::ReadRow(TripleRow* row) {
  if (!form_) {
    if (absl::Status found = FindForm(); !found.ok()) return found;
  }
  absl::StatusOr<bool> more = form_ ? form_->Next(row) : false;
  if (!more.ok() || *more || found_triple_) return more;
  return NoTriple(builder_.remarks());
}

absl::StatusOr<bool> TripleReader::Next(TripleRow* row) {
  if (!error_.ok()) return error_;
  const absl::StatusOr<bool> more = ReadRow(row);
  // A form takes a failed source for one that has ended.
  error_ = source_.status().ok() ? more.status() : source_.status();
  if (!error_.ok()) return error_;
  found_triple_ |= *more;
  return *more;
}

}  // namespace primeap::input
