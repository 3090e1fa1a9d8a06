// What a user would do without primeap.

#ifndef PRIMEAP_CORE_BENCH_PEERS_H_
#define PRIMEAP_CORE_BENCH_PEERS_H_

#include <cstdint>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "primeap/results.h"

namespace primeap {

// q has exactly q_bits bits. The order is a random prime p of exactly p_bits,
// or else the fixed number 2^order_twos.
struct Size {
  int p_bits;
  int q_bits;
  int order_twos = 0;

  bool has_fixed_order() const { return p_bits == 0; }
  uint64_t fixed_order() const { return uint64_t{1} << order_twos; }
  // q - 1 is a multiple of this, if the order is fixed.
  uint64_t fixed_stride() const { return order_twos == 0 ? 2 : fixed_order(); }
};

// Makes one new triple with each call, and stores it unless given null.
using TripleMaker = std::function<void(Triple*)>;

struct Peer {
  std::string name;
  std::string version;
  // Null at a size that the peer does not support.
  std::function<TripleMaker(Size)> at_size;
};

// The honest loop: a uniform p, a uniform q and a root, each library deciding
// primality with its usual test.
Peer FlintPeer();  // If PRIMEAP_HAVE_FLINT.
Peer GmpPeer();
Peer BoostPeer();
Peer PariPeer();  // If PRIMEAP_HAVE_PARI.

// Built-in generators. They search onwards from a random start, so their primes
// are not uniform.
Peer OpenSslPeer();
Peer CryptoppPeer();  // If PRIMEAP_HAVE_CRYPTOPP.

// One search for a safe prime. Its length is a matter of luck, so it also says
// how many safe primes its candidates were due to hold. Time over that has the
// same mean as time for each prime, and far less spread.
struct SafeSearch {
  double seconds;
  double due;
};

// Of the numbers of `bits` bits that are 11 modulo 12, the share of safe
// primes: six times Hardy and Littlewood's 1.3203 / (ln q)^2.
inline double SafeShare(int bits) {
  const double ln_q = (bits - 0.44) * std::numbers::ln2;
  return 6 * 1.3203 / (ln_q * ln_q);
}

// The libraries' own generators.
SafeSearch SafePrimeByOpenSsl(int bits);
SafeSearch SafePrimeByCryptopp(int bits);  // If PRIMEAP_HAVE_CRYPTOPP.

}  // namespace primeap

#endif  // PRIMEAP_CORE_BENCH_PEERS_H_
