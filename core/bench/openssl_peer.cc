#include <openssl/bn.h>
#include <openssl/crypto.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <vector>

#include "core/bench/peers.h"
#include "core/bench/timing.h"
#include "core/numbers/small_primes.h"

namespace primeap {
namespace {

Integer FromBignum(const BIGNUM* number) {
  char* digits = BN_bn2dec(number);
  Integer value(digits);
  OPENSSL_free(digits);
  return value;
}

void MakeWithOpenSsl(Size size, BN_CTX* context, Triple* triple) {
  const auto check = [](int result) {
    if (result != 1) std::abort();
  };
  BN_CTX_start(context);
  BIGNUM* p = BN_CTX_get(context);
  BIGNUM* q = BN_CTX_get(context);
  BIGNUM* step = BN_CTX_get(context);
  BIGNUM* cofactor = BN_CTX_get(context);
  BIGNUM* omega = BN_CTX_get(context);
  BIGNUM* power = BN_CTX_get(context);
  if (size.has_fixed_order()) {
    check(BN_set_word(p, size.fixed_order()));
    check(BN_set_word(step, size.fixed_stride()));
  } else {
    check(BN_generate_prime_ex2(p, size.p_bits, 0, nullptr, nullptr, nullptr,
                                context));
    check(BN_lshift1(step, p));
  }
  check(BN_generate_prime_ex2(q, size.q_bits, 0, step, BN_value_one(), nullptr,
                              context));
  check(BN_div(cofactor, nullptr, q, p, context));
  check(BN_one(omega));
  for (bool found = BN_is_one(p) != 0; !found;) {
    check(BN_rand_range(omega, q));
    check(BN_mod_exp(omega, omega, cofactor, q, context));
    found = BN_num_bits(omega) > 1;
    if (!found || !size.has_fixed_order()) continue;
    check(BN_rshift1(power, p));
    check(BN_mod_exp(power, omega, power, q, context));
    found = BN_is_one(power) == 0;
  }
  if (triple != nullptr) {
    *triple = {FromBignum(p), FromBignum(q), FromBignum(omega)};
  }
  BN_CTX_end(context);
}

}  // namespace

// OpenSSL reports each candidate that outlives its sieve. Those that also
// outlive a deeper one are safe primes with a chance that is known.
SafeSearch SafePrimeByOpenSsl(int bits) {
  using Number = std::unique_ptr<BIGNUM, decltype(&BN_free)>;
  struct Seen {
    Number current = {BN_new(), BN_free};
    std::vector<Number> candidates;
  } seen;
  const std::unique_ptr<BN_GENCB, decltype(&BN_GENCB_free)> callback(
      BN_GENCB_new(), BN_GENCB_free);
  BN_GENCB_set(
      callback.get(),
      [](int event, int, BN_GENCB* own) {
        Seen& to = *static_cast<Seen*>(BN_GENCB_get_arg(own));
        if (event == 0)
          to.candidates.emplace_back(BN_dup(to.current.get()), BN_free);
        return 1;
      },
      &seen);
  const double seconds = SecondsOf([&] {
    if (BN_generate_prime_ex(seen.current.get(), bits, 1, nullptr, nullptr,
                             callback.get()) != 1)
      std::abort();
  });

  const std::span<const uint32_t> primes = SmallPrimesBelow(1 << 15).subspan(2);
  double chance = SafeShare(bits);
  for (const uint32_t l : primes) chance *= l / (l - 2.0);
  const auto survivors =
      std::ranges::count_if(seen.candidates, [&](const Number& candidate) {
        const Integer q = FromBignum(candidate.get());
        return std::ranges::all_of(
            primes, [&](uint32_t l) { return integer_modulus(q, l) > 1; });
      });
  return {seconds, chance * static_cast<double>(survivors)};
}

Peer OpenSslPeer() {
  return {"OpenSSL", OpenSSL_version(OPENSSL_VERSION_STRING),
          [](Size size) -> TripleMaker {
            // Its sieve would reject a prime that is one of its small primes.
            if ((size.has_fixed_order() ? size.q_bits : size.p_bits) < 16)
              return nullptr;
            const std::shared_ptr<BN_CTX> context(BN_CTX_new(), BN_CTX_free);
            return [size, context](Triple* triple) {
              MakeWithOpenSsl(size, context.get(), triple);
            };
          }};
}

}  // namespace primeap
