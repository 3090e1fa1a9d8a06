#include <array>

#include "primeap/fields.h"
#include "primeap/list.h"

namespace primeap {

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
          .help = "The most chance that any one composite is listed (default 2^-64)",
          .example = "2^-64", .rule = "a number in (0, 1)", .section = kEach}),
  };
  // clang-format on
  return kFields;
}

}  // namespace primeap
