#include "core/primality/exact.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/word_ring.h"

namespace primeap {
namespace {

// Whether the odd n is a strong probable prime to each of the bases, which are
// below it. Their ladders run side by side, to keep the multiplier busy.
bool PassesStrongTests(const WordRing<uint64_t>& ring, uint64_t n,
                       std::span<const uint32_t> bases) {
  const size_t count = bases.size();
  std::array<uint64_t, 6> base = {};
  for (size_t i = 0; i < count; ++i) base[i] = ring.Enter(bases[i]);
  std::array<uint64_t, 6> x = base;
  const int twos = std::countr_zero(n - 1);
  for (int bit = static_cast<int>(std::bit_width(n)) - 2; bit >= twos; --bit) {
    for (size_t i = 0; i < count; ++i) x[i] = ring.Multiply(x[i], x[i]);
    if ((n >> bit & 1) == 0) continue;
    for (size_t i = 0; i < count; ++i) x[i] = ring.Multiply(x[i], base[i]);
  }
  return std::all_of(x.begin(), x.begin() + count, [&](uint64_t power) {
    if (power == ring.one()) return true;
    for (int i = 1; i < twos && power != ring.minus_one(); ++i) {
      power = ring.Multiply(power, power);
    }
    return power == ring.minus_one();
  });
}

// The least r, prime to n, modulo which n has an order above `order`.
uint64_t AksModulus(uint64_t n, uint64_t order) {
  for (uint64_t r = order + 2;; ++r) {
    if (std::gcd(n, r) != 1) continue;
    uint64_t k = 1;
    for (uint64_t x = n % r; x != 1 && k <= order; x = x * (n % r) % r) ++k;
    if (k > order) return r;
  }
}

// Squares a polynomial modulo n and X^r - 1, where r is its length. Packed into
// one integer, with room between the coefficients, it takes one product of
// GMP's (Kronecker's substitution).
class PolynomialSquarer {
 public:
  PolynomialSquarer(uint64_t n, size_t r)
      : n_(n),
        spacing_(std::bit_width(r) + 2 * std::bit_width(n)),
        packed_((r * spacing_ + 63) / 64 + 1),
        square_(2 * packed_.size() + 2) {}

  void Square(std::vector<uint64_t>& polynomial) {
    const size_t r = polynomial.size();
    std::ranges::fill(packed_, 0);
    for (size_t i = 0; i < r; ++i) {
      const DoubleWord shifted = DoubleWord{polynomial[i]} << i * spacing_ % 64;
      packed_[i * spacing_ / 64] |= shifted;
      packed_[i * spacing_ / 64 + 1] |= shifted >> 64;
    }
    const int used =
        UsedWords(packed_.data(), static_cast<int>(packed_.size()));
    std::ranges::fill(square_, 0);
    mpn_sqr(square_.data(), packed_.data(), used);
    for (size_t i = 0; i < r; ++i) {
      polynomial[i] = (Coefficient(i) + Coefficient(i + r)) % n_;
    }
  }

 private:
  DoubleWord Coefficient(size_t i) const {
    const uint64_t* words = &square_[i * spacing_ / 64];
    const size_t shift = i * spacing_ % 64;
    const DoubleWord bits = LoadWord<DoubleWord>(words, 2) >> shift |
                            DoubleWord{words[2]} << 64 << (64 - shift);
    return bits & ((DoubleWord{1} << spacing_) - 1);
  }

  uint64_t n_;
  size_t spacing_;  // In bits: enough for a sum of r products.
  std::vector<uint64_t> packed_;
  std::vector<uint64_t> square_;
};

// Whether (X + a)^n = X^n + a modulo n and X^r - 1, for 0 < a < r < n.
bool AksCongruenceHolds(uint64_t n, size_t r, uint64_t a) {
  PolynomialSquarer squarer(n, r);
  std::vector<uint64_t> power(r);
  power[0] = 1;
  for (int bit = static_cast<int>(std::bit_width(n)) - 1; bit >= 0; --bit) {
    squarer.Square(power);
    if ((n >> bit & 1) == 0) continue;
    uint64_t below = power.back();
    for (uint64_t& coefficient : power) {
      below = std::exchange(coefficient, (a * coefficient + below) % n);
    }
  }
  std::vector<uint64_t> expected(r);
  expected[0] = a;
  expected[n % r] = 1;
  return power == expected;
}

}  // namespace

// Each bound is the least composite that passes its bases: Pomerance, Selfridge
// and Wagstaff (1980), Jaeschke (1993), and for all of 64 bits Sinclair (2011).
std::span<const uint32_t> DeterministicBases(uint64_t n) {
  static constexpr uint32_t kTwo[] = {2, 3};
  static constexpr uint32_t kThree[] = {2, 7, 61};
  static constexpr uint32_t kFour[] = {2, 13, 23, 1662803};
  static constexpr uint32_t kSeven[] = {2,      325,     9375,      28178,
                                        450775, 9780504, 1795265022};
  if (n < 2047) return {kTwo, 1};
  if (n < 1373653) return kTwo;
  if (n < 4759123141) return kThree;
  if (n < 1122004669633) return kFour;
  return kSeven;
}

// Sorenson and Webster (2017): the least composites to pass the first 12 and 13
// primes have 79 and 82 bits.
std::span<const uint32_t> DeterministicBasesForBits(int bits) {
  static constexpr uint32_t kPrimes[] = {2,  3,  5,  7,  11, 13, 17,
                                         19, 23, 29, 31, 37, 41};
  return {kPrimes, bits < 79 ? 12U : bits < 82 ? 13U : 0U};
}

bool IsPrimeWord(uint64_t n) {
  // The compiler turns division by these constants into multiplication.
  static constexpr uint64_t kTrials[] = {2,  3,  5,  7,  11, 13, 17, 19,
                                         23, 29, 31, 37, 41, 43, 47, 53};
#pragma GCC unroll 16
  for (const uint64_t prime : kTrials) {
    if (n % prime == 0) return n == prime;
  }
  if (n < 59 * 59) return n > 1;
  // The first base alone stops nearly every composite.
  const WordRing<uint64_t> ring(n);
  const std::span<const uint32_t> bases = DeterministicBases(n);
  return PassesStrongTests(ring, n, bases.first(1)) &&
         PassesStrongTests(ring, n, bases.subspan(1));
}

// The step numbers are those of "PRIMES is in P", Annals of Mathematics 160.
absl::StatusOr<bool> IsPrimeByAks(const Integer& n,
                                  const Checkpoint& checkpoint) {
  if (BitsOf(n) > kMaxAksBits) {
    return absl::InvalidArgumentError(
        absl::StrCat("AKS takes at most ", kMaxAksBits, " bits"));
  }
  // Step 1.
  if (n < 2 || mpz_perfect_power_p(n.backend().data()) != 0) return false;
  const auto word = n.convert_to<uint64_t>();
  // Step 2. The proof holds with any upper bound on log2 n.
  const uint64_t log_n = BitsOf(n);
  const uint64_t r = AksModulus(word, log_n * log_n);
  // Step 3.
  for (uint64_t a = 2; a <= r && a < word; ++a) {
    if (word % a == 0) return false;
  }
  // Step 4.
  if (word <= r) return true;
  // Step 5.
  uint64_t totient = 0;
  for (uint64_t k = 1; k < r; ++k) totient += std::gcd(k, r) == 1;
  for (uint64_t a = 1; a * a <= totient * log_n * log_n; ++a) {
    if (!MayContinue(checkpoint)) return absl::CancelledError("cancelled");
    if (!AksCongruenceHolds(word, r, a)) return false;
  }
  // Step 6.
  return true;
}

}  // namespace primeap
