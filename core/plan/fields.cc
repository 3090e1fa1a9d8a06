#include "primeap/fields.h"

#include <algorithm>
#include <array>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

constexpr char kRangeOfP[] = "the range of p";
constexpr char kRangeOfQ[] = "the range of q";
constexpr char kAboutP[] = "The order of omega (one of these)";
constexpr char kAboutQ[] = "The range of q";
constexpr char kAboutBounds[] = "Guarantees";
constexpr char kAboutExtras[] = "The root, and extras";

// A field is easier to read on three lines than on ten.
// clang-format off
constexpr std::array kParameterFields = {
    MakeField<&Parameters::rule>({.name = "rule", .value = "paper|tight|practical",
        .help = "How to size a random prime p from `epsilon`, `mu` and `nu` (default paper)",
        .example = "tight", .oneof = kRangeOfP, .section = kAboutP}),
    MakeField<&Parameters::lambda_bound>({.name = "lambda_bound", .value = "N",
        .help = "p lies between N and 2N", .example = "2^40",
        .rule = "a whole number from 2 to 2^16383 - 1", .flag = "--lambda",
        .oneof = kRangeOfP, .section = kAboutP}),
    MakeField<&Parameters::p_bits>({.name = "p_bits", .value = "N",
        .help = "p has exactly N bits (with only `q_bits` or `q_max`: half of q's)",
        .example = "31", .least = 2, .most = kMaxQBits - 1,
        .oneof = kRangeOfP, .section = kAboutP}),
    MakeField<&Parameters::p>({.name = "p", .value = "PRIME",
        .help = "A fixed p; only q and omega are random", .example = "65537",
        .rule = "an odd prime below 2^16383", .oneof = kRangeOfP, .section = kAboutP}),
    MakeField<&Parameters::order>({.name = "order", .value = "M",
        .help = "Any order in place of p; 1 gives a plain random prime", .example = "2^16",
        .rule = "a whole number from 1 to 2^16383 - 1", .oneof = kRangeOfP, .section = kAboutP}),
    MakeField<&Parameters::safe>({.name = "safe", .value = "",
        .help = "p is (q - 1) / 2, so q is a safe prime; needs `q_bits` or `q_max`",
        .example = "true", .oneof = kRangeOfP, .section = kAboutP}),

    MakeField<&Parameters::q_exponent>({.name = "q_exponent", .value = "E",
        .help = "q is at most lambda^E, or that power of a fixed order (default 6)",
        .example = "6", .least = 2, .most = kMaxQBits, .oneof = kRangeOfQ, .section = kAboutQ}),
    MakeField<&Parameters::q_bits>({.name = "q_bits", .value = "N",
        .help = "Or: q has exactly N bits", .example = "62",
        .least = 2, .most = kMaxQBits, .oneof = kRangeOfQ, .section = kAboutQ}),
    MakeField<&Parameters::q_max>({.name = "q_max", .value = "N",
        .help = "Or: q is at most N", .example = "2^62",
        .rule = "a whole number from 2 to 2^16384 - 1", .oneof = kRangeOfQ, .section = kAboutQ}),
    MakeField<&Parameters::q_min>({.name = "q_min", .value = "N",
        .help = "With `q_max`: q is at least N", .example = "2^60",
        .rule = "a whole number below 2^16384", .section = kAboutQ}),
    MakeField<&Parameters::q_residue>({.name = "q_residue", .value = "A",
        .help = "With `q_modulus`: q is A modulo N; A may be negative", .example = "3",
        .rule = "an integer of at most 16384 bits", .section = kAboutQ, .is_signed = true}),
    MakeField<&Parameters::q_modulus>({.name = "q_modulus", .value = "N",
        .help = "That N; with no `order`, `p` or `safe`, the order is 1", .example = "4",
        .rule = "a whole number from 1 to 2^16384 - 1", .section = kAboutQ}),

    MakeField<&Parameters::epsilon>({.name = "epsilon", .value = "CHANCE",
        .help = "The chance of FAIL to aim for (default 2^-40)", .example = "2^-40",
        .rule = "a number in (0, 1/2]", .section = kAboutBounds}),
    MakeField<&Parameters::max_attempts>({.name = "max_attempts", .value = "N",
        .help = "Attempts before an index is a FAIL (default 1)", .example = "3",
        .least = 1, .most = kMaxAttempts, .section = kAboutBounds}),
    MakeField<&Parameters::k_bits>({.name = "k_bits", .value = "N",
        .help = "Bound the chance that q divides an unknown K of N bits",
        .example = "1000", .least = 1, .section = kAboutBounds}),
    MakeField<&Parameters::mu>({.name = "mu", .value = "CHANCE",
        .help = "The most that this chance may be", .example = "2^-40",
        .rule = "a number in (0, 1)", .section = kAboutBounds}),
    MakeField<&Parameters::d_bits>({.name = "d_bits", .value = "N",
        .help = "Bound the chance that p divides an unknown D of N bits",
        .example = "1000", .least = 1, .section = kAboutBounds}),
    MakeField<&Parameters::nu>({.name = "nu", .value = "CHANCE",
        .help = "The most that this chance may be", .example = "2^-20",
        .rule = "a number in (0, 1)", .section = kAboutBounds}),
    MakeField<&Parameters::primality>({.name = "primality", .value = "probable|proven|aks",
        .help = "How primes are established (default probable)", .example = "proven",
        .section = kAboutBounds}),
    MakeField<&Parameters::composite_probability>({.name = "composite_probability",
        .value = "CHANCE", .help = "The most chance of a composite p or q (default 2^-64)",
        .example = "2^-64", .rule = "a number in (0, 1)", .section = kAboutBounds}),

    MakeField<&Parameters::root>({.name = "root", .value = "random|least|generator|first",
        .help = "A random omega (the default), or one that q determines",
        .example = "least", .section = kAboutExtras}),
    MakeField<&Parameters::two_adicity>({.name = "two_adicity", .value = "T",
        .help = "Make q = 1 mod 2^T p, and add a root of order 2^T", .example = "24",
        .least = 1, .most = kMaxQBits - 2, .section = kAboutExtras}),
    MakeField<&Parameters::lift_power>({.name = "lift_power", .value = "K",
        .help = "Add the lift of omega to the integers modulo q^K", .example = "2",
        .least = 1, .most = UINT32_MAX, .flag = "--lift", .section = kAboutExtras}),
    MakeField<&Parameters::certificate>({.name = "certificate", .value = "",
        .help = "Add a proof of q that others can check", .example = "true",
        .section = kAboutExtras}),
};
// clang-format on

std::string Quoted(std::string_view text) {
  constexpr size_t kShown = 24;
  return absl::StrCat("\"",
                      absl::CHexEscape(std::string(text.substr(0, kShown))),
                      text.size() > kShown ? "...\"" : "\"");
}

}  // namespace

FieldTable<Parameters> ParameterFields() { return kParameterFields; }

namespace fields_internal {

absl::Status Unknown(std::string_view name) {
  return ToStatus({"", "there is no parameter " + Quoted(name)});
}

absl::Status Unreadable(const Field& field, const absl::Status& cause) {
  return ToStatus({field.name, absl::StrCat(cause.message())});
}

absl::StatusOr<int> ParseChoice(std::string_view choices,
                                std::string_view text) {
  const std::string all(choices);
  int position = 0;
  for (const absl::string_view choice : absl::StrSplit(all, '|')) {
    if (absl::EqualsIgnoreCase(choice, {text.data(), text.size()})) {
      return position;
    }
    ++position;
  }
  return absl::InvalidArgumentError(
      absl::StrCat(Quoted(text), " is not one of ",
                   absl::StrReplaceAll(all, {{"|", ", "}})));
}

}  // namespace fields_internal
}  // namespace primeap
