// Puts a ring, its ladders and a sieve together as KernelOperations.

#ifndef PRIMEAP_CORE_KERNELS_VECTOR_ASSEMBLE_H_
#define PRIMEAP_CORE_KERNELS_VECTOR_ASSEMBLE_H_

#include <cstdint>

#include "core/kernels/routines.h"
#include "core/kernels/vector/ladders.h"
#include "core/kernels/vector/lanes.h"
#include "core/kernels/vector/montgomery.h"
#include "core/kernels/vector/sieve.h"

namespace primeap {

// The limbs that a ring needs for numbers below 2^bits.
template <class Isa>
int LimbsFor(int bits) {
  return (bits + kSpareBits - 1) / Isa::kLimbBits + 1;
}

template <class Isa, int kTile, int kTiles, int kWays>
KernelOperations Assemble(int bits) {
  using Ring = Montgomery<Isa, kTile, kTiles, kWays>;
  KernelOperations routines = {
      .lanes = Ring::V::kCount,
      .sieve_limb_bits = Isa::kLimbBits,
      .sieve_depth =
          static_cast<uint64_t>(bits * bits / Isa::kSieveDepthDivisor),
      .sieve = SieveInLanes<Lanes<Isa, 1>, 0, Isa::kSieveChains>,
      .euler_test = Ladders<Ring>::EulerTest,
      .strong_test = Ladders<Ring>::StrongTest,
      .power = Ladders<Ring>::Power};
  // Short numbers meet few groups and come in quantity, so their chains run
  // side by side over numbers instead.
  if constexpr (kTiles == 1 && kTile <= 3) {
    routines.sieve = SieveInLanes<Lanes<Isa, 4>, kTile, 1>;
  }
  return routines;
}

// For any size: of the given tiles, the one that pads the limbs least, and of
// those the first.
template <class Isa, int kTile, int... kOthers>
KernelOperations AssembleTiled(int bits) {
  if constexpr (sizeof...(kOthers) > 0) {
    const int limbs = LimbsFor<Isa>(bits);
    // (limbs - 1) % tile is tile - 1 - padding.
    const int padding = kTile - 1 - (limbs - 1) % kTile;
    if (((kOthers - 1 - (limbs - 1) % kOthers < padding) || ...)) {
      return AssembleTiled<Isa, kOthers...>(bits);
    }
  }
  return Assemble<Isa, kTile, 0, 1>(bits);
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_VECTOR_ASSEMBLE_H_
