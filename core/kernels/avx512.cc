// The kernel for AVX-512 without IFMA: the limbs of avx2.cc, in eight lanes.

#include "core/kernels/routines.h"
#include "core/kernels/vector/assemble.h"
#include "core/kernels/vector/avx512_register.h"
#include "core/kernels/vector/avx512_words.h"
#include "core/kernels/vector/montgomery.h"
#include "core/kernels/vector/narrow_limbs.h"

namespace primeap {
namespace {

struct Register : Avx512Register<Register> {};

}  // namespace

// The shapes were measured on Zen 5.
KernelOperations Avx512Routines(int bits) {
  using Narrow = NarrowLimbs<Register, 29>;
  KernelOperations routines = {};
  SetSieve<NarrowSieve<Register>, 4>(bits, routines);
  Avx512Words<Register>::Set(bits, routines);
  const int limbs = LimbsFor<Narrow>(bits);
  // clang-format off
  //                                                tile, tiles, ways
  if      (bits <= 32) SetLadders<HalfWordMontgomery<Register, 8>>(routines);
  else if (limbs == 2) SetLadders<Montgomery<Narrow, 2, 1, 4>>(routines);
  else if (limbs == 3) SetLadders<Montgomery<Narrow, 3, 1, 4>>(routines);
  else if (limbs == 4) SetLadders<Montgomery<Narrow, 4, 1, 2>>(routines);
  else if (limbs == 5) SetLadders<Montgomery<Narrow, 5, 1, 2>>(routines);
  else                 SetFloatLadders<Register>(bits, routines);
  // clang-format on
  return routines;
}

}  // namespace primeap
