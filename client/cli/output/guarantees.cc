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

// The modulus of a combined class may have the bits of two numbers.
Integer PlanNumber(const std::string& text) {
  return ParseInteger(text, 2 * kMaxQBits + 1).value_or(0);
}

std::string Range(const std::string& least_text, const std::string& most_text) {
  const Integer least = PlanNumber(least_text);
  const Integer most = PlanNumber(most_text);
  if (least == most) return absl::StrCat("is ", Compact(most), ", fixed");
  if (least == 0) return absl::StrCat("is at most ", Compact(most));
  return absl::StrCat("is from ", Compact(least), " to ", Compact(most), " (",
                      BitLength(least) == BitLength(most) ? "" : "up to ",
                      BitLength(most), " bits)");
}

// If not, p is fixed, or follows from a safe prime q.
bool DrawsP(const v1::Plan& plan) {
  return plan.p_min() != plan.p_max() && !plan.has_q_modulus();
}

std::string BoundLine(const std::string& event, const v1::Bound& bound) {
  std::string size = "at most " + PowerOfTwo(bound.at_most());
  const char* basis = "proven";
  if (bound.basis() == v1::BASIS_GRH) {
    basis = "proven if GRH holds";
  } else if (bound.basis() != v1::BASIS_PROVEN) {
    size = "about " + PowerOfTwo(bound.at_most());
    basis = "heuristic: an estimate, not a proof";
  }
  if (bound.at_most() == 0) size = "0";
  return absl::StrFormat("  %-34s %-18s %s\n", event, size, basis);
}

const char* WhatIsComposite(const v1::Plan& plan) {
  return plan.has_order() ? "q" : "p or q";
}

// `order` is what the order of omega is called.
std::string EvidenceInWords(v1::Evidence evidence, const std::string& order) {
  switch (evidence) {
    case v1::EVIDENCE_DETERMINISTIC:
      return "proved by a deterministic test";
    case v1::EVIDENCE_POCKLINGTON:
      return "proved from " + order + " and omega (Pocklington)";
    case v1::EVIDENCE_MILLER_RABIN:
      return "probable, by Miller-Rabin";
    case v1::EVIDENCE_ROOT_WITNESS:
      return "probable, with omega as its witness";
    case v1::EVIDENCE_APRCL:
      return "proved by APR-CL";
    case v1::EVIDENCE_AKS:
      return "proved by AKS";
    case v1::EVIDENCE_ECPP:
      return "proved by elliptic curves (ECPP)";
    case v1::EVIDENCE_CUBE_ROOT:
      return "proved from " + order + " and omega (cube-root test)";
    case v1::EVIDENCE_CERTIFICATE:
      return "proved by its certificate";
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

std::string RoughTime(double seconds) {
  if (seconds < 1) return absl::StrFormat("about %.1g s", seconds);
  if (seconds < 120) return absl::StrFormat("about %.0f s", seconds);
  if (seconds < 7200) return absl::StrFormat("about %.0f min", seconds / 60);
  return absl::StrFormat("about %.0f h", seconds / 3600);
}

std::string DescribeEvidence(v1::Evidence p, v1::Evidence q) {
  return absl::StrCat("  p is prime: ", EvidenceInWords(p, "p"),
                      "\n  q is prime: ", EvidenceInWords(q, "p"), "\n");
}

std::string DescribeEvidence(v1::Evidence q) {
  return absl::StrCat("  q is prime: ", EvidenceInWords(q, "the order"), "\n");
}

std::string DescribeComposite(const v1::Bound& bound) {
  if (bound.at_most() == 0) return "";
  return absl::StrCat("A composite would pass with a chance of at most ",
                      PowerOfTwo(bound.at_most()), ".\n");
}

std::string DescribeRoot(v1::Root root, const std::string& order) {
  switch (root) {
    case v1::ROOT_LEAST:
      return "omega is the least number of order " + order + " modulo q.\n";
    case v1::ROOT_GENERATOR:
      return "omega is g^((q - 1) / " + order +
             ") modulo q, where g is the least primitive root.\n";
    case v1::ROOT_FIRST:
      return "omega is z^((q - 1) / " + order +
             ") modulo q, for the least z that gives this order.\n";
    default:
      return "omega is a random one of the numbers of order " + order +
             " modulo q.\n";
  }
}

std::string DescribeRanges(const v1::Plan& plan) {
  std::string text = absl::StrCat(plan.has_order() ? "The order " : "p ",
                                  Range(plan.p_min(), plan.p_max()), "\nq ",
                                  Range(plan.q_min(), plan.q_max()), "\n");
  if (plan.has_q_modulus()) {
    absl::StrAppend(&text, "q is ", Compact(PlanNumber(plan.q_residue())),
                    " modulo ", Compact(PlanNumber(plan.q_modulus())), "\n");
  }
  absl::StrAppend(&text, "An attempt draws at most ",
                  DrawsP(plan) ? absl::StrCat(plan.budget().p(), " p, ") : "",
                  plan.budget().q(), " q and ", plan.budget().omega(),
                  " omega, for epsilon = ", PowerOfTwo(plan.epsilon()),
                  ". An index has ", plan.max_attempts(),
                  plan.max_attempts() == 1 ? " attempt.\n" : " attempts.\n");
  if (plan.cost().seconds() >= 0.1) {
    absl::StrAppend(&text, "An index takes ", RoughTime(plan.cost().seconds()),
                    " on one core, on average.\n");
  }
  return text;
}

std::string DescribeGuarantees(const v1::Plan& plan) {
  std::string text = absl::StrCat(
      "Guarantees, for each index:\n",
      BoundLine("chance of a FAIL", plan.failure()),
      BoundLine(
          absl::StrCat("chance that ", WhatIsComposite(plan), " is composite"),
          plan.composite()),
      DrawsP(plan) ? BoundLine("distance of p from uniform", plan.p_bias())
                   : "",
      BoundLine("chance that two indexes share q", plan.same_q()));
  if (plan.has_q_divides()) {
    text += BoundLine("chance that q divides K", plan.q_divides());
  }
  if (plan.has_q_divides_given_p() && DrawsP(plan)) {
    text +=
        BoundLine("the same, if K may depend on p", plan.q_divides_given_p());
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

std::string DescribeGuarantees(const v1::SetBounds& bounds,
                               const v1::Plan& plan) {
  std::string text = absl::StrCat(
      "Guarantees, for the whole set:\n",
      BoundLine("chance that the search gives up", bounds.failure()),
      BoundLine(absl::StrCat("chance that a ", WhatIsComposite(plan),
                             " is composite"),
                bounds.composite()));
  if (bounds.has_q_divides()) {
    text += BoundLine("chance that some q divides K", bounds.q_divides());
  }
  if (bounds.has_p_divides()) {
    text += BoundLine("chance that some p divides D", bounds.p_divides());
  }
  return text;
}

}  // namespace primeap::cli
