#include "core/numbers/power.h"

#include "core/numbers/bits.h"

namespace primeap {

std::optional<Integer> PowerWithCheckpoints(const Integer& base,
                                            const Integer& exponent,
                                            const Integer& modulus,
                                            const Checkpoint& checkpoint) {
  // Up to this modulus, GMP's own power, which is faster, is over in time.
  constexpr int kGmpPowerBits = 8192;
  if (!MayContinue(checkpoint)) return std::nullopt;
  if (BitsOf(modulus) <= kGmpPowerBits) {
    return Integer(powm(base, exponent, modulus));
  }
  Integer power = 1;
  for (int64_t bit = BitsOf(exponent) - 1; bit >= 0; --bit) {
    if (!MayContinue(checkpoint)) return std::nullopt;
    power = power * power % modulus;
    if (bit_test(exponent, bit)) power = power * base % modulus;
  }
  return power;
}

}  // namespace primeap
