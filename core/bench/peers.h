// What a user would do without primeap.

#ifndef PRIMEAP_CORE_BENCH_PEERS_H_
#define PRIMEAP_CORE_BENCH_PEERS_H_

#include <functional>
#include <string>
#include <vector>

#include "primeap/results.h"

namespace primeap {

// p has exactly p_bits bits, and q exactly q_bits.
struct Size {
  int p_bits;
  int q_bits;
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
Peer FlintPeer();
Peer GmpPeer();
Peer BoostPeer();
Peer PariPeer();  // If PRIMEAP_HAVE_PARI.

// Built-in generators. They search onwards from a random start, so their primes
// are not uniform.
Peer OpenSslPeer();
Peer CryptoppPeer();  // If PRIMEAP_HAVE_CRYPTOPP.

}  // namespace primeap

#endif  // PRIMEAP_CORE_BENCH_PEERS_H_
