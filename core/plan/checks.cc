#include "core/plan/checks.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/numbers/bits.h"
#include "core/numbers/refusals.h"
#include "core/primality/rounds.h"
#include "core/progression/progression.h"
#include "core/proof/certificate.h"
#include "core/roots/canonical_roots.h"

namespace primeap {
namespace {

// A suggested q has so many bits more than the stride, so that FAIL is rare.
constexpr int64_t kAmpleBits = 20;

// How far from an empty range, in bits, to look for the nearest with a prime.
constexpr int64_t kMostBitsAway = 16;

const char* FieldOfQ(const Parameters& in) {
  return in.q_bits            ? "q_bits"
         : in.q_max           ? "q_max"
         : in.q_exponent      ? "q_exponent"
         : in.two_adicity > 0 ? "two_adicity"
         : in.q_modulus       ? "q_modulus"
                              : "order";
}

std::string NameOfStride(const Parameters& in, const Ranges& ranges) {
  if (in.order)
    return BitsOf(*in.order) <= 64 ? DecimalText(*in.order) : "the order";
  return ranges.t == 1 ? "2p" : absl::StrCat("2^", ranges.t, " p");
}

// Most who give `two_adicity` want a root of order 2^t, and no p at all.
std::vector<Remedy> OrderInPlaceOfP(const Parameters& in) {
  if (in.two_adicity <= 1 || in.p) return {};
  return {Remedy("order", absl::StrCat("2^", in.two_adicity))
              .Without("two_adicity")};
}

MaybeViolation CheckProofSizes(const Parameters& in, const Ranges& ranges,
                               const FixedOrder& fixed,
                               const PlanLimits& limits) {
  const int64_t p_bits = fixed.primes.empty() ? OddBitsUpTo(ranges.p_max)
                                              : BitsOf(fixed.primes.back());
  const int64_t q_bits = OddBitsUpTo(ranges.q_max);
  std::optional<Refusal> refusal =
      CheckPrimalityLimit(in.primality, q_bits,
                          RootIsAlwaysProof(ranges) ? p_bits : q_bits, limits);
  if (!refusal && in.certificate) {
    refusal = CheckCertificateLimit(CertifiedRangeOf(in, ranges), limits);
  }
  if (!refusal) return std::nullopt;
  return ToViolation(*refusal);
}

}  // namespace

MaybeViolation CheckRoomForQ(const Parameters& in, const Ranges& ranges) {
  if (ranges.q_class) {
    if (LeastCandidate(ranges) <= ranges.q_max) return std::nullopt;
    return RefuseEmptyRange(in, ranges);
  }
  if (BitsOf(ranges.p_min) + ranges.t < BitsOf(ranges.q_max))
    return std::nullopt;
  const Integer least = LeastStride(ranges) + 1;
  if (least <= ranges.q_max) return std::nullopt;
  if (in.order) return RefuseEmptyRange(in, ranges);
  const int64_t needed = BitsOf(least);
  const int64_t room = OddBitsUpTo(ranges.q_max) - ranges.t;
  Violation violation = {
      FieldOfQ(in),
      absl::StrCat("q is 1 modulo ", NameOfStride(in, ranges), ", so it must ",
                   needed <= 64
                       ? "be at least " + DecimalText(least) + ", which has "
                       : "have at least ",
                   needed, " bits"),
      OrderInPlaceOfP(in)};
  const bool p_is_free = !in.rule && !in.lambda_bound && !in.p_bits && !in.p;
  if (p_is_free && (in.q_bits || in.q_max) && room >= kAmpleBits + 2) {
    violation.remedies.emplace_back("p_bits",
                                    std::max(room / 2, room - kAmpleBits));
  }
  violation.remedies.emplace_back("q_bits", needed + kAmpleBits);
  violation.remedies.emplace_back("q_bits", needed);
  if (room >= 2) {
    violation.remedies.emplace_back("p_bits", std::max<int64_t>(room / 2, 2));
  } else if (ranges.t > 1) {
    violation.remedies.emplace_back("two_adicity", 1);
  }
  return violation;
}

Violation RefuseEmptyRange(const Parameters& in, const Ranges& ranges) {
  Violation violation = {
      FieldOfQ(in),
      absl::StrCat("this range holds no ", in.safe ? "safe " : "",
                   "prime that is ",
                   ranges.q_class ? DescribeProgression(*ranges.q_class)
                                  : "1 modulo " + NameOfStride(in, ranges)),
      {}};
  const int64_t least = ranges.q_class ? BitsOf(ranges.q_class->modulus)
                                       : BitsOf(LeastStride(ranges) + 1);
  const int64_t asked = std::max(BitsOf(ranges.q_max), least);
  violation.remedies.emplace_back("q_bits", asked);
  for (int64_t away = 1; away <= kMostBitsAway; ++away) {
    violation.remedies.emplace_back("q_bits", asked + away);
    if (asked - away >= least)
      violation.remedies.emplace_back("q_bits", asked - away);
  }
  violation.remedies.emplace_back("q_bits", least + kAmpleBits);
  violation.remedies.push_back(
      ranges.q_class
          ? Remedy("q_bits", 62).Without("q_residue").Without("q_modulus")
          : Remedy("q_bits", 62).With(in.order ? "order" : "p_bits", "2"));
  return violation;
}

MaybeViolation CheckSizes(const Parameters& in, const Ranges& ranges,
                          const FixedOrder& fixed, const PlanLimits& limits) {
  const int64_t q_bits = OddBitsUpTo(ranges.q_max);
  const int64_t most = limits.lift.bits / q_bits;
  if (in.lift_power > most) {
    return Violation{"lift_power",
                     absl::StrCat("must be at most ", most, " for q of ",
                                  q_bits, " bits, as the lift has at most ",
                                  DescribeLimit(limits.lift)),
                     {{"lift_power", most}}};
  }
  if (in.root != Root::kRandom && (in.p || in.order)) {
    const CanonicalRoots roots(in.root, ranges.p_min, fixed.primes);
    if (const auto refusal = roots.CheckRange(LeastCandidate(ranges))) {
      return ToViolation(*refusal);
    }
  }
  if (in.primality == Primality::kProbable && !in.certificate) {
    return std::nullopt;
  }
  return CheckProofSizes(in, ranges, fixed, limits);
}

Violation RefuseTarget(const std::string& name, const std::string& event,
                       const Real& chance, std::vector<Remedy> remedies) {
  const double bound = RoundUp(chance).at_most;
  if (bound < 0.5) {
    remedies.emplace_back(name, absl::StrCat("2^", std::ilogb(bound) + 1));
  }
  remedies.emplace_back(name, "");
  return {name,
          absl::StrFormat("is missed: at these sizes, the bound on the chance "
                          "that %s is %.3g",
                          event, bound),
          std::move(remedies)};
}

MaybeViolation CheckTargets(const Analysis& analysis) {
  const Parameters& parameters = analysis.parameters();
  const Ranges& ranges = analysis.ranges();
  if (!analysis.MeetsMu()) {
    // Each bit of q about halves the bound.
    const int64_t missing = std::ilogb(RoundUp(analysis.q_divides()).at_most) -
                            std::ilogb(*parameters.mu);
    return RefuseTarget("mu", "q divides K", analysis.q_divides(),
                        {{"q_bits", BitsOf(ranges.q_max) + missing + 3},
                         {"rule", "practical"}});
  }
  if (!analysis.MeetsNu()) {
    return RefuseTarget("nu", "p divides D", analysis.p_divides(),
                        {{"rule", "practical"}});
  }
  return std::nullopt;
}

MaybeViolation CheckFailure(const Parameters& in, const Ranges& ranges,
                            const Bound& failure) {
  if (failure.at_most <= std::max(in.epsilon, kLeastBound)) return std::nullopt;
  Violation violation = {
      FieldOfQ(in),
      absl::StrFormat("the range of q has few candidates, so the chance that "
                      "an index FAILs is %s %.2g, which is above `epsilon`",
                      failure.basis == Basis::kHeuristic ? "about" : "up to",
                      failure.at_most),
      OrderInPlaceOfP(in)};
  const int64_t q_bits = OddBitsUpTo(ranges.q_max);
  // Such a p leaves just one candidate, 2p + 1.
  if (in.p_bits && *in.p_bits + 1 == in.q_bits && ranges.t == 1) {
    violation.reason += "; for q = 2p + 1, `safe` finds p and q together";
    violation.remedies.emplace_back("safe", "true");
  }
  const int64_t room = q_bits - ranges.t - kAmpleBits;
  if (DrawsP(in) && room >= 2) violation.remedies.emplace_back("p_bits", room);
  violation.remedies.emplace_back(
      "q_bits", std::max(q_bits + (in.q_min ? 0 : 4),
                         BitsOf(GreatestModulus(ranges)) + kAmpleBits));
  return violation;
}

}  // namespace primeap
