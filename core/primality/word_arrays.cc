#include "core/primality/word_arrays.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "core/kernels/arithmetic.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/status_macros.h"
#include "core/primality/exact.h"
#include "core/primality/worst_case.h"

namespace primeap {

absl::Status AreWordsPrime(std::span<const uint64_t> numbers, uint8_t* is_prime,
                           Kernel kernel, const Checkpoint& checkpoint) {
  // Fewer would not pay for setting the lanes up.
  constexpr size_t kLeastForLanes = 32;
  if (numbers.size() < kLeastForLanes) {
    std::ranges::transform(numbers, is_prime, IsPrimeWord);
    return absl::OkStatus();
  }
  uint64_t all_bits = 1 << kTabledBits;
  for (const uint64_t n : numbers) all_bits |= n;
  const Arithmetic arithmetic(
      kernel, static_cast<int>(std::bit_width(all_bits)), &checkpoint);

  // The numbers that are still in doubt, and their places. Each is stored and
  // only some are kept, since a branch would be unpredictable.
  Rows open(arithmetic.bits());
  open.Resize(numbers.size());
  std::vector<size_t> places(numbers.size());
  uint64_t* const words = open[0];
  const auto& table = PrimalityTable();
  size_t kept = 0;
  for (size_t i = 0; i < numbers.size(); ++i) {
    const uint64_t n = numbers[i];
    is_prime[i] = n < table.size() && table[n];
    words[kept] = n;
    places[kept] = i;
    kept += n % 2 & (n >= table.size());
  }
  PassFlags passed;
  const auto keep_passed = [&] {
    kept = 0;
    for (size_t row = 0; row < passed.size(); ++row) {
      words[kept] = words[row];
      places[kept] = places[row];
      kept += passed[row];
    }
  };
  for (const SieveStage& stage : arithmetic.sieve_stages()) {
    if (!arithmetic.Sieve(open.View(0, kept), stage, &passed))
      return absl::CancelledError("cancelled");
    keep_passed();
  }
  if (!arithmetic.EulerTest(open.View(0, kept), &passed))
    return absl::CancelledError("cancelled");
  keep_passed();
  open.Resize(kept);
  PRIMEAP_ASSIGN_OR_RETURN(const std::vector<LaneVerdict> verdicts,
                           TestStrongly(arithmetic, open, 0));
  for (size_t row = 0; row < kept; ++row)
    is_prime[places[row]] = verdicts[row] == LaneVerdict::kPrime;
  return absl::OkStatus();
}

}  // namespace primeap
