#include "core/list/walk.h"

#include <algorithm>
#include <utility>

namespace primeap {
namespace {

Arm ArmOver(const Integer& order, Integer low, const Integer& high,
            bool descends) {
  const Integer stride = lcm(order, Integer(2));
  low = std::max<Integer>(low, 2);
  if (low > high) return {{1, stride, 0}, descends};
  if (order == 1 && low == 2) low = 1;  // The term 1 stands for 2.
  // The terms are 1 + j stride, for j in [first, end).
  Integer first = (low + stride - 2) / stride;
  const Integer end = (high - 1) / stride + 1;
  const Integer count = std::min<Integer>(end - first, kMaxSteps);
  if (descends) first = end - count;
  return {{1 + first * stride, stride, count.convert_to<uint64_t>()}, descends};
}

}  // namespace

Segment Arm::Steps(uint64_t first, uint64_t count) const {
  if (first >= terms.count) return {};
  count = std::min(count, terms.count - first);
  return {descends ? terms.count - first - count : first, count};
}

std::array<Arm, 2> MakeArms(const Integer& order, const Integer& q_min,
                            const Integer& q_max, const Integer& centre,
                            const std::optional<Integer>& after) {
  Integer lower_start = centre - 1;
  Integer upper_start = centre;
  if (after) {
    const Integer distance = abs(*after - centre);
    lower_start -= distance;
    upper_start += distance + (*after >= centre ? 1 : 0);
  }
  Arm lower = ArmOver(order, q_min, std::min(q_max, lower_start), true);
  Arm upper = ArmOver(order, std::max(q_min, upper_start), q_max, false);
  if (lower.terms.count > 0 && centre - lower.terms.At(lower.terms.count - 1) <=
                                   upper.terms.least - centre) {
    return {std::move(lower), std::move(upper)};
  }
  return {std::move(upper), std::move(lower)};
}

}  // namespace primeap
