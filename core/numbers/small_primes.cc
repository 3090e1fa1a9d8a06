#include "core/numbers/small_primes.h"

#include <algorithm>

namespace primeap {
namespace {

template <uint32_t kEnd>
std::span<const uint32_t> KeptPrimesBelow() {
  static const auto& primes = *new std::vector<uint32_t>(PrimesBelow(kEnd));
  return primes;
}

}  // namespace

std::vector<uint32_t> PrimesBelow(uint32_t end) {
  std::vector<uint32_t> primes;
  if (end > 2) primes.push_back(2);
  std::vector<bool> composite(end / 2);  // Odd numbers only.
  for (uint64_t n = 3; n < end; n += 2) {
    if (composite[n / 2]) continue;
    primes.push_back(n);
    for (uint64_t m = n * n; m < end; m += 2 * n) composite[m / 2] = true;
  }
  return primes;
}

std::span<const uint32_t> SmallPrimesBelow(uint32_t end) {
  // The whole table takes milliseconds to build, which short work is spared.
  const std::span<const uint32_t> table =
      end <= 1 << 12   ? KeptPrimesBelow<1 << 12>()
      : end <= 1 << 16 ? KeptPrimesBelow<1 << 16>()
                       : KeptPrimesBelow<kSmallPrimesEnd>();
  return {table.begin(), std::ranges::lower_bound(table, end)};
}

const std::bitset<1 << kTabledBits>& PrimalityTable() {
  static const auto table = [] {
    std::bitset<1 << kTabledBits> bits;
    for (const uint32_t prime : SmallPrimesBelow(bits.size())) bits.set(prime);
    return bits;
  }();
  return table;
}

}  // namespace primeap
