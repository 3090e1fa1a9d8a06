// Arithmetic modulo one number, of any size. Whatever takes a checkpoint calls
// it at least every few milliseconds, and fails only with CANCELLED.

#ifndef PRIMEAP_CORE_NUMBERS_MODULAR_H_
#define PRIMEAP_CORE_NUMBERS_MODULAR_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// An Integer as GMP's own functions take it.
inline mpz_ptr Mpz(Integer& x) { return x.backend().data(); }
inline mpz_srcptr Mpz(const Integer& x) { return x.backend().data(); }

// x modulo n > 0, in [0, n) even for a negative x.
inline Integer Mod(Integer x, const Integer& n) {
  mpz_mod(Mpz(x), Mpz(x), Mpz(n));
  return x;
}

// 1 / x modulo n > 1, or 0 if x and n have a common factor.
inline Integer InverseMod(Integer x, const Integer& n) {
  if (mpz_invert(Mpz(x), Mpz(x), Mpz(n)) == 0) x = 0;
  return x;
}

// The Jacobi symbol (a / n), for an odd n > 0.
inline int Jacobi(const Integer& a, const Integer& n) {
  return mpz_jacobi(Mpz(a), Mpz(n));
}

inline bool IsSquare(const Integer& x) {
  return mpz_perfect_square_p(Mpz(x)) != 0;
}

// Euler's phi(n), given the distinct primes of n.
template <class Primes>
Integer Totient(Integer n, const Primes& primes) {
  for (const auto& prime : primes) n -= n / prime;
  return n;
}

// base^exponent modulo n, for exponent >= 0 and n > 0.
absl::StatusOr<Integer> PowerMod(const Integer& base, const Integer& exponent,
                                 const Integer& n,
                                 const Checkpoint& checkpoint);

// The Lucas sequence with parameters a and b is V(0) = 2, V(1) = a and
// V(k + 1) = a V(k) - b V(k - 1). These are residues, for one k.
struct LucasTerms {
  Integer v;        // V(k)
  Integer next;     // V(k + 1)
  Integer b_power;  // b^k
};

// For k >= 0 and n > 0.
absl::StatusOr<LucasTerms> LucasMod(const Integer& a, const Integer& b,
                                    const Integer& k, const Integer& n,
                                    const Checkpoint& checkpoint);

// The digits of a positive exponent for the sliding-window method, from the
// top: square `shift` times, then multiply by base^digit. A digit is odd and
// below 2^width, except that the last is 0 if the exponent is even.
class SlidingWindows {
 public:
  struct Window {
    int64_t shift;
    uint32_t digit;
  };

  // `exponent` must outlive this.
  SlidingWindows(const Integer* exponent, int width);

  bool done() const { return left_ == 0; }
  Window Next();

 private:
  const Integer& exponent_;
  int width_;
  int64_t left_;  // The bits not yet read.
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_MODULAR_H_
