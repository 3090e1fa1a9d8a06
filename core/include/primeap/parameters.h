// What a caller asks for. Plan::Create validates it.

#ifndef PRIMEAP_PARAMETERS_H_
#define PRIMEAP_PARAMETERS_H_

#include <cstdint>
#include <optional>

#include "primeap/integer.h"

namespace primeap {

// How lambda is chosen. Each rule also meets the targets mu and nu.
enum class Rule {
  kPaper,      // The bounds of the paper's Theorems 1 and 2.
  kTight,      // The least power of two at which the paper's argument holds.
  kPractical,  // The least power of two with a failure figure <= epsilon.
};

// How primes are established. The triples are the same in every mode.
enum class Primality {
  kProbable,  // Wrong with a chance of at most `composite_probability`.
  kProven,    // Never wrong: elliptic curves, where needed.
  kAks,       // Never wrong: the paper's own test, for small sizes.
};

// A choice among the elements of the wanted order modulo q.
enum class Root {
  kRandom,     // A uniform one, drawn from the seed.
  kLeast,      // The least.
  kGenerator,  // g^((q - 1) / order) for the least primitive root g.
  kFirst,      // z^((q - 1) / order) for the least z that gives this order.
};

inline constexpr uint32_t kMaxAttempts = 255;

// The defaults give the paper's rule at epsilon = 2^-40.
struct Parameters {
  // The chance of FAIL that the budgets aim for, in (0, 1/2].
  double epsilon = 0x1p-40;

  // The range of p: at most one of these. With none, it is the paper's rule,
  // or half the bits of q, rounded up, if q_bits or q_max is set.
  std::optional<Rule> rule = {};
  std::optional<Integer> lambda_bound = {};  // lambda < p < 2 lambda
  std::optional<uint32_t> p_bits = {};       // lambda = 2^(p_bits - 1)
  std::optional<Integer> p = {};             // A fixed odd prime.

  // The range of q: at most one of these. With none, q_exponent is 6.
  std::optional<uint32_t> q_exponent = {};  // q <= lambda^q_exponent
  std::optional<uint32_t> q_bits = {};      // q has exactly this many bits.
  std::optional<Integer> q_max = {};        // q <= q_max

  // Attempts before an index is a FAIL, from 1 to 255.
  uint32_t max_attempts = 1;

  // q should divide an unknown K of k_bits bits with a chance of at most mu.
  // k_bits alone reports the bound; 0 means that there is no K.
  uint64_t k_bits = 0;
  std::optional<double> mu = {};

  // The same for p, an unknown D of d_bits bits, and nu.
  uint64_t d_bits = 0;
  std::optional<double> nu = {};

  Primality primality = Primality::kProbable;
  double composite_probability = 0x1p-64;

  // t > 0 makes q = 1 mod 2^t p and asks for a root of order 2^t.
  uint32_t two_adicity = 0;
  // k > 0 asks for the lift of omega to the integers modulo q^k.
  uint32_t lift_power = 0;
  // Asks for a proof that q and p are prime: see primeap/certificate.h.
  bool certificate = false;

  // In place of the range of p: any order from 1 that can be factored in
  // bounded time. Excludes two_adicity, d_bits and nu.
  std::optional<Integer> order = {};
  // q >= q_min. Needs q_max.
  std::optional<Integer> q_min = {};
  // Changes omega alone.
  Root root = Root::kRandom;

  // q = q_residue modulo q_modulus, as well as all else. Set both or neither;
  // the residue may be negative. They go with `order`, `p` or `safe`, and with
  // none of those the order is 1.
  std::optional<Integer> q_residue = {};
  std::optional<Integer> q_modulus = {};
  // In place of the range of p: p is (q - 1) / 2. Needs q_bits or q_max, and
  // excludes what `order` does.
  bool safe = false;
};

}  // namespace primeap

#endif  // PRIMEAP_PARAMETERS_H_
