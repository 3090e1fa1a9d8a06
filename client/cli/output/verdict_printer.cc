#include "client/cli/output/verdict_printer.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "client/cli/output/guarantees.h"

namespace primeap::cli {
namespace {

std::string Certainty(double composite) {
  if (composite == 0) return "Primality is proved.\n";
  return absl::StrCat("A composite p or q would pass with a chance of at most ",
                      PowerOfTwo(composite), ".\n");
}

}  // namespace

void VerdictPrinter::Print(uint64_t line, const v1::Triple& triple,
                           const v1::Verdict& verdict) {
  ++total_;
  invalid_ += verdict.valid() ? 0 : 1;
  const double bound = verdict.composite().at_most();
  worst_bound_ = std::max(worst_bound_, bound);
  if (format_ == Format::kText) {
    PrintText(line, verdict);
  } else if (format_ == Format::kCsv) {
    if (total_ == 1) *out_ += "line,p,q,omega,valid,reason,composite\n";
    absl::StrAppend(out_, std::max<uint64_t>(line, 1), ",", triple.p(), ",",
                    triple.q(), ",", triple.omega(),
                    verdict.valid() ? ",true," : ",false,",
                    CsvField(verdict.reason()), ",",
                    verdict.valid() ? ExactDecimal(bound) : "", "\n");
  } else {
    std::string& json = json_by_bytes_[verdict.SerializeAsString()];
    if (json.empty()) json = ToJson(verdict) + "\n";
    *out_ += json;
  }
}

void VerdictPrinter::PrintText(uint64_t line, const v1::Verdict& verdict) {
  if (!verdict.valid()) {
    if (line != 0) absl::StrAppend(out_, "line ", line, ": ");
    absl::StrAppend(out_, "invalid: ", verdict.reason(), "\n");
  } else if (line == 0) {
    absl::StrAppend(
        out_, "valid: p divides q - 1, and omega has order p modulo q\n",
        DescribeEvidence(verdict.p_evidence(), verdict.q_evidence()),
        Certainty(verdict.composite().at_most()));
  }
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
