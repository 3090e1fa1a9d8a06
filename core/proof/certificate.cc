#include "core/proof/certificate.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/proof/worst_case.h"

namespace primeap {
namespace {

// The least a with a^(q-1) = 1 and gcd(a^((q-1)/factor) - 1, q) = 1; nothing if
// q shows itself composite first.
std::optional<uint64_t> FindWitness(const Integer& q, const Integer& factor) {
  const Integer exponent = (q - 1) / factor;
  // For a prime q this stops at the least non-residue; for any other, at its
  // least factor or, in practice, at once.
  for (uint64_t a = 2;; ++a) {
    if (factor == 2 && mpz_ui_kronecker(a, q.backend().data()) == 1) continue;
    const Integer root = powm(Integer(a), exponent, q);
    if (root == 1) continue;
    if (powm(root, factor, q) != 1 || gcd(root - 1, q) != 1) return {};
    return a;
  }
}

// The conditions on size of Brillhart, Lehmer and Selfridge's theorem 5, where
// q - 1 = F R and F holds all of its factors 2 and p.
bool MeetsTheorem5(const Integer& p, const Integer& q) {
  Integer rest = (q - 1) >> lsb(Integer(q - 1));
  mpz_remove(rest.backend().data(), rest.backend().data(), p.backend().data());
  const Integer f = (q - 1) / rest;
  const Integer s = rest / (2 * f);
  const Integer r = rest % (2 * f);
  const Integer discriminant = r * r - 8 * s;
  return q < (f + 1) * (2 * f * f + (r - 1) * f + 1) &&
         (s == 0 || mpz_perfect_square_p(discriminant.backend().data()) == 0);
}

}  // namespace

Integer GreatestCertifiable(const Integer& p_min, uint32_t t) {
  // F >= 2^t p and r >= 1, so theorem 5 reaches past 2 (2^t p)^3. A verifier
  // tests numbers below 2^64 by itself.
  return std::max<Integer>(2 * pow(Integer(p_min << t), 3), Integer(1) << 64);
}

absl::StatusOr<std::string> MakeCertificate(const Integer& p,
                                            const Integer& q) {
  const auto refusal = [] {
    return absl::InvalidArgumentError(
        "certificate: needs primes p < 2^64 and q, with q = 1 modulo 2p and q "
        "below about 16 p^3");
  };
  if (p < 3 || BitsOf(p) > 64 || (q - 1) % (2 * p) != 0 ||
      !PassesBailliePsw(p) || !PassesBailliePsw(q)) {
    return refusal();
  }
  const std::string n = q.str();
  const std::string head = absl::StrCat(
      "[MPU - Primality Certificate]\nVersion 1.0\n\nProof for:\nN ", n,
      "\n\n");
  if (BitsOf(q) <= 64) return absl::StrCat(head, "Type Small\nN ", n, "\n");
  if (!MeetsTheorem5(p, q)) return refusal();
  const std::optional<uint64_t> for_two = FindWitness(q, 2);
  const std::optional<uint64_t> for_p = FindWitness(q, p);
  if (!for_two || !for_p) return refusal();
  // Q[0] is always 2, and is not written.
  return absl::StrCat(head, "Type BLS5\nN ", n, "\nQ[1] ", p.str(), "\nA[0] ",
                      *for_two, "\nA[1] ", *for_p, "\n----\n");
}

}  // namespace primeap
