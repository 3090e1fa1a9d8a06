#include "core/moduli/set_bounds.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/refusals.h"
#include "core/numbers/wide_float.h"
#include "core/plan/analysis.h"
#include "core/plan/checks.h"
#include "core/progression/progression.h"
#include "primeap/distinct.h"

namespace primeap {
namespace {

// The chance that fewer than `wanted` of `indexes` are kept, if each is wasted
// with a chance of at most `waste`, whatever came before. It is Chernoff's
// bound.
Real ShortfallChance(uint64_t wanted, uint64_t indexes, const Real& waste) {
  const Real kept = wanted - 1;
  const Real wasted = indexes - kept;
  if (wasted <= waste * indexes) return 1;
  Real exponent = wasted * log(waste * indexes / wasted);
  if (wanted > 1) exponent += kept * log((1 - waste) * indexes / kept);
  return std::max<Real>(exp(exponent), kLeastBound);
}

// A cap for where no theorem gives a smaller one. Drawing all of n primes takes
// about n ln n indexes, so it is twice the patience of a search for distinct q.
uint64_t GreatestCap(const Plan& plan, uint64_t wanted) {
  const DistinctRule rule = DistinctRuleFor(plan);
  return rule.patience + 2 * rule.patience_per_q * wanted;
}

Bound ForEachIndex(const Bound& bound, uint64_t indexes) {
  return RoundUp(Real(bound.at_most) * indexes, bound.basis);
}

// How many halvings bring `bound` safely below `target`.
int64_t BitsMissing(const Bound& bound, double target) {
  return std::ilogb(bound.at_most) - std::ilogb(target) + 3;
}

}  // namespace

uint64_t MostModuli(const Plan& plan, uint64_t product_bits) {
  const uint64_t least_bits = BitsOf(LeastCandidate(plan.ranges())) - 1;
  return (product_bits + least_bits - 1) / least_bits;
}

SetBounds BoundsOfSet(const Plan& plan, const ModuliParameters& set) {
  const Bounds& one = plan.bounds();
  const uint64_t wanted = MostModuli(plan, set.product_bits);
  const uint64_t least_bits = BitsOf(LeastCandidate(plan.ranges())) - 1;
  uint64_t avoided = 0;  // The most q that divide a number to avoid.
  for (const Integer& number : set.avoid)
    avoided += BitsOf(number) / least_bits;
  const Real waste =
      std::max<Real>(Real(one.failure.at_most) +
                         Real(one.same_q.at_most) * (wanted - 1 + avoided),
                     kLeastBound);

  // The least cap at which giving up is as rare as epsilon.
  uint64_t low = wanted;
  uint64_t cap = GreatestCap(plan, wanted);
  while (low < cap) {
    const uint64_t middle = low + (cap - low) / 2;
    if (ShortfallChance(wanted, middle, waste) <= plan.parameters().epsilon) {
      cap = middle;
    } else {
      low = middle + 1;
    }
  }

  SetBounds bounds;
  bounds.failure =
      RoundUp(ShortfallChance(wanted, cap, waste), one.failure.basis);
  // No theorem covers numbers to avoid that came from this very seed. They are
  // certain to come up, so leave room for them, without taking credit for it.
  cap += avoided;
  bounds.max_indexes = cap;
  bounds.composite = ForEachIndex(one.composite, cap);
  if (one.q_divides) bounds.q_divides = ForEachIndex(*one.q_divides, cap);
  if (one.p_divides) bounds.p_divides = ForEachIndex(*one.p_divides, cap);
  return bounds;
}

MaybeViolation CheckSupply(const Plan& plan, uint64_t product_bits) {
  const Ranges& ranges = plan.ranges();
  const std::optional<uint64_t>& count = plan.fixed_order().q_count;
  const Integer primes =
      count ? Integer(*count)
            : CountCandidates(
                  ranges, ProgressionOfQ(ranges, DrawsP(plan.parameters())));
  // All the primes up to Q have a product below e^(1.02 Q) < 2^(1.5 Q).
  const Integer most_bits = std::min<Integer>(primes * BitsOf(ranges.q_max),
                                              ranges.q_max * 3 / 2 + 1);
  if (product_bits < most_bits) return std::nullopt;
  const int64_t more_bits = std::bit_width(product_bits) + 4;
  return Violation{
      "product_bits",
      absl::StrCat(
          "is more than this range can supply: ",
          count ? absl::StrCat("its ", *count, " primes") : "its primes",
          " have a product below 2^",
          DecimalText(std::max<Integer>(most_bits, 1))),
      {{"q_bits", std::max(BitsOf(ranges.q_max) + 1,
                           BitsOf(GreatestModulus(ranges)) + more_bits)}}};
}

MaybeViolation CheckSetTargets(const Parameters& in, const Ranges& ranges,
                               const SetBounds& bounds) {
  const int64_t q_bits = BitsOf(ranges.q_max);
  if (in.mu && bounds.q_divides->at_most > *in.mu) {
    // The bound about halves with each bit that q has more than p. By default p
    // grows with q and takes half of its bits, so q may need twice the missing
    // bits, or more.
    const int64_t missing = BitsMissing(*bounds.q_divides, *in.mu);
    return RefuseTarget("mu", "some q of the set divides K",
                        bounds.q_divides->at_most,
                        {{"q_bits", q_bits + missing},
                         {"q_bits", q_bits + 2 * missing},
                         {"q_bits", q_bits + 4 * missing + 64}});
  }
  if (in.nu && bounds.p_divides->at_most > *in.nu) {
    const int64_t missing = BitsMissing(*bounds.p_divides, *in.nu);
    const Remedy wider("p_bits", BitsOf(ranges.p_max) + missing);
    return RefuseTarget(
        "nu", "some p of the set divides D", bounds.p_divides->at_most,
        {in.q_bits || in.q_max
             ? Remedy(wider).With("q_bits", absl::StrCat(q_bits + missing))
             : wider});
  }
  return std::nullopt;
}

}  // namespace primeap
