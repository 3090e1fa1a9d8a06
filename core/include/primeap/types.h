// The plain types and constants that the other headers share.

#ifndef PRIMEAP_TYPES_H_
#define PRIMEAP_TYPES_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "primeap/integer.h"

namespace primeap {

// p and q are prime, p divides q - 1, and omega has order p modulo q. Where a
// request gives any order, `p` holds that, prime or not.
struct Triple {
  Integer p;
  Integer q;
  Integer omega;

  bool operator==(const Triple&) const = default;
};

// Functions of a triple, each set only if the parameters ask for it.
struct Extras {
  std::optional<Integer> two_adic_root;  // Of order 2^two_adicity modulo q.
  std::optional<Integer> lifted_omega;   // Of order p modulo q^lift_power.
  std::optional<std::string> certificate;
  std::optional<Integer> generator = {};  // The least primitive root modulo q.

  bool operator==(const Extras&) const = default;
};

// A number as 64-bit words, least significant first, perhaps with zeros on top.
using Words = std::span<const uint64_t>;

// Replaces `*text` with the decimal digits of `number`, reusing its memory.
void ToDecimal(Words number, std::string* text);

// The version of the map from parameters, seed and index to a result.
inline constexpr uint32_t kStreamFormat = 1;

// No q has more bits than this.
inline constexpr uint32_t kMaxQBits = 16384;

// The numbers that are `residue` modulo `modulus`, with 0 <= residue < modulus.
struct Progression {
  Integer residue;
  Integer modulus;

  bool operator==(const Progression&) const = default;
};

// Inclusive ranges. q is 1 modulo the stride 2^t p. An order stands in both
// p_min and p_max; t is 0 if it is even, or if 2 is a candidate for q.
struct Ranges {
  Integer p_min;
  Integer p_max;
  Integer q_min;
  Integer q_max;
  uint32_t t = 1;
  // Set if q must lie in a narrower progression than that: for a congruence
  // that adds something, and for safe primes.
  std::optional<Progression> q_class = {};
  bool safe = false;  // p is (q - 1) / 2.
};

// A number of draws for each of the three steps.
struct Draws {
  uint32_t p = 0;
  uint32_t q = 0;
  uint32_t omega = 0;

  bool operator==(const Draws&) const = default;
};

enum class Basis {
  kProven,
  kHeuristic,
  kGrh,  // Proven if the generalised Riemann hypothesis holds.
};

// An upper bound on a probability: rounded up, at most 1, and never below the
// least normal double unless it is exactly 0.
struct Bound {
  double at_most = 1;
  Basis basis = Basis::kHeuristic;
};

struct Bounds {
  Bound failure;    // The result is a FAIL.
  Bound p_bias;     // Total variation between a returned p and a uniform one.
  Bound composite;  // A returned p or q is composite.
  Bound same_q;     // Two given indexes share their q.
  std::optional<Bound> q_divides;  // q divides K. Set with k_bits.
  std::optional<Bound> p_divides;  // p divides D. Set with d_bits.
  // As q_divides, but K may depend on p.
  std::optional<Bound> q_divides_given_p = {};
};

// What the planner finds out about a fixed p or order, or for safe primes just
// their count. Empty for a random p.
struct FixedOrder {
  std::vector<Integer> primes;  // The distinct primes of the order, ascending.
  // How many primes q the range holds, if it has few enough candidates to
  // count.
  std::optional<uint64_t> q_count;
};

// The Miller-Rabin rounds that `composite` counts on, for numbers from 2^64.
// They are enough for random candidates, not for a number that someone chose.
struct Rounds {
  uint32_t p = 0;
  uint32_t q_with_root = 0;     // omega has order p, yet is no proof.
  uint32_t q_without_root = 0;  // No omega drawn had order p.
  // After this draw of q, which is rare, every q gets q_without_root rounds.
  uint32_t last_early_draw = UINT32_MAX;
};

// A cap on a size, and the name of the setting that a refusal points to.
struct Limit {
  uint32_t bits;
  std::string setting = {};
};

// Caps that are checked before any slow work.
struct PlanLimits {
  Limit q = {kMaxQBits};      // The size of q.
  Limit aprcl = {kMaxQBits};  // Numbers that proven mode proves, by any method.
  Limit lift = {1 << 20};     // The size of q^lift_power.
  // The size of q for a certificate, unless p < 2^64 and q - 1 alone proves q.
  Limit certificate = {4096};
};

}  // namespace primeap

#endif  // PRIMEAP_TYPES_H_
