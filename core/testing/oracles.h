// For tests: primes from GMP, and other programs as oracles.

#ifndef PRIMEAP_CORE_TESTING_ORACLES_H_
#define PRIMEAP_CORE_TESTING_ORACLES_H_

#include <cstdio>
#include <string>
#include <vector>

#include "primeap/integer.h"

namespace primeap {

inline bool GmpFindsPrime(const Integer& n) {
  return mpz_probab_prime_p(n.backend().data(), 30) != 0;
}

// The first prime of start, start + step, start + 2 step, ...
inline Integer FirstPrime(Integer start, const Integer& step = 1) {
  while (!GmpFindsPrime(start)) start += step;
  return start;
}

// An element of order p modulo the prime q.
inline Integer RootOfOrder(const Integer& p, const Integer& q) {
  for (Integer zeta = 2;; ++zeta) {
    Integer omega = powm(zeta, Integer((q - 1) / p), q);
    if (omega != 1) return omega;
  }
}

// Two primes q = 11 modulo 12, of one word and of two, whose half (q - 1) / 2
// is composite, has no factor below 2^12, and passes Euler's test to the
// base 2.
inline std::vector<Integer> PrimesWithDeceitfulHalves() {
  return {Integer(17333) * 103993 * 2 + 1,
          Integer(34359776501) * 206158659001 * 2 + 1};
}

// What a shell command prints.
inline std::string OutputOf(const std::string& command) {
  std::string output;
  if (FILE* const pipe = popen(command.c_str(), "r")) {
    for (int c = 0; (c = fgetc(pipe)) != EOF;) output += static_cast<char>(c);
    pclose(pipe);
  }
  return output;
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_TESTING_ORACLES_H_
