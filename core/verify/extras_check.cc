#include "core/verify/extras_check.h"

#include <cmath>

#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"

namespace primeap {
namespace {

absl::StatusOr<bool> GeneratesAllUnits(const Integer& g, const Integer& q,
                                       std::span<const Integer> primes,
                                       const Checkpoint& checkpoint) {
  for (const Integer& prime : primes) {
    PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                             PowerMod(g, (q - 1) / prime, q, checkpoint));
    if (power == 1) return false;
  }
  return true;
}

Integer LeastPowerAbove(const Integer& x, const Integer& q) {
  long exponent = 0;  // NOLINT(google-runtime-int): GMP's type.
  const double log_q = std::log2(mpz_get_d_2exp(&exponent, Mpz(q))) + exponent;
  // At most x, and within a few factors q of it.
  Integer power = pow(q, static_cast<unsigned>((BitsOf(x) - 1) / log_q));
  while (power <= x) power *= q;
  return power;
}

}  // namespace

absl::StatusOr<bool> IsTwoAdicRoot(const Integer& x, const Integer& q,
                                   const Checkpoint& checkpoint) {
  if (x <= 1 || x >= q) return false;
  PRIMEAP_ASSIGN_OR_RETURN(
      const Integer power,
      PowerMod(x, Integer(1) << lsb(Integer(q - 1)), q, checkpoint));
  return power == 1;
}

absl::StatusOr<bool> IsLiftOfOmega(const Integer& x, const Triple& triple,
                                   const Checkpoint& checkpoint) {
  if (x % triple.q != triple.omega) return false;
  PRIMEAP_ASSIGN_OR_RETURN(
      const Integer power,
      PowerMod(x, triple.p, LeastPowerAbove(x, triple.q), checkpoint));
  return power == 1;
}

absl::StatusOr<bool> IsGeneratorFor(const Integer& g, const Triple& triple,
                                    std::span<const Integer> primes,
                                    const Checkpoint& checkpoint) {
  const auto& [p, q, omega] = triple;
  if (g < 1 || g >= q) return false;
  PRIMEAP_ASSIGN_OR_RETURN(const bool primitive,
                           GeneratesAllUnits(g, q, primes, checkpoint));
  if (!primitive) return false;
  PRIMEAP_ASSIGN_OR_RETURN(const Integer root,
                           PowerMod(g, (q - 1) / p, q, checkpoint));
  if (root == omega) return true;
  for (Integer smaller = 2; smaller < g; ++smaller) {
    PRIMEAP_ASSIGN_OR_RETURN(const bool is_too,
                             GeneratesAllUnits(smaller, q, primes, checkpoint));
    if (is_too) return false;
  }
  return true;
}

}  // namespace primeap
