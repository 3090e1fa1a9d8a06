#include <cryptopp/integer.h>
#include <cryptopp/misc.h>
#include <cryptopp/nbtheory.h>
#include <cryptopp/osrng.h>

#include <memory>

#include "absl/strings/str_cat.h"
#include "core/bench/peers.h"

namespace primeap {

Peer CryptoppPeer() {
  return {
      "Crypto++",
      absl::StrCat(CRYPTOPP_MAJOR, ".", CRYPTOPP_MINOR, ".", CRYPTOPP_REVISION),
      [](Size size) -> TripleMaker {
        auto random = std::make_shared<CryptoPP::AutoSeededRandomPool>();
        return [size, random](Triple* triple) {
          const CryptoPP::PrimeAndGenerator made(1, *random, size.q_bits,
                                                 size.p_bits);
          if (triple == nullptr) return;
          const auto convert = [](const CryptoPP::Integer& number) {
            return Integer(CryptoPP::IntToString(number, 10));
          };
          *triple = {convert(made.SubPrime()), convert(made.Prime()),
                     convert(made.Generator())};
        };
      }};
}

}  // namespace primeap
