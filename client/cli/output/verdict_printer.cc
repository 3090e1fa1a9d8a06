#include "client/cli/output/verdict_printer.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/output/guarantees.h"
#include "client/cpp/verify_batch.h"
#include "primeap/integer.h"

namespace primeap::cli {
namespace {

// In the verdicts of a file, a longer order is given by its formula alone.
constexpr size_t kMostShownDigits = 80;

bool IsProof(v1::Evidence evidence) {
  return evidence != v1::EVIDENCE_MILLER_RABIN &&
         evidence != v1::EVIDENCE_ROOT_WITNESS;
}

const std::string& OrderOf(const v1::Claim& claim) {
  return claim.has_order() ? claim.order() : claim.p();
}

// Whether omega is the g of a Diffie-Hellman group, whose order we find.
bool HasG(const v1::Claim& claim) {
  return claim.has_omega() && !claim.has_p() && !claim.has_order();
}

// All that a claim states, but for the extras of a triple. `order` is what to
// call the order, and `order_of_g` may be empty.
std::string Statement(const v1::Claim& claim, const std::string& order,
                      const std::string& order_of_g) {
  const bool is_triple = client::IsTriple(claim);
  std::vector<std::string> parts;
  if (claim.safe()) parts.emplace_back("q is a safe prime");
  if (!claim.safe() && !is_triple) parts.emplace_back("q is prime");
  if (claim.has_p() && !is_triple) parts.emplace_back("p is prime");
  if (claim.has_p() || claim.has_order()) {
    parts.push_back(order + " divides q - 1");
  }
  if (is_triple) {
    parts.push_back("omega has order " + order + " modulo q");
  } else {
    if (HasG(claim)) {
      parts.push_back(order_of_g.empty() ? "1 < g < q - 1"
                                         : "g has order " + order_of_g);
    }
    if (claim.has_generator())
      parts.emplace_back("the generator is a primitive root");
    if (claim.has_two_adic_root()) parts.emplace_back("two_adic_root is right");
    if (claim.has_certificate()) parts.emplace_back("the certificate proves q");
  }
  if (parts.size() > 1) parts.back().insert(0, "and ");
  return absl::StrJoin(parts, ", ");
}

// "22, which is q - 1".
std::string OrderOfG(uint64_t line, const v1::Claim& claim,
                     const v1::Verdict& verdict) {
  if (!HasG(claim) || !verdict.has_omega_order()) return "";
  const std::string& order = verdict.omega_order();
  const std::string& q = verdict.has_q() ? verdict.q() : claim.q();
  const char* formula =
      Integer(Integer(q) - 1).str() == order ? "q - 1" : "(q - 1)/2";
  if (line != 0 && order.size() > kMostShownDigits) return formula;
  return absl::StrCat(order, ", which is ", formula);
}

std::string GroundsOf(const v1::Claim& claim, const v1::Verdict& verdict) {
  if (claim.has_p()) {
    return DescribeEvidence(verdict.p_evidence(), verdict.q_evidence());
  }
  if (!claim.safe() || claim.has_order()) {
    return DescribeEvidence(verdict.q_evidence());
  }
  return "  With p for (q - 1)/2, and 4 as the omega of order p:\n" +
         DescribeEvidence(verdict.p_evidence(), verdict.q_evidence());
}

// The command that takes a triple in the way that would make it valid.
std::string CommandFor(v1::Hint hint, uint64_t line, const v1::Claim& triple) {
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

// A generator is checked by the prime factors of q - 1, which may be only
// probable even where p and q are proved.
void VerdictPrinter::Doubts::Add(const v1::Verdict& verdict) {
  const bool are_proved =
      IsProof(verdict.p_evidence()) && IsProof(verdict.q_evidence());
  double& worst = are_proved ? generator : primality;
  worst = std::max(worst, verdict.composite().at_most());
  concerns_p |= verdict.p_evidence() != v1::EVIDENCE_UNSPECIFIED;
}

std::string VerdictPrinter::Doubts::InWords() const {
  std::string text =
      primality == 0 ? "Primality is proved.\n"
                     : absl::StrCat("A composite ", concerns_p ? "p or q" : "q",
                                    " would pass with a chance of at most ",
                                    PowerOfTwo(primality), ".\n");
  if (generator == 0) return text;
  return absl::StrCat(text,
                      "A wrong generator would pass with a chance of at most ",
                      PowerOfTwo(generator),
                      ", as a factor of q - 1 is only a probable prime.\n");
}

void VerdictPrinter::Print(uint64_t line, const v1::Claim& claim,
                           const v1::Verdict& verdict) {
  ++total_;
  invalid_ += verdict.valid() ? 0 : 1;
  if (verdict.valid()) doubts_.Add(verdict);
  std::optional<v1::Verdict> advised;
  if (verdict.has_hint()) {
    advised = verdict;
    *advised->mutable_reason() += CommandFor(verdict.hint(), line, claim);
  } else if (!verdict.valid() && verdict.has_omega_order() && !HasG(claim)) {
    advised = verdict;
    *advised->mutable_reason() += "; its order is " + verdict.omega_order();
  }
  const v1::Verdict& shown = advised ? *advised : verdict;
  switch (format_) {
    case Format::kText:
      return PrintText(line, claim, shown);
    case Format::kCsv:
      return PrintCsv(line, claim, shown);
    case Format::kJsonl:
      return PrintJson(shown);
  }
}

void VerdictPrinter::PrintText(uint64_t line, const v1::Claim& claim,
                               const v1::Verdict& verdict) {
  if (client::IsTriple(claim) && !claim.safe()) {
    ++triples_;
  } else if (line != 0) {
    statements_.insert(Statement(claim, claim.has_p() ? "p" : "the order", ""));
  }
  const bool has_news = certificates_ || HasG(claim) || verdict.has_q();
  if (line != 0 && verdict.valid() && !has_news) return;
  if (line != 0) absl::StrAppend(out_, "line ", line, ": ");
  if (!verdict.valid()) {
    absl::StrAppend(out_, "invalid: ", verdict.reason(), "\n");
    return;
  }
  absl::StrAppend(out_, "valid: ",
                  Statement(claim, claim.has_order() ? claim.order() : "p",
                            OrderOfG(line, claim, verdict)),
                  verdict.has_q() ? ", which is " : "", verdict.q(), "\n");
  if (line == 0 || certificates_) *out_ += GroundsOf(claim, verdict);
  if (line == 0) *out_ += doubts_.InWords();
  if (certificates_) {
    absl::StrAppend(out_, "\n", verdict.certificate(), line == 0 ? "" : "\n");
  }
}

void VerdictPrinter::PrintCsv(uint64_t line, const v1::Claim& claim,
                              const v1::Verdict& verdict) {
  if (total_ == 1) {
    absl::StrAppend(out_, "line,p,q,omega,valid,reason,composite",
                    certificates_ ? ",certificate\n" : "\n");
  }
  absl::StrAppend(
      out_, std::max<uint64_t>(line, 1), ",", OrderOf(claim), ",",
      verdict.has_q() ? verdict.q() : claim.q(), ",", claim.omega(),
      verdict.valid() ? ",true," : ",false,", CsvField(verdict.reason()), ",",
      verdict.valid() ? ExactDecimal(verdict.composite().at_most()) : "",
      certificates_ ? "," + CsvField(verdict.certificate()) : "", "\n");
  // The columns have no place for this.
  if (verdict.valid() && HasG(claim)) {
    console_.Note(absl::StrCat("line ", std::max<uint64_t>(line, 1),
                               ": g has order ",
                               OrderOfG(line, claim, verdict)));
  }
}

void VerdictPrinter::PrintJson(const v1::Verdict& verdict) {
  // Those with a certificate or a command in them never come again.
  constexpr size_t kMostKinds = 64;
  if (json_by_bytes_.size() == kMostKinds) json_by_bytes_.clear();
  std::string& json = json_by_bytes_[verdict.SerializeAsString()];
  if (json.empty()) json = ToJson(verdict) + "\n";
  *out_ += json;
}

void VerdictPrinter::PrintSummary(const std::vector<std::string>& notes) {
  if (format_ != Format::kText) {
    for (const std::string& note : notes) console_.Note(note);
    return;
  }
  absl::StrAppend(out_, total_, triples_ == total_ ? " triple" : " claim",
                  total_ == 1 ? ": " : "s: ", total_ - invalid_, " valid",
                  invalid_ == 0 ? "" : absl::StrCat(", ", invalid_, " invalid"),
                  "\n");
  if (invalid_ != total_) {
    absl::StrAppend(
        out_, invalid_ == 0 ? "" : "Of the valid ones: ", doubts_.InWords());
  }
  const bool is_mixed = statements_.size() > 1 || triples_ != 0;
  for (const std::string& statement : statements_) {
    absl::StrAppend(
        out_, is_mixed ? "Some rows were checked only for this: " : "Checked: ",
        statement, ".\n");
  }
  for (const std::string& note : notes) absl::StrAppend(out_, note, "\n");
}

}  // namespace primeap::cli
