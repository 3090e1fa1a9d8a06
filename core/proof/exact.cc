#include "core/proof/exact.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"

// FLINT comes last, and its macros go again after it.
#include "deploy/compat/flint.h"
#undef ulong
#undef slong

namespace primeap {
namespace {

// FLINT keeps primes and integers for each thread. This frees them when the
// thread ends.
void FreeFlintCacheAtThreadExit() {
  struct Cache {
    ~Cache() { flint_cleanup(); }
  };
  thread_local const Cache cache;
}

// The least r, prime to n, modulo which n has an order above `order`.
uint64_t AksModulus(uint64_t n, uint64_t order) {
  for (uint64_t r = order + 2;; ++r) {
    if (std::gcd(n, r) != 1) continue;
    uint64_t k = 1;
    for (uint64_t x = n % r; x != 1 && k <= order; x = x * (n % r) % r) ++k;
    if (k > order) return r;
  }
}

// Whether (X + a)^n = X^n + a modulo n and X^r - 1, for 0 < a < r < n.
bool AksCongruenceHolds(uint64_t n, int64_t r, uint64_t a) {
  nmod_t mod;
  nmod_init(&mod, n);
  std::vector<mp_limb_t> power(r);
  std::vector<mp_limb_t> square(2 * r);
  power[0] = 1;
  for (int bit = static_cast<int>(std::bit_width(n)) - 1; bit >= 0; --bit) {
    int64_t length = r;
    while (length > 1 && power[length - 1] == 0) --length;
    std::fill(square.begin(), square.end(), 0);
    _nmod_poly_mul(square.data(), power.data(), length, power.data(), length,
                   mod);
    _nmod_vec_add(power.data(), square.data(), &square[r], r, mod);
    if ((n >> bit & 1) != 0) {
      std::rotate_copy(power.begin(), power.end() - 1, power.end(),
                       square.begin());
      _nmod_vec_scalar_addmul_nmod(square.data(), power.data(), r, a, mod);
      std::copy_n(square.begin(), r, power.begin());
    }
  }
  std::vector<mp_limb_t> expected(r);
  expected[0] = a;
  expected[n % r] = 1;
  return power == expected;
}

}  // namespace

bool IsPrimeWord(uint64_t n) {
  FreeFlintCacheAtThreadExit();
  return n_is_prime(n) != 0;
}

bool IsPrimeByAprcl(const Integer& n) {
  if (BitsOf(n) <= 64) return IsPrimeWord(n.convert_to<uint64_t>());
  FreeFlintCacheAtThreadExit();
  fmpz_t number;
  fmpz_init(number);
  fmpz_set_mpz(number, n.backend().data());
  // The first test only spares composites the cost of the second.
  const bool prime =
      fmpz_is_probabprime(number) != 0 && aprcl_is_prime(number) != 0;
  fmpz_clear(number);
  return prime;
}

// The step numbers are those of "PRIMES is in P", Annals of Mathematics 160.
absl::StatusOr<bool> IsPrimeByAks(const Integer& n,
                                  const Checkpoint& checkpoint) {
  if (BitsOf(n) > kMaxAksBits) {
    return absl::InvalidArgumentError(
        absl::StrCat("AKS takes at most ", kMaxAksBits, " bits"));
  }
  // Step 1.
  if (n < 2 || mpz_perfect_power_p(n.backend().data()) != 0) return false;
  FreeFlintCacheAtThreadExit();
  const auto word = n.convert_to<uint64_t>();
  // Step 2. The proof holds with any upper bound on log2 n.
  const uint64_t log_n = BitsOf(n);
  const uint64_t r = AksModulus(word, log_n * log_n);
  // Step 3.
  for (uint64_t a = 2; a <= r && a < word; ++a) {
    if (word % a == 0) return false;
  }
  // Step 4.
  if (word <= r) return true;
  // Step 5.
  const uint64_t last = n_sqrt(n_euler_phi(r) * log_n * log_n);
  for (uint64_t a = 1; a <= last; ++a) {
    if (!MayContinue(checkpoint)) return absl::CancelledError("cancelled");
    if (!AksCongruenceHolds(word, static_cast<int64_t>(r), a)) return false;
  }
  // Step 6.
  return true;
}

}  // namespace primeap
