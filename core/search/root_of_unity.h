// Step 3, for a q that is not yet known to be prime: the root is its witness.
//
// Let p be an odd prime that divides q - 1, and q odd. If omega != 1 and
// omega^p = 1 modulo q, some prime factor r of q is 1 modulo 2p, and so is q/r.
// A composite q is then at least (2p + 1)^2, and is one of very few above that.

#ifndef PRIMEAP_CORE_SEARCH_ROOT_OF_UNITY_H_
#define PRIMEAP_CORE_SEARCH_ROOT_OF_UNITY_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/kernels/rows.h"
#include "core/random/sampler.h"
#include "core/search/arithmetic.h"

namespace primeap {

// What step 3 says of q.
enum class Witness : uint8_t {
  kNone,       // Every omega was 1.
  kComposite,  // omega^p != 1
  kLikely,     // omega has order p.
  kProof,      // So it has, and q < (2p + 1)^2.
};

struct RootVerdict {
  Witness witness;
  uint32_t draws;
};

class RootOfUnity {
 public:
  // `arithmetic` is for the size of q, and must outlive this.
  RootOfUnity(const Arithmetic* arithmetic, int p_bits, int cofactor_bits);

  // For each of `slots`, draws zeta until omega = zeta^((q - 1) / p) is not 1,
  // at most `budget` times. Sets omega[slot] and verdicts[slot].
  [[nodiscard]] bool Run(const Rows& p, const Rows& q,
                         std::span<const Slot> slots, uint32_t budget,
                         const Streams& streams, Rows& omega,
                         std::span<RootVerdict> verdicts);

 private:
  // Makes draw number `draw` of each open slot, and lays out its powers.
  void DrawZeta(const Rows& p, const Rows& q, const Streams& streams,
                uint32_t draw);
  // Whether q < (2p + 1)^2 in that row.
  bool IsProof(size_t row) const;

  const Arithmetic& arithmetic_;
  Sampler sampler_;
  std::vector<Slot> open_;
  // A row for each open slot.
  Sample zeta_;
  Rows p_;
  Rows q_;
  Rows cofactor_;  // (q - 1) / p
  Rows omega_;
  Verdicts is_root_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_SEARCH_ROOT_OF_UNITY_H_
