#include <cryptopp/integer.h>
#include <cryptopp/misc.h>
#include <cryptopp/nbtheory.h>
#include <cryptopp/osrng.h>

#include <algorithm>
#include <memory>

#include "absl/strings/str_cat.h"
#include "core/bench/peers.h"
#include "core/bench/timing.h"

namespace primeap {
namespace {

Triple Converted(const CryptoPP::Integer& p, const CryptoPP::Integer& q,
                 const CryptoPP::Integer& omega) {
  const auto convert = [](const CryptoPP::Integer& number) {
    return Integer(CryptoPP::IntToString(number, 10));
  };
  return {convert(p), convert(q), convert(omega)};
}

void MakeWithCryptopp(Size size, CryptoPP::RandomNumberGenerator& random,
                      Triple* triple) {
  if (!size.has_fixed_order()) {
    const CryptoPP::PrimeAndGenerator made(1, random, size.q_bits, size.p_bits);
    if (triple == nullptr) return;
    *triple = Converted(made.SubPrime(), made.Prime(), made.Generator());
    return;
  }
  using Big = CryptoPP::Integer;
  const Big order = Big::Power2(size.order_twos);
  const Big q(random, Big::Power2(size.q_bits - 1), Big::Power2(size.q_bits),
              Big::PRIME, Big::One(),
              Big::Power2(std::max(size.order_twos, 1)));
  Big omega = Big::One();
  while (order > 1 && a_exp_b_mod_c(omega, order / 2, q) == 1) {
    omega = a_exp_b_mod_c(Big(random, Big::One(), q - 1), (q - 1) / order, q);
  }
  if (triple != nullptr) *triple = Converted(order, q, omega);
}

}  // namespace

// Crypto++ draws a start, walks `bits` steps of 12 from there, and draws again.
// So its draws count its candidates, once none of them is rejected as too
// large.
SafeSearch SafePrimeByCryptopp(int bits) {
  struct CountedRandom : CryptoPP::RandomNumberGenerator {
    void GenerateBlock(CryptoPP::byte* bytes, size_t size) override {
      pool.GenerateBlock(bytes, size);
      bytes[0] = 0;
      ++draws;
    }
    CryptoPP::AutoSeededRandomPool pool;
    double draws = 0;
  } random;
  const double seconds = SecondsOf(
      [&] { const CryptoPP::PrimeAndGenerator made(1, random, bits); });
  return {seconds, (random.draws - 0.5) * (bits + 1) * SafeShare(bits)};
}

Peer CryptoppPeer() {
  return {
      "Crypto++",
      absl::StrCat(CRYPTOPP_MAJOR, ".", CRYPTOPP_MINOR, ".", CRYPTOPP_REVISION),
      [](Size size) -> TripleMaker {
        auto random = std::make_shared<CryptoPP::AutoSeededRandomPool>();
        return [size, random](Triple* triple) {
          MakeWithCryptopp(size, *random, triple);
        };
      }};
}

}  // namespace primeap
