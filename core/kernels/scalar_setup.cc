// The steps of the vector kernels that need a division or a shift by a whole
// number of words, and so are done one number at a time.

#include <gmp.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "absl/container/fixed_array.h"
#include "core/kernels/routines.h"
#include "core/numbers/words.h"

namespace primeap {

void PowersOfTwo(const Numbers& n, int exponent, uint64_t* residues) {
  if (n.width == 1 && exponent < 128) {
    const DoubleWord power = DoubleWord{1} << exponent;
    for (size_t i = 0; i < n.count; ++i) {
      residues[i] = exponent < 64 ? static_cast<uint64_t>(power) % n.words[i]
                                  : power % n.words[i];
    }
    return;
  }
  const int size = std::max(exponent / 64 + 1, n.width);
  absl::FixedArray<uint64_t> power(size, 0);
  absl::FixedArray<uint64_t> quotient(size);
  power[exponent / 64] = uint64_t{1} << (exponent % 64);
  std::fill_n(residues, n.count * n.width, 0);
  for (size_t i = 0; i < n.count; ++i) {
    const uint64_t* modulus = n.words + i * n.width;
    mpn_tdiv_qr(quotient.data(), residues + i * n.width, 0, power.data(), size,
                modulus, UsedWords(modulus, n.width));
  }
}

void SplitPredecessors(const Numbers& n, uint64_t* odd_parts, uint64_t* twos) {
  for (size_t i = 0; i < n.count; ++i) {
    const uint64_t* odd = n.words + i * n.width;
    uint64_t* part = odd_parts + i * n.width;
    if (n.width == 1) {
      twos[i] = std::countr_zero(*odd - 1);
      *part = *odd >> twos[i];
      continue;
    }
    twos[i] = mpn_scan1(odd, 1);
    const int skipped = twos[i] / 64;
    CopyWords(part, n.width, odd + skipped, n.width - skipped);
    if (twos[i] % 64 != 0) mpn_rshift(part, part, n.width, twos[i] % 64);
  }
}

}  // namespace primeap
