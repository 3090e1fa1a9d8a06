// Step 3, for a q that is not yet known to be prime: the root is its witness.
//
// Let m be the order, and s the least common multiple of 2 and m. If omega has
// order m modulo a prime factor r of q, then r is 1 modulo s, and so is q / r.
// A composite q is then at least (s + 1)^2, and is one of very few above that.
// Where m is a prime power, order m modulo q is enough for such an r to exist.
// For any other m it takes a gcd.

#ifndef PRIMEAP_CORE_SEARCH_ROOT_OF_UNITY_H_
#define PRIMEAP_CORE_SEARCH_ROOT_OF_UNITY_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/primality/policy.h"
#include "core/random/sampler.h"
#include "primeap/integer.h"
#include "primeap/plan.h"

namespace primeap {

struct RootVerdict {
  Witness witness;
  uint32_t draws;
};

class RootOfUnity {
 public:
  // `arithmetic` is for the size of q, and must outlive this.
  RootOfUnity(const Arithmetic* arithmetic, int order_bits, int cofactor_bits);

  // For each of `slots`, with m = orders[slot], draws zeta until
  // omega = zeta^((q - 1) / m) has order m, or the plan's budget is spent. Sets
  // omega[slot] and verdicts[slot].
  [[nodiscard]] bool Run(const Plan& plan, const Rows& orders, const Rows& q,
                         std::span<const Slot> slots, const Streams& streams,
                         Rows& omega, std::span<RootVerdict> verdicts);

 private:
  // Makes draw number `draw` of each open slot, and lays out its powers.
  void DrawZeta(const Rows& orders, const Rows& q, const Streams& streams,
                uint32_t draw);
  // For a composite order, omega^order = 1 is not enough. So in each row whose
  // witness is kLikely, this also computes omega^(order / l) for each prime l
  // of the order. A power of 1 makes the witness kNoRoot, and one that gives
  // away a factor of q makes it kComposite.
  [[nodiscard]] bool TestDivisors(const Integer& order,
                                  const std::vector<Integer>& primes);
  // Whether q < (s + 1)^2 in that row.
  bool IsProof(size_t row) const;

  const Arithmetic& arithmetic_;
  Sampler sampler_;
  std::vector<Slot> open_;
  // A row for each open slot.
  Sample zeta_;
  Rows orders_;
  Rows q_;
  Rows cofactor_;  // (q - 1) / m
  Rows omega_;
  PassFlags is_root_;
  std::vector<Witness> witnesses_;
  // A row for each of those that TestDivisors still has to test.
  std::vector<uint32_t> tested_;
  Rows tested_q_;
  Rows tested_omega_;
  Rows divisor_;
  Rows powers_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_SEARCH_ROOT_OF_UNITY_H_
