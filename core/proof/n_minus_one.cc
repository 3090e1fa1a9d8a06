#include "core/proof/n_minus_one.h"

#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/modular.h"
#include "core/numbers/refusals.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/status_macros.h"

namespace primeap {
namespace {

// Trial division goes this far. It is part of what fixes a certificate's text.
constexpr uint32_t kNMinusOneTrialEnd = 1 << 14;

// The theorem's conditions on size, where n - 1 = F `rest`.
bool MeetsTheorem5(const Integer& n, const Integer& rest) {
  const Integer f = (n - 1) / rest;
  const Integer s = rest / (2 * f);
  const Integer r = rest % (2 * f);
  return n < (f + 1) * (2 * f * f + (r - 1) * f + 1) &&
         (s == 0 || !IsSquare(r * r - 8 * s));
}

// 2, and then primes of n - 1 until they are enough: the known ones from the
// greatest down, and small ones. Empty if they never are.
std::vector<Integer> ChooseFactors(const Integer& n,
                                   std::span<const Integer> known) {
  std::vector<Integer> chosen = {2};
  Integer rest = (n - 1) >> lsb(Integer(n - 1));
  const auto is_enough_with = [&](const Integer& prime) {
    if (mpz_remove(Mpz(rest), Mpz(rest), Mpz(prime)) == 0) return false;
    chosen.push_back(prime);
    return MeetsTheorem5(n, rest);
  };
  // An odd p is named even where the twos alone would do, as it always was.
  for (size_t i = known.size(); i-- > 0;) {
    if (is_enough_with(known[i])) return chosen;
  }
  if (MeetsTheorem5(n, rest)) return chosen;
  for (const uint32_t prime : SmallPrimesBelow(kNMinusOneTrialEnd)) {
    if (mpz_divisible_ui_p(Mpz(rest), prime) != 0 && is_enough_with(prime)) {
      return chosen;
    }
  }
  return {};
}

// The least a for which a^((n - 1) / factor) is not 1.
absl::StatusOr<uint64_t> LeastWitness(const Integer& n, const Integer& factor,
                                      const Checkpoint& checkpoint) {
  for (uint64_t a = 2;; ++a) {
    if (factor == 2) {
      if (Jacobi(a, n) != 1) return a;
      continue;
    }
    PRIMEAP_ASSIGN_OR_RETURN(const Integer root,
                             PowerMod(a, (n - 1) / factor, n, checkpoint));
    if (root != 1) return a;
  }
}

}  // namespace

absl::StatusOr<std::optional<std::string>> NMinusOneBlock(
    const Integer& n, std::span<const Integer> known,
    const Checkpoint& checkpoint) {
  const std::vector<Integer> factors = ChooseFactors(n, known);
  if (factors.empty()) return std::nullopt;
  std::string text = absl::StrCat("\nType BLS5\nN ", DecimalText(n), "\n");
  // Q[0] is always 2, and is not written.
  for (size_t i = 1; i < factors.size(); ++i) {
    absl::StrAppend(&text, "Q[", i, "] ", DecimalText(factors[i]), "\n");
  }
  for (size_t i = 0; i < factors.size(); ++i) {
    PRIMEAP_ASSIGN_OR_RETURN(const uint64_t witness,
                             LeastWitness(n, factors[i], checkpoint));
    absl::StrAppend(&text, "A[", i, "] ", witness, "\n");
  }
  return text + "----\n";
}

}  // namespace primeap
