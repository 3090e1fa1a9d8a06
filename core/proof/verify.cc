#include "primeap/verify.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/plan/objection.h"
#include "core/proof/exact.h"
#include "core/proof/worst_case.h"

namespace primeap {
namespace {

// The defect that needs no primality test, if there is one.
absl::StatusOr<std::optional<Defect>> FindRootDefect(
    const Triple& triple, const Checkpoint& checkpoint) {
  const auto& [p, q, omega] = triple;
  if (q % p != 1) return Defect::kPDoesNotDivide;
  if (omega < 1 || omega >= q) return Defect::kOmegaOutOfRange;
  PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                           PowerMod(omega, p, q, checkpoint));
  if (omega == 1 || power != 1) return Defect::kWrongOrder;
  return std::nullopt;
}

// Whether a root of prime order p proves q prime. It does not for p = 2, where
// 8 has order 2 modulo 9, nor for an even q: 9 has order 3 modulo 28.
bool RootWouldProve(const Integer& p, const Integer& q) {
  return p > 2 && bit_test(q, 0) && q < (2 * p + 1) * (2 * p + 1);
}

}  // namespace

std::string_view DescribeDefect(Defect defect) {
  switch (defect) {
    case Defect::kPNotPrime:
      return "p is not prime";
    case Defect::kQNotPrime:
      return "q is composite";
    case Defect::kPDoesNotDivide:
      return "p does not divide q - 1";
    case Defect::kOmegaOutOfRange:
      return "omega is not between 1 and q";
    case Defect::kWrongOrder:
      return "omega does not have order p";
  }
  return "unknown defect";
}

Verifier::Verifier(Primality primality, uint32_t rounds, PlanLimits limits)
    : primality_(primality), rounds_(rounds), limits_(std::move(limits)) {}

absl::StatusOr<Verifier> Verifier::Create(const VerifyOptions& options,
                                          const PlanLimits& limits) {
  // The planner has the rule for this field, and the words for it.
  const absl::StatusOr<Plan> plan = Plan::Create(
      {.q_bits = 3, .composite_probability = options.composite_probability});
  if (!plan.ok()) return plan.status();
  // To be wrongly accepted, a composite must pass its own rounds, whatever the
  // other number does. So each gets the least r with 4^-r <= the target.
  const int rounds = (1 - std::ilogb(options.composite_probability)) / 2;
  PlanLimits capped = limits;
  if (capped.q.bits > kMaxQBits) capped.q = {kMaxQBits};
  return Verifier(options.primality, rounds, std::move(capped));
}

absl::Status Verifier::CheckSizes(const Triple& triple) const {
  const auto& [p, q, omega] = triple;
  for (const auto& [name, number] :
       {std::pair("p", &p), std::pair("q", &q), std::pair("omega", &omega)}) {
    if (BitsOf(*number) > limits_.q.bits) {
      return absl::InvalidArgumentError(
          absl::StrCat(name, ": has ", BitsOf(*number),
                       " bits, over the limit of ", DescribeLimit(limits_.q)));
    }
  }
  const int64_t bits = std::max(BitsOf(p), BitsOf(q));
  if (primality_ == Primality::kAks && bits > kMaxAksBits) {
    return absl::InvalidArgumentError(absl::StrCat(
        "primality: aks is too slow for over ", kMaxAksBits,
        " bits, and this triple has ", bits, "; try primality = proven"));
  }
  if (primality_ == Primality::kProven && bits > 64) {
    const int64_t proved = RootWouldProve(p, q) ? BitsOf(p) : bits;
    if (proved > 64 && proved > limits_.aprcl.bits) {
      return absl::InvalidArgumentError(absl::StrCat(
          "primality: proven needs APR-CL at ", proved,
          " bits for this triple, and its limit is ",
          DescribeLimit(limits_.aprcl), "; try primality = probable"));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Verdict> Verifier::Verify(const Triple& triple,
                                         const Checkpoint& checkpoint) const {
  if (absl::Status sizes = CheckSizes(triple); !sizes.ok()) return sizes;
  const Integer& p = triple.p;
  const Integer& q = triple.q;
  const auto p_evidence = EstablishPrime(p, primality_, rounds_, checkpoint);
  if (!p_evidence.ok()) return p_evidence.status();
  if (!p_evidence->has_value()) return Verdict{Defect::kPNotPrime};

  PRIMEAP_ASSIGN_OR_RETURN(const std::optional<Defect> defect,
                           FindRootDefect(triple, checkpoint));
  if (defect) {
    PRIMEAP_ASSIGN_OR_RETURN(const bool prime, PassesBailliePsw(q, checkpoint));
    return Verdict{q < 2 || prime ? *defect : Defect::kQNotPrime};
  }

  Verdict verdict = {.defect = std::nullopt,
                     .p_evidence = **p_evidence,
                     .q_evidence = Evidence::kPocklington};
  if (primality_ == Primality::kAks || !RootWouldProve(p, q)) {
    const auto q_evidence = EstablishPrime(q, primality_, rounds_, checkpoint);
    if (!q_evidence.ok()) return q_evidence.status();
    if (!q_evidence->has_value()) return Verdict{Defect::kQNotPrime};
    verdict.q_evidence = **q_evidence;
  }
  if (verdict.p_evidence == Evidence::kMillerRabin ||
      verdict.q_evidence == Evidence::kMillerRabin) {
    verdict.composite.at_most = std::ldexp(1, -2 * static_cast<int>(rounds_));
  }
  return verdict;
}

}  // namespace primeap
