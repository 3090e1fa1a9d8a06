#include "core/progression/progression.h"

#include <numbers>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/refusals.h"
#include "core/numbers/small_primes.h"

namespace primeap {
namespace {

std::string Quote(const Integer& n) {
  return ShortText(n).value_or(
      absl::StrCat("a number of ", BitsOf(n), " bits"));
}

// The numbers that are in both, by Chinese remaindering; nothing if none is.
std::optional<Progression> Intersect(const Progression& a,
                                     const Progression& b) {
  const Integer common = gcd(a.modulus, b.modulus);
  const Integer gap = b.residue - a.residue;
  if (gap % common != 0) return std::nullopt;
  const Integer more = b.modulus / common;
  if (more == 1) return a;
  const Integer steps =
      Mod(gap / common * InverseMod(a.modulus / common, more), more);
  return Progression{a.residue + steps * a.modulus, a.modulus * more};
}

Refusal Clash(std::string reason) {
  return {
      "q_residue", std::move(reason), {{"q_residue", ""}, {"q_modulus", ""}}};
}

}  // namespace

Integer FirstTermFrom(const Progression& progression, const Integer& low) {
  return low + Mod(progression.residue - low, progression.modulus);
}

Integer LastTermUpTo(const Progression& progression, const Integer& high) {
  return high - Mod(high - progression.residue, progression.modulus);
}

Integer CountTerms(const Progression& progression, const Integer& low,
                   const Integer& high) {
  const Integer span = high - FirstTermFrom(progression, low);
  return span < 0 ? Integer(0) : Integer(span / progression.modulus + 1);
}

std::string DescribeProgression(const Progression& progression) {
  return Quote(progression.residue) + " modulo " + Quote(progression.modulus);
}

std::optional<Refusal> ChooseProgression(const Integer& stride,
                                         const Conditions& conditions,
                                         const Integer& q_min,
                                         Progression* progression) {
  const auto& [residue, modulus, safe] = conditions;
  // Above 7, neither q nor (q - 1) / 2 is a multiple of 2 or of 3.
  *progression = !safe       ? OneModulo(stride)
                 : q_min > 7 ? Progression{11, 12}
                             : OneModulo(2);
  if (!residue && !modulus) return std::nullopt;
  if (!modulus) {
    return Refusal{"q_residue", "needs `q_modulus`", {{"q_residue", ""}}};
  }
  if (!residue) {
    return Refusal{"q_modulus", "needs `q_residue`", {{"q_residue", 1}}};
  }
  if (*modulus < 1 || BitsOf(*modulus) > kMaxQBits) {
    Refusal refusal =
        Clash(absl::StrCat("must be at least 1 and below 2^", kMaxQBits));
    refusal.field = "q_modulus";
    return refusal;
  }

  const Progression asked = {Mod(*residue, *modulus), *modulus};
  if (const Integer factor = gcd(asked.residue, asked.modulus); factor > 1) {
    return Clash(absl::StrCat("every q that is ", DescribeProgression(asked),
                              " is a multiple of ", Quote(factor),
                              ", so at most one is prime"));
  }
  const std::optional<Progression> both = Intersect(*progression, asked);
  if (!both) {
    return Clash(absl::StrCat("no q is both ", DescribeProgression(asked),
                              " and ", DescribeProgression(*progression),
                              ", as ",
                              safe ? "every `safe` prime of this range is"
                                   : "the order of its root needs"));
  }
  *progression = *both;
  if (!safe) return std::nullopt;
  const Integer factor = gcd(both->residue / 2, both->modulus / 2);
  if (factor == 1) return std::nullopt;
  return Clash(absl::StrCat("for every odd q that is ",
                            DescribeProgression(asked),
                            ", (q - 1) / 2 is a multiple of ", Quote(factor),
                            ", so at most one is `safe`"));
}

Integer LeastCandidate(const Ranges& ranges) {
  const Integer least =
      std::max<Integer>(ranges.q_min, LeastStride(ranges) + 1);
  return ranges.q_class ? FirstTermFrom(*ranges.q_class, least) : least;
}

// The primes of the modulus divide no term, which leaves more of them prime.
// For safe primes, 1.32 is Hardy and Littlewood's constant.
double TermsPerPrime(const Integer& modulus, const Integer& q, bool safe) {
  const double ln_q = std::numbers::ln2 * static_cast<double>(BitsOf(q));
  double terms = safe ? ln_q * ln_q / 1.32 : ln_q;
  for (const uint32_t l : SmallPrimesBelow(64)) {
    if (mpz_divisible_ui_p(Mpz(modulus), safe && l == 2 ? 4 : l) == 0) continue;
    terms -= (safe && l > 2 ? 2 : 1) * terms / l;
  }
  return std::max(terms, 1.0);
}

Terms OddTerms(const Progression& progression, const Integer& low,
               const Integer& high, bool safe, bool from_top) {
  Progression odd = progression;
  if (bit_test(odd.modulus, 0)) {
    if (!bit_test(odd.residue, 0)) odd.residue += odd.modulus;
    odd.modulus *= 2;
  }
  const int least = safe ? 5 : 3;
  Integer first = FirstTermFrom(odd, low < least ? Integer(least) : low);
  if (first > high) return {1, std::move(odd.modulus), 0};
  // A list with no upper end has a very long `high`, not worth dividing.
  const bool is_endless =
      !from_top && BitsOf(high) > BitsOf(first) + BitsOf(odd.modulus) + 64;
  const uint64_t count =
      is_endless
          ? kMaxTerms
          : std::min<Integer>((high - first) / odd.modulus + 1, kMaxTerms)
                .convert_to<uint64_t>();
  if (from_top) first = LastTermUpTo(odd, high) - (count - 1) * odd.modulus;
  return {std::move(first), std::move(odd.modulus), count};
}

}  // namespace primeap
