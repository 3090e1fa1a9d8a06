#include "client/cli/output/guarantees.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap::cli {
namespace {

unsigned BitLength(const Integer& n) { return n == 0 ? 0 : msb(n) + 1; }

// "2^138 + 1" is easier to take in than its 42 digits.
std::string Compact(const Integer& n) {
  const unsigned bits = BitLength(n);
  if (bits <= 16) return n.str();
  for (const unsigned power : {bits - 1, bits}) {
    const Integer offset = n - (Integer(1) << power);
    if (offset == 0) return absl::StrCat("2^", power);
    if (abs(offset) == 1) {
      return absl::StrCat("2^", power, offset > 0 ? " + 1" : " - 1");
    }
  }
  return n.str();
}

std::string Range(const std::string& least_text, const std::string& most_text) {
  const Integer least = ParseInteger(least_text, kMaxQBits + 1).value_or(0);
  const Integer most = ParseInteger(most_text, kMaxQBits + 1).value_or(0);
  if (least == most) return absl::StrCat("is ", Compact(most), ", fixed");
  if (least == 0) return absl::StrCat("is at most ", Compact(most));
  return absl::StrCat("is from ", Compact(least), " to ", Compact(most), " (",
                      BitLength(least) == BitLength(most) ? "" : "up to ",
                      BitLength(most), " bits)");
}

bool HasFixedP(const v1::Plan& plan) { return plan.p_min() == plan.p_max(); }

std::string BoundLine(const char* event, const v1::Bound& bound) {
  const char* basis = bound.basis() == v1::BASIS_PROVEN
                          ? "proven"
                          : "heuristic: an estimate, not a proof";
  const std::string size =
      bound.at_most() == 0 ? "0" : "at most " + PowerOfTwo(bound.at_most());
  return absl::StrFormat("  %-34s %-18s %s\n", event, size, basis);
}

const char* EvidenceInWords(v1::Evidence evidence) {
  switch (evidence) {
    case v1::EVIDENCE_DETERMINISTIC:
      return "proved by a deterministic test";
    case v1::EVIDENCE_POCKLINGTON:
      return "proved from p and omega (Pocklington)";
    case v1::EVIDENCE_MILLER_RABIN:
      return "probable, by Miller-Rabin";
    case v1::EVIDENCE_ROOT_WITNESS:
      return "probable, with omega as its witness";
    case v1::EVIDENCE_APRCL:
      return "proved by APR-CL";
    case v1::EVIDENCE_AKS:
      return "proved by AKS";
    default:
      return "by a test that this client does not know";
  }
}

}  // namespace

std::string PowerOfTwo(double chance) {
  if (chance <= 0) return "0";
  const double exponent = std::ceil(10 * std::log2l(chance)) / 10;
  return exponent >= 0 ? "1" : absl::StrFormat("2^%g", exponent);
}

std::string DescribeEvidence(v1::Evidence p, v1::Evidence q) {
  return absl::StrCat("  p is prime: ", EvidenceInWords(p),
                      "\n  q is prime: ", EvidenceInWords(q), "\n");
}

std::string DescribeRanges(const v1::Plan& plan) {
  return absl::StrCat(
      "p ", Range(plan.p_min(), plan.p_max()), "\nq ",
      Range(plan.q_min(), plan.q_max()), "\nAn attempt draws at most ",
      HasFixedP(plan) ? "" : absl::StrCat(plan.budget().p(), " p, "),
      plan.budget().q(), " q and ", plan.budget().omega(),
      " omega, for epsilon = ", PowerOfTwo(plan.epsilon()), ". An index has ",
      plan.max_attempts(),
      plan.max_attempts() == 1 ? " attempt.\n" : " attempts.\n");
}

std::string DescribeGuarantees(const v1::Plan& plan) {
  std::string text = absl::StrCat(
      "Guarantees, for each index:\n",
      BoundLine("chance of a FAIL", plan.failure()),
      BoundLine("chance that p or q is composite", plan.composite()),
      HasFixedP(plan) ? ""
                      : BoundLine("distance of p from uniform", plan.p_bias()),
      BoundLine("chance that two indexes share q", plan.same_q()));
  if (plan.has_q_divides()) {
    text += BoundLine("chance that q divides K", plan.q_divides());
  }
  if (plan.has_p_divides()) {
    text += BoundLine("chance that p divides D", plan.p_divides());
  }
  if (plan.theorem1_applies()) {
    text += plan.theorem2_applies() ? "The paper's Theorems 1 and 2 apply.\n"
                                    : "The paper's Theorem 1 applies.\n";
  } else if (plan.theorem2_applies()) {
    text += "The paper's Theorem 2 applies.\n";
  }
  return text;
}

}  // namespace primeap::cli
