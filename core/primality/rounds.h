// How many Miller-Rabin rounds p and q get, and the bound on a composite that
// follows. docs/rounds.md proves each formula, under the same letters.

#ifndef PRIMEAP_CORE_PRIMALITY_ROUNDS_H_
#define PRIMEAP_CORE_PRIMALITY_ROUNDS_H_

#include <cstdint>
#include <optional>

#include "core/numbers/wide_float.h"
#include "primeap/integer.h"
#include "primeap/parameters.h"
#include "primeap/types.h"

namespace primeap {

struct Testing {
  Rounds rounds;
  Bound composite = {0, Basis::kProven};
};

// The least that p, or the order, can be.
inline Integer LeastOrder(const Ranges& ranges) {
  return ranges.t == 0 || ranges.safe ? ranges.p_min
                                      : Integer(ranges.p_min | 1);
}

// Whether every q of the ranges is below (2p + 1)^2. Such a q is proved prime
// by having a root of order p (see exact.h), and needs no rounds.
bool RootIsAlwaysProof(const Ranges& ranges);

// Whether a search runs any rounds at all.
bool NeedsRounds(const Parameters& in, const Ranges& ranges);

// Rounds that meet the composite_probability of a request that NeedsRounds.
// `candidates` (A in the docs) is a lower bound on the candidates for q,
// whichever p is drawn. `primes` (Pi) is a proven lower bound on the primes
// among them, or 0 if there is no such theorem.
Testing ChooseRounds(const Parameters& in, const Ranges& ranges,
                     const FixedOrder& fixed, const Draws& budget,
                     const Real& candidates, const Real& primes);

// How rarely a random term of a progression is a composite that passes
// Miller-Rabin rounds. docs/rounds.md has the proof, under the same letters.
// It is an average, and says nothing of a number that someone chose.

class AverageError {
 public:
  // For the numbers of an interval that are a modulo s, with a prime to s. The
  // interval ends at `greatest` and is at least `strides` times s long, and
  // gcd(a - 1, s) has at most `divisors` divisors.
  AverageError(const Integer& greatest, const Real& strides,
               const Real& divisors);

  // At least the chance that a uniform one of them is an odd composite and
  // passes `rounds` rounds. It is at most 4^-rounds, and falls as they grow.
  Real After(uint32_t rounds) const;

 private:
  // The parts of the docs' E(r) that do not depend on the rounds. Q is
  // `greatest`, A is `strides` and tau is `divisors`.
  int64_t log2_end_;      // k, with 2^k <= Q + 1
  Real first_terms_ = 1;  // 1.2 sqrt(Q) / A
  Real later_terms_ = 0;  // tau (1 + 1 / A)
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_PRIMALITY_ROUNDS_H_
