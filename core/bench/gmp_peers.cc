// The peers that compute on GMP's integers: GMP itself, FLINT and Boost.

#include <gmp.h>

#include <boost/multiprecision/miller_rabin.hpp>
#include <boost/version.hpp>
#include <memory>
#include <random>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/bench/peers.h"

// FLINT comes last.
#ifdef PRIMEAP_HAVE_FLINT
#include "deploy/compat/flint.h"
#endif

namespace primeap {
namespace {

class HonestLoop {
 public:
  HonestLoop(Size size, std::function<bool(const Integer&)> is_prime)
      : size_(size), is_prime_(std::move(is_prime)) {
    gmp_randinit_mt(random_);
    if (!size.has_fixed_order()) return;
    p_ = size.fixed_order();
    SetStep(size.fixed_stride());
  }
  HonestLoop(const HonestLoop&) = delete;
  ~HonestLoop() { gmp_randclear(random_); }

  void Make(Triple* triple) {
    if (!size_.has_fixed_order()) {
      do {
        mpz_urandomb(p_.backend().data(), random_, size_.p_bits - 1);
        bit_set(bit_set(p_, 0), size_.p_bits - 1);
      } while (!is_prime_(p_));
      SetStep(2 * p_);
    }
    do {
      mpz_urandomm(k_.backend().data(), random_, count_.backend().data());
      k_ += first_;
      q_ = k_ * step_;
    } while (!is_prime_(++q_));
    if (p_ % 2 != 0) k_ *= 2;
    omega_ = 1;
    while (p_ != 1 && !HasWholeOrder()) {
      mpz_urandomm(omega_.backend().data(), random_, q_.backend().data());
      omega_ = powm(omega_, k_, q_);
    }
    if (triple != nullptr) *triple = {p_, q_, omega_};
  }

 private:
  void SetStep(const Integer& step) {
    step_ = step;
    first_ = ((Integer(1) << (size_.q_bits - 1)) - 2) / step_ + 1;
    count_ = ((Integer(1) << size_.q_bits) - 2) / step_ - first_ + 1;
  }

  bool HasWholeOrder() const {
    return omega_ > 1 &&
           (!size_.has_fixed_order() ||
            Integer(powm(omega_, size_.fixed_order() / 2, q_)) != 1);
  }

  Size size_;
  std::function<bool(const Integer&)> is_prime_;
  gmp_randstate_t random_;
  Integer p_, q_, omega_, step_, first_, count_, k_;
};

TripleMaker LoopWith(Size size, std::function<bool(const Integer&)> is_prime) {
  return [loop = std::make_shared<HonestLoop>(size, std::move(is_prime))](
             Triple* triple) { loop->Make(triple); };
}

#ifdef PRIMEAP_HAVE_FLINT
// FLINT's word functions, with no big integer in the loop.
TripleMaker FlintWordLoop(Size size) {
  flint_rand_t random;
  compat::InitRandom(random);
  return [size, random](Triple* triple) mutable {
    ulong p = size.fixed_order();
    ulong step = size.fixed_stride();
    if (!size.has_fixed_order()) {
      do {
        p = n_randbits(random, size.p_bits) | 1;
      } while (n_is_prime(p) == 0);
      step = 2 * p;
    }
    const ulong half = ulong{1} << (size.q_bits - 1);
    const ulong first = (half - 2) / step + 1;
    const ulong count = (2 * half - 2) / step - first + 1;
    ulong k = 0;
    do {
      k = first + n_randint(random, count);
    } while (n_is_prime(step * k + 1) == 0);
    const ulong q = step * k + 1;
    ulong omega = 1;
    if (p > 1) {
      const ulong inverse = n_preinvert_limb(q);
      const ulong cofactor = k << (p % 2);
      do {
        omega = n_powmod2_ui_preinv(n_randint(random, q), cofactor, q, inverse);
      } while (omega <= 1 || (p % 2 == 0 && n_powmod2_ui_preinv(omega, p / 2, q,
                                                                inverse) == 1));
    }
    if (triple != nullptr) *triple = {p, q, omega};
  };
}

bool IsPrimeByFlint(const Integer& n) {
  fmpz_t view;
  fmpz_init_set_readonly(view, n.backend().data());
  const bool prime = fmpz_is_probabprime(view) != 0;
  fmpz_clear_readonly(view);
  return prime;
}
#endif

}  // namespace

#ifdef PRIMEAP_HAVE_FLINT
Peer FlintPeer() {
  return {"FLINT", FLINT_VERSION, [](Size size) {
            return size.q_bits <= 64 ? FlintWordLoop(size)
                                     : LoopWith(size, IsPrimeByFlint);
          }};
}
#endif

Peer GmpPeer() {
  // Up to 24 repetitions mean Baillie-PSW alone, GMP's fastest sound test.
  return {"GMP", gmp_version, [](Size size) {
            return LoopWith(size, [](const Integer& n) {
              return mpz_probab_prime_p(n.backend().data(), 24) != 0;
            });
          }};
}

Peer BoostPeer() {
  return {"Boost",
          absl::StrCat(BOOST_VERSION / 100000, ".", BOOST_VERSION / 100 % 1000),
          [](Size size) {
            // 25 rounds, as Boost's manual advises.
            return LoopWith(
                size, [random = std::mt19937()](const Integer& n) mutable {
                  return miller_rabin_test(n, 25, random);
                });
          }};
}

}  // namespace primeap
