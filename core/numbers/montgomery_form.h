// Long runs of products modulo one odd number n, with no division.
//
// The form of x is any integer, of either sign, that is x R modulo n, where R
// is a power of two that exceeds n by a whole word. Forms add and subtract as
// plain Integers. Thanks to that spare word, a product of forms of up to 2^20 n
// in size comes back at most 2n in size, so nothing needs a final subtraction.

#ifndef PRIMEAP_CORE_NUMBERS_MONTGOMERY_FORM_H_
#define PRIMEAP_CORE_NUMBERS_MONTGOMERY_FORM_H_

#include <algorithm>
#include <cstdint>

#include "core/numbers/modular.h"
#include "primeap/integer.h"

namespace primeap {

class MontgomeryForm {
 public:
  explicit MontgomeryForm(const Integer& n)
      : n_(n),
        words_(static_cast<int>(mpz_size(Mpz(n)))),
        negated_inverse_(
            -InverseMod(n, Integer(1) << 64).convert_to<uint64_t>()) {}

  Integer Enter(const Integer& x) const {
    return Mod(x << 64 * (words_ + 1), n_);
  }

  // In [0, n).
  Integer Leave(Integer form) const {
    Reduce(form, form);
    return Mod(form, n_);
  }

  // out = factor a b, for forms a and b, either of which may be `out`.
  void Multiply(Integer& out, const Integer& a, const Integer& b,
                uint32_t factor = 1) {
    mpz_mul(Mpz(product_), Mpz(a), Mpz(b));
    if (factor != 1) product_ *= factor;
    Reduce(out, product_);
  }

  // Turns a sum of products of forms into a form, and spoils the sum.
  void Reduce(Integer& out, Integer& sum) const {
    const int sign = mpz_sgn(Mpz(sum));
    const auto used = static_cast<int>(mpz_size(Mpz(sum)));
    const int shift = words_ + 1;
    const int size = std::max(used, shift + words_);
    mp_limb_t* const t = mpz_limbs_modify(Mpz(sum), size);
    std::fill(t + used, t + size, 0);
    // Each multiple of n clears one word, which then keeps its carry. Only the
    // first carry belongs in a word that is itself cleared.
    const mp_limb_t* const n = mpz_limbs_read(Mpz(n_));
    const mp_limb_t first = mpn_addmul_1(t, n, words_, t[0] * negated_inverse_);
    mp_limb_t top = mpn_add_1(t + words_, t + words_, size - words_, first);
    for (int i = 1; i < shift; ++i) {
      t[i] = mpn_addmul_1(t + i, n, words_, t[i] * negated_inverse_);
    }
    top += mpn_add(t + shift, t + shift, size - shift, t + 1, words_);
    const int left = size - shift;
    mp_limb_t* const result = mpz_limbs_modify(Mpz(out), left + 1);
    std::copy_n(t + shift, left, result);
    result[left] = top;
    mpz_limbs_finish(Mpz(out), sign < 0 ? -(left + 1) : left + 1);
  }

 private:
  Integer n_;
  int words_;
  uint64_t negated_inverse_;  // -1 / n modulo 2^64
  Integer product_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_MONTGOMERY_FORM_H_
