#include "core/list/range.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/short_text.h"
#include "core/plan/objection.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// The changes that ask for [q_min, q_max], if those are short enough to quote.
std::vector<Change> ChangesToRange(const Integer& q_min, const Integer& q_max) {
  const std::optional<std::string> low = ShortText(q_min);
  const std::optional<std::string> high = ShortText(q_max);
  if (!low || !high) return {};
  return {{"q_min", *low}, {"q_max", *high}};
}

// The rules between fields, and for each on its own.
std::optional<Refusal> CheckListFields(const ListParameters& in) {
  if (in.order < 1) {
    return Refusal{"order", "must be at least 1", {{"order", 1}}};
  }
  if (in.count == 0) {
    return Refusal{"count",
                   "must be at least 1; without it, all primes are listed",
                   {{"count", 1}}};
  }
  if (in.q_bits && (in.q_min || in.q_max)) {
    return Refusal{"q_bits",
                   "excludes `q_min` and `q_max`, which also give the range",
                   {{"q_bits", ""}}};
  }
  if (in.q_bits == 0) {
    return Refusal{"q_bits", "must be at least 1", {{"q_bits", 62}}};
  }
  if (in.q_min && in.q_max && *in.q_min > *in.q_max) {
    return Refusal{"q_min",
                   "is above `q_max`; for a list that goes down, swap them and "
                   "set `descending`",
                   ChangesToRange(*in.q_max, *in.q_min)};
  }
  if (in.near && in.descending) {
    return Refusal{"descending",
                   "excludes `near`, which goes both ways",
                   {{"descending", ""}}};
  }
  if (in.total && (in.count || in.near)) {
    Refusal refusal = {
        "total", "counts a whole range, so it excludes `count` and `near`"};
    if (in.count) refusal.changes.emplace_back("count", "");
    if (in.near) refusal.changes.emplace_back("near", "");
    return refusal;
  }
  if (in.q_bits || in.q_max) return std::nullopt;
  if (in.descending) {
    return Refusal{"descending", "needs `q_max` or `q_bits`, to start from"};
  }
  if (in.total) return Refusal{"total", "needs `q_max` or `q_bits`"};
  if (!in.count) {
    return Refusal{"count",
                   "is needed unless `q_max` or `q_bits` ends the list",
                   {{"count", 10}}};
  }
  return std::nullopt;
}

std::optional<Refusal> CheckListSizes(const ListParameters& in,
                                      const Limit& limit) {
  const auto over = [&](const char* field, int64_t bits) {
    return Refusal{
        field, absl::StrCat("asks for q of ", bits, " bits, over the limit of ",
                            DescribeLimit(limit))};
  };
  if (in.q_bits > limit.bits) {
    Refusal refusal = over("q_bits", *in.q_bits);
    refusal.changes.emplace_back("q_bits", limit.bits);
    return refusal;
  }
  // Where the request has an upper end, the other numbers do no harm.
  const bool is_open = !in.q_bits && !in.q_max;
  for (const auto& [field, number] :
       {std::pair("q_max", &in.q_max), std::pair("q_min", &in.q_min),
        std::pair("near", &in.near)}) {
    if (!*number || **number < 1) continue;
    if ((is_open || number == &in.q_max) &&
        OddBitsUpTo(**number) > limit.bits) {
      return over(field, OddBitsUpTo(**number));
    }
  }
  return std::nullopt;
}

std::optional<Refusal> CheckTotal(const ListParameters& in,
                                  const ListRange& range,
                                  const ListLimits& limits) {
  // A total has no centre inside its range, so one arm is empty.
  const Arm& arm = range.arms[range.arms[0].terms.count > 0 ? 0 : 1];
  if (arm.terms.count <= limits.total_candidates) return std::nullopt;
  const std::string& setting = limits.total_setting;
  Refusal refusal = {
      "total",
      absl::StrCat("the range has more than the limit of ",
                   limits.total_candidates, " candidates",
                   setting.empty() ? "" : absl::StrCat(" (", setting, ")"),
                   "; count it in parts")};
  refusal.changes = ChangesToRange(
      range.q_min,
      range.q_min + limits.total_candidates * arm.terms.stride - 2);
  if (in.q_bits && !refusal.changes.empty()) {
    refusal.changes.emplace_back("q_bits", "");
  }
  return refusal;
}

}  // namespace

absl::StatusOr<ListRange> RangeOfList(const ListParameters& parameters,
                                      const ListLimits& limits) {
  const ListParameters& in = parameters;
  std::optional<Refusal> refusal = CheckListFields(in);
  if (!refusal) refusal = CheckListSizes(in, limits.sizes.q);
  if (refusal) return ToStatus(*refusal);

  ListRange range;
  range.is_open = !in.q_bits && !in.q_max;
  range.q_max = in.q_max.value_or(
      (Integer(1) << in.q_bits.value_or(limits.sizes.q.bits)) - 1);
  range.q_min =
      in.q_bits ? Integer(1) << (*in.q_bits - 1) : in.q_min.value_or(0);
  Integer centre = std::min<Integer>(in.after.value_or(0), 0);
  if (in.descending) centre = std::max(range.q_max, in.after.value_or(0)) + 1;
  if (in.near) centre = *in.near;
  if (range.is_open) {
    // Further down, a prime might be out of turn: one past the limit is nearer.
    range.q_min = std::max<Integer>(range.q_min, 2 * centre - range.q_max - 1);
  }
  range.arms = MakeArms(in.order, range.q_min, range.q_max, centre, in.after);
  if (in.total) refusal = CheckTotal(in, range, limits);
  if (refusal) return ToStatus(*refusal);
  return range;
}

}  // namespace primeap
