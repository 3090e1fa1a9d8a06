// Puts a ring, its ladders and a sieve together as KernelOperations.

#ifndef PRIMEAP_CORE_KERNELS_VECTOR_ASSEMBLE_H_
#define PRIMEAP_CORE_KERNELS_VECTOR_ASSEMBLE_H_

#include "core/kernels/routines.h"
#include "core/kernels/vector/float_montgomery.h"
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

// The limbs of a number are padded to whole tiles (see montgomery.h). Of the
// given sizes of tile, this takes the first that needs the least padding.
template <class Isa, int kTile, int... kOthers>
void SetTiledLadders(int limbs, KernelOperations& routines) {
  if constexpr (sizeof...(kOthers) > 0) {
    // (limbs - 1) % tile is tile - 1 - padding.
    const int padding = kTile - 1 - (limbs - 1) % kTile;
    if (((kOthers - 1 - (limbs - 1) % kOthers < padding) || ...)) {
      return SetTiledLadders<Isa, kOthers...>(limbs, routines);
    }
  }
  SetLadders<Montgomery<Isa, kTile, 0, 1>>(routines);
}

// Each row of a reduction waits some 40 cycles for the one before. The shorter
// the rows, the more vectors it takes to fill that time.
template <class Register>
void SetFloatLadders(int bits, KernelOperations& routines) {
  const int limbs = LimbsFor<FloatLimbs<Register>>(bits);
  if (limbs <= 12) return SetLadders<FloatMontgomery<Register, 4>>(routines);
  if (limbs <= 32) return SetLadders<FloatMontgomery<Register, 2>>(routines);
  SetLadders<FloatMontgomery<Register, 1>>(routines);
}

// Short numbers meet few groups and come in quantity, so their sums run side by
// side over kWays vectors of numbers. Those of long ones run over groups.
template <class Isa, int kWays>
void SetSieve(int bits, KernelOperations& routines) {
  const int limbs = (bits - 1) / Isa::kSieveFormat.limb_bits + 1;
  routines.sieve_format = Isa::kSieveFormat;
  const bool is_word = bits <= Isa::kSieveFormat.word_bits;
  routines.sieve = is_word      ? LaneSieve<Isa, kWays, 1, 1>::Run
                   : limbs == 2 ? LaneSieve<Isa, kWays, 2, 1>::Run
                   : limbs == 3 ? LaneSieve<Isa, kWays, 3, 1>::Run
                                : LaneSieve<Isa, 1, 0, 4>::Run;
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_VECTOR_ASSEMBLE_H_
