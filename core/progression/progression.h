// The arithmetic progression in which q lies: how a request gives it, and its
// terms within a range.
//
// The *stride* 2^t p is known to divide q - 1. Without a congruence it is also
// the modulus of the progression. With one, the modulus is a multiple of the
// stride, and says nothing of the factors of q - 1.

#ifndef PRIMEAP_CORE_PROGRESSION_PROGRESSION_H_
#define PRIMEAP_CORE_PROGRESSION_PROGRESSION_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "core/primality/rounds.h"
#include "primeap/integer.h"
#include "primeap/refusal.h"
#include "primeap/types.h"

namespace primeap {

inline Progression OneModulo(const Integer& modulus) {
  return {modulus == 1 ? 0 : 1, modulus};
}

// The least term that is at least `low`, and the greatest that is at most
// `high`.
Integer FirstTermFrom(const Progression& progression, const Integer& low);
Integer LastTermUpTo(const Progression& progression, const Integer& high);

// How many terms lie in [low, high].
Integer CountTerms(const Progression& progression, const Integer& low,
                   const Integer& high);

// What a request says of q beside its order.
struct Conditions {
  std::optional<Integer> residue;
  std::optional<Integer> modulus;
  bool safe = false;
};

// Of a Parameters or a ListParameters.
template <class Request>
Conditions ConditionsOf(const Request& in) {
  return {in.q_residue, in.q_modulus, in.safe};
}

// Sets `*progression` to the numbers that meet the conditions and are 1 modulo
// `stride`, which for safe primes is not read. Refuses, naming the clash, where
// at most one prime could.
std::optional<Refusal> ChooseProgression(const Integer& stride,
                                         const Conditions& conditions,
                                         const Integer& q_min,
                                         Progression* progression);

// "3 modulo 4", for a refusal.
std::string DescribeProgression(const Progression& progression);

// Bounds on the progression of q. For a random p, each holds whichever p is
// drawn.

inline Integer LeastStride(const Ranges& ranges) {
  return LeastOrder(ranges) << ranges.t;
}

inline Integer GreatestModulus(const Ranges& ranges) {
  return ranges.q_class ? ranges.q_class->modulus
                        : Integer(ranges.p_max << ranges.t);
}

// For a random p: a progression that holds the candidates of every p.
inline Progression ProgressionOfQ(const Ranges& ranges, bool p_is_random) {
  if (ranges.q_class) return *ranges.q_class;
  return OneModulo(p_is_random ? Integer(Integer(1) << ranges.t)
                               : LeastStride(ranges));
}

// No q is below this.
Integer LeastCandidate(const Ranges& ranges);

// How many numbers from 2 of the range of q lie in the progression.
inline Integer CountCandidates(const Ranges& ranges,
                               const Progression& progression) {
  return CountTerms(progression, std::max<Integer>(ranges.q_min, 2),
                    ranges.q_max);
}

// How many times the modulus fits in the range of q, which the docs call A.
// There are at least so many candidates.
inline Integer FewestCandidates(const Ranges& ranges) {
  return (ranges.q_max - std::max<Integer>(ranges.q_min, 2) + 1) /
         GreatestModulus(ranges);
}

// About how many terms near q there are for each prime, or each safe prime.
double TermsPerPrime(const Integer& modulus, const Integer& q, bool safe);

// Positions among some Terms: `count` of them, from `first` up.
struct Segment {
  uint64_t first = 0;
  uint64_t count = 0;

  uint64_t last() const { return first + count - 1; }
};

// The numbers least + k step, at the positions 0 <= k < count. They are odd,
// and prime to the step.
struct Terms {
  Integer least;
  Integer step;
  uint64_t count = 0;

  Integer At(uint64_t k) const { return least + k * step; }
};

// A walk through so many terms would take centuries.
inline constexpr uint64_t kMaxTerms = uint64_t{1} << 62;

// The odd terms of [low, high] from 3, or from 5 if they are to be `safe`. Of
// more than kMaxTerms it keeps the lowest, or the highest if `from_top`.
Terms OddTerms(const Progression& progression, const Integer& low,
               const Integer& high, bool safe, bool from_top = false);

// Whether 2, the one prime that OddTerms leaves out, is a term in [low, high].
inline bool HoldsTwo(const Progression& progression, const Integer& low,
                     const Integer& high) {
  return low <= 2 && high >= 2 && FirstTermFrom(progression, 2) == 2;
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROGRESSION_PROGRESSION_H_
