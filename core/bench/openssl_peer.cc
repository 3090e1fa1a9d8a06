#include <openssl/bn.h>
#include <openssl/crypto.h>

#include <cstdlib>
#include <memory>

#include "core/bench/peers.h"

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
  check(BN_generate_prime_ex2(p, size.p_bits, 0, nullptr, nullptr, nullptr,
                              context));
  check(BN_lshift1(step, p));
  check(BN_generate_prime_ex2(q, size.q_bits, 0, step, BN_value_one(), nullptr,
                              context));
  check(BN_div(cofactor, nullptr, q, p, context));
  do {
    check(BN_rand_range(omega, q));
    check(BN_mod_exp(omega, omega, cofactor, q, context));
  } while (BN_num_bits(omega) <= 1);
  if (triple != nullptr) {
    *triple = {FromBignum(p), FromBignum(q), FromBignum(omega)};
  }
  BN_CTX_end(context);
}

}  // namespace

Peer OpenSslPeer() {
  return {"OpenSSL", OpenSSL_version(OPENSSL_VERSION_STRING),
          [](Size size) -> TripleMaker {
            // Its sieve would reject a p that is one of its small primes.
            if (size.p_bits < 16) return nullptr;
            const std::shared_ptr<BN_CTX> context(BN_CTX_new(), BN_CTX_free);
            return [size, context](Triple* triple) {
              MakeWithOpenSsl(size, context.get(), triple);
            };
          }};
}

}  // namespace primeap
