// A request for a list: its fields, their rules, and the walk that they give.

#include "core/list/range.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/refusals.h"
#include "primeap/fields.h"
#include "primeap/list.h"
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
  if (in.safe && in.order != 1) {
    return Refusal{"order",
                   "does not go with `safe`, where the order is (q - 1) / 2",
                   {{"order", ""}}};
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
  if (arm.terms.count + (range.step_of_two ? 1 : 0) <= limits.total_candidates)
    return std::nullopt;
  const std::string& setting = limits.total_setting;
  Refusal refusal = {
      "total",
      absl::StrCat("the range has more than the limit of ",
                   limits.total_candidates, " candidates",
                   setting.empty() ? "" : absl::StrCat(" (", setting, ")"),
                   "; count it in parts")};
  refusal.changes = ChangesToRange(
      range.q_min, range.q_min + limits.total_candidates * arm.terms.step - 2);
  if (in.q_bits && !refusal.changes.empty()) {
    refusal.changes.emplace_back("q_bits", "");
  }
  return refusal;
}

// Lays the walk out from `centre`. With `after`, the arms hold only what comes
// later than that number.
void SetArms(const ListParameters& in, const Progression& progression,
             const Integer& centre, ListRange& range) {
  Integer lower_start = centre - 1;
  Integer upper_start = centre;
  if (in.after) {
    const Integer distance = abs(*in.after - centre);
    lower_start -= distance;
    upper_start += distance + (*in.after >= centre ? 1 : 0);
  }
  if (lower_start > range.q_max) lower_start = range.q_max;
  if (upper_start < range.q_min) upper_start = range.q_min;
  Arm lower = {OddTerms(progression, range.q_min, lower_start, in.safe, true),
               true};
  Arm upper = {OddTerms(progression, upper_start, range.q_max, in.safe), false};

  if (!in.safe && (HoldsTwo(progression, range.q_min, lower_start) ||
                   HoldsTwo(progression, upper_start, range.q_max))) {
    // It comes after the whole lower arm, and the nearer part of the upper.
    range.two_precedes = 2 * centre - 2;
    const Terms nearer =
        OddTerms(progression, upper_start,
                 std::min<Integer>(range.q_max, range.two_precedes - 1), false);
    range.step_of_two =
        std::max({lower.terms.count, nearer.count, uint64_t{1}}) - 1;
  }
  if (lower.terms.count > 0 && centre - lower.terms.At(lower.terms.count - 1) <=
                                   upper.terms.least - centre) {
    std::swap(lower, upper);
  }
  range.arms = {std::move(upper), std::move(lower)};
}

}  // namespace

Segment Arm::Steps(uint64_t first, uint64_t count) const {
  if (first >= terms.count) return {};
  count = std::min(count, terms.count - first);
  return {descends ? terms.count - first - count : first, count};
}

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
  Progression progression;
  refusal =
      ChooseProgression(in.order, ConditionsOf(in), range.q_min, &progression);
  if (refusal) return ToStatus(*refusal);

  Integer centre = std::min<Integer>(in.after.value_or(0), 0);
  if (in.descending) centre = std::max(range.q_max, in.after.value_or(0)) + 1;
  if (in.near) centre = *in.near;
  if (range.is_open && in.near) {
    // The upper arm ends at the limit on q, though the primes go on. So the
    // lower arm must end at the same distance: a prime beyond that would be
    // listed in the place of a nearer one that is past the limit.
    range.q_min = std::max<Integer>(range.q_min, 2 * centre - range.q_max - 1);
  }
  SetArms(in, progression, centre, range);
  if (in.total) refusal = CheckTotal(in, range, limits);
  if (refusal) return ToStatus(*refusal);
  return range;
}

FieldTable<ListParameters> ListFields() {
  using P = ListParameters;
  constexpr const char* kWhich = "Which primes";
  constexpr const char* kSequence = "The sequence";
  constexpr const char* kEach = "For each prime";
  constexpr const char* kWhole = "a whole number below 2^16384";
  // clang-format off
  static constexpr std::array kFields = {
      MakeField<&P::order>({.name = "order", .value = "M",
          .help = "List the primes that are 1 modulo M (default 1: all primes)", .example = "2^16",
          .rule = "a whole number from 1 to 2^16384 - 1", .section = kWhich}),
      MakeField<&P::safe>({.name = "safe", .value = "",
          .help = "Or: list the safe primes, for which (q - 1) / 2 is prime too",
          .example = "true", .section = kWhich}),
      MakeField<&P::q_residue>({.name = "q_residue", .value = "A",
          .help = "With `q_modulus`: q is also A modulo N; A may be negative", .example = "3",
          .rule = "an integer of at most 16384 bits", .section = kWhich, .is_signed = true}),
      MakeField<&P::q_modulus>({.name = "q_modulus", .value = "N",
          .help = "That N", .example = "4",
          .rule = "a whole number from 1 to 2^16384 - 1", .section = kWhich}),
      MakeField<&P::q_bits>({.name = "q_bits", .value = "N",
          .help = "q has exactly N bits", .example = "62",
          .least = 1, .most = kMaxQBits, .section = kWhich}),
      MakeField<&P::q_min>({.name = "q_min", .value = "N",
          .help = "Or: q is at least N (default 0)", .example = "2^60",
          .rule = kWhole, .section = kWhich}),
      MakeField<&P::q_max>({.name = "q_max", .value = "N",
          .help = "And q is at most N; with `count`, only `descending` needs it",
          .example = "2^62", .rule = kWhole, .section = kWhich}),

      MakeField<&P::descending>({.name = "descending", .value = "",
          .help = "Go down from the top of the range, not up from its bottom",
          .example = "true", .section = kSequence}),
      MakeField<&P::near>({.name = "near", .value = "X",
          .help = "Or: go by distance from X, the lower first in a tie", .example = "2^40",
          .rule = kWhole, .section = kSequence}),
      MakeField<&P::after>({.name = "after", .value = "Q",
          .help = "Resume a list: start with the prime that follows Q", .example = "65537",
          .rule = kWhole, .section = kSequence}),
      MakeField<&P::count>({.name = "count", .value = "N",
          .help = "Stop after N primes (default: all of them)", .example = "10",
          .least = 1, .section = kSequence}),
      MakeField<&P::total>({.name = "total", .value = "",
          .help = "Give only the number of primes", .example = "true", .section = kSequence}),

      MakeField<&P::root>({.name = "root", .value = "least|generator|first",
          .help = "Add a root of order M that q determines", .example = "least",
          .least = 1, .section = kEach}),
      MakeField<&P::certificate>({.name = "certificate", .value = "",
          .help = "Add a proof of q that others can check", .example = "true", .section = kEach}),
      MakeField<&P::primality>({.name = "primality", .value = "probable|proven|aks",
          .help = "How q is established (default probable, a proof below 2^64)",
          .example = "proven", .section = kEach}),
      MakeField<&P::composite_probability>({.name = "composite_probability", .value = "CHANCE",
          .help = "The most chance that a given composite is listed (default 2^-64)",
          .example = "2^-64", .rule = "a number in (0, 1)", .section = kEach}),
  };
  // clang-format on
  return kFields;
}

}  // namespace primeap
