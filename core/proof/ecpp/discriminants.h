// The discriminants that the prover tries, cheapest first.

#ifndef PRIMEAP_CORE_PROOF_ECPP_DISCRIMINANTS_H_
#define PRIMEAP_CORE_PROOF_ECPP_DISCRIMINANTS_H_

#include <array>
#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"

namespace primeap {

// A fundamental discriminant D < 0. It is a product of prime discriminants: -4,
// 8 or -8, and for odd primes l, whichever of l and -l is 1 modulo 4.
struct Discriminant {
  std::span<const int32_t> factors() const { return {primes.data(), count}; }

  int32_t value;
  // The classes of forms in one genus: the class number over 2^(count - 1).
  // The polynomial whose root gives a curve has this degree.
  uint16_t degree;
  uint16_t count;
  std::array<int32_t, 7> primes;  // The first `count` are the factors.
  int64_t cost;  // DiscriminantCost, by which each tier is sorted.
};

// The discriminants of one of kDiscriminantTiers, without those of the tiers
// before it. A tier is computed on its first use, and kept. Thread-safe.
absl::StatusOr<std::span<const Discriminant>> DiscriminantsOfTier(
    int tier, const Checkpoint& checkpoint);

// The classes of quadratic forms of one discriminant, laid out along a chain of
// subgroups.

// The form a x^2 + b x y + c y^2. Each class has one reduced form: that has
// |b| <= a <= c, and b >= 0 if either is an equality.
struct QuadraticForm {
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads this default.
  auto operator<=>(const QuadraticForm&) const = default;

  int32_t a;
  int32_t b;
  int32_t c;
};

// The chain starts from the trivial group, and indexes[i] is the index of each
// subgroup in the next. `forms` is ordered so that each run of indexes[0] forms
// is a coset of the first subgroup, each run of indexes[0] * indexes[1] a coset
// of the second, and so on. The last subgroup is that of the squares, whose
// cosets are the genera.
struct ClassGroup {
  std::vector<QuadraticForm> forms;  // Reduced.
  std::vector<int> indexes;          // Primes.
};

// For a fundamental discriminant d < 0.
absl::StatusOr<ClassGroup> ClassGroupOf(int32_t d,
                                        const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_DISCRIMINANTS_H_
