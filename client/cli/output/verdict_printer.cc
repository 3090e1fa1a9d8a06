#include "client/cli/output/verdict_printer.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_cat.h"
#include "client/cli/output/guarantees.h"

namespace primeap::cli {
namespace {

std::string Certainty(double composite) {
  if (composite == 0) return "Primality is proved.\n";
  return absl::StrCat("A composite p or q would pass with a chance of at most ",
                      PowerOfTwo(composite), ".\n");
}

// The command that takes a triple in the way that would make it valid.
std::string CommandFor(v1::Hint hint, uint64_t line, const v1::Triple& triple) {
  if (hint == v1::HINT_SWAPPED) {
    return absl::StrCat("; try primeap verify ", triple.q(), " ", triple.p(),
                        " ", triple.omega());
  }
  if (hint != v1::HINT_ANY_ORDER) return "";
  return absl::StrCat("; try primeap verify --order ", triple.p(), " ",
                      triple.q(), " ", triple.omega(),
                      line == 0 ? "" : " (for the whole file: --any-order)");
}

}  // namespace

void VerdictPrinter::Print(uint64_t line, const v1::Triple& triple,
                           const v1::Verdict& verdict) {
  ++total_;
  invalid_ += verdict.valid() ? 0 : 1;
  worst_bound_ = std::max(worst_bound_, verdict.composite().at_most());
  std::optional<v1::Verdict> advised;
  if (verdict.has_hint()) {
    advised = verdict;
    *advised->mutable_reason() += CommandFor(verdict.hint(), line, triple);
  }
  const v1::Verdict& shown = advised ? *advised : verdict;
  switch (format_) {
    case Format::kText:
      return PrintText(line, triple, shown);
    case Format::kCsv:
      return PrintCsv(line, triple, shown);
    case Format::kJsonl:
      return PrintJson(shown);
  }
}

void VerdictPrinter::PrintText(uint64_t line, const v1::Triple& triple,
                               const v1::Verdict& verdict) {
  if (line != 0 && verdict.valid() && !certificates_) return;
  if (line != 0) absl::StrAppend(out_, "line ", line, ": ");
  if (!verdict.valid()) {
    absl::StrAppend(out_, "invalid: ", verdict.reason(), "\n");
    return;
  }
  const std::string order = triple.has_order() ? triple.order() : "p";
  absl::StrAppend(out_, "valid: ", order,
                  " divides q - 1, and omega has order ", order, " modulo q\n",
                  triple.has_order() ? DescribeEvidence(verdict.q_evidence())
                                     : DescribeEvidence(verdict.p_evidence(),
                                                        verdict.q_evidence()),
                  line == 0 ? Certainty(verdict.composite().at_most()) : "");
  if (certificates_) {
    absl::StrAppend(out_, "\n", verdict.certificate(), line == 0 ? "" : "\n");
  }
}

void VerdictPrinter::PrintCsv(uint64_t line, const v1::Triple& triple,
                              const v1::Verdict& verdict) {
  if (total_ == 1) {
    absl::StrAppend(out_, "line,p,q,omega,valid,reason,composite",
                    certificates_ ? ",certificate\n" : "\n");
  }
  absl::StrAppend(
      out_, std::max<uint64_t>(line, 1), ",",
      triple.has_order() ? triple.order() : triple.p(), ",", triple.q(), ",",
      triple.omega(), verdict.valid() ? ",true," : ",false,",
      CsvField(verdict.reason()), ",",
      verdict.valid() ? ExactDecimal(verdict.composite().at_most()) : "",
      certificates_ ? "," + CsvField(verdict.certificate()) : "", "\n");
}

void VerdictPrinter::PrintJson(const v1::Verdict& verdict) {
  // Those with a certificate or a command in them never come again.
  constexpr size_t kMostKinds = 64;
  if (json_by_bytes_.size() == kMostKinds) json_by_bytes_.clear();
  std::string& json = json_by_bytes_[verdict.SerializeAsString()];
  if (json.empty()) json = ToJson(verdict) + "\n";
  *out_ += json;
}

void VerdictPrinter::PrintSummary(const std::vector<std::string>& remarks) {
  if (format_ != Format::kText) {
    for (const std::string& remark : remarks) console_.Note(remark);
    return;
  }
  absl::StrAppend(
      out_, total_, total_ == 1 ? " triple: " : " triples: ", total_ - invalid_,
      " valid", invalid_ == 0 ? "" : absl::StrCat(", ", invalid_, " invalid"),
      "\n");
  if (invalid_ != total_) {
    absl::StrAppend(out_, invalid_ == 0 ? "" : "Of the valid ones: ",
                    Certainty(worst_bound_));
  }
  for (const std::string& remark : remarks) absl::StrAppend(out_, remark, "\n");
}

}  // namespace primeap::cli
