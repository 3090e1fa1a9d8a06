#include "core/density/progression_sieve.h"

#include <algorithm>
#include <array>
#include <bit>
#include <boost/integer/mod_inverse.hpp>

namespace primeap {
namespace {

// Division by one number d >= 2, by Barrett's method.
class Divider {
 public:
  explicit Divider(uint32_t d) : d_(d), reciprocal_(~uint64_t{0} / d) {}

  // x modulo d, or d more than that.
  uint32_t Reduce(uint64_t x) const { return x - Estimate(x) * d_; }

  uint64_t Quotient(uint64_t x) const {
    const uint64_t estimate = Estimate(x);
    return estimate + (x - estimate * d_ >= d_ ? 1 : 0);
  }

 private:
  // The quotient, or one less.
  uint64_t Estimate(uint64_t x) const {
    return static_cast<__uint128_t>(x) * reciprocal_ >> 64;
  }

  uint64_t d_;
  uint64_t reciprocal_;
};

}  // namespace

// Montgomery's trick: one inversion of a running product, and three
// multiplications a number. Several chains keep the multiplier busy.
void ProgressionSieve::InvertDivisors(uint32_t step) {
  constexpr size_t kChains = 8;
  const Divider divider(step);
  inverses_.resize(divisors_.size());
  std::array<uint64_t, kChains> chains;
  chains.fill(1);
  for (size_t i = 0; i < divisors_.size(); ++i) {
    uint64_t& product = chains[i % kChains];
    inverses_[i] = product;
    product = divider.Reduce(product * divisors_[i]);
  }
  for (uint64_t& product : chains) {
    product = boost::integer::mod_inverse<int64_t>(product % step, step);
  }
  for (size_t i = divisors_.size(); i-- > 0;) {
    uint64_t& inverse = chains[i % kChains];
    const uint32_t own = divider.Reduce(inverse * inverses_[i]);
    inverses_[i] = own >= step ? own - step : own;
    inverse = divider.Reduce(inverse * divisors_[i]);
  }
}

uint32_t ProgressionSieve::CountPrimes(uint32_t p, uint32_t last) {
  const uint32_t step = 2 * p;
  const uint64_t largest = uint64_t{step} * last + 1;
  // No divisor is itself a term: those start above 2p, and so above 2^b.
  divisors_.assign(primes_.begin(),
                   std::ranges::partition_point(
                       primes_, [&](uint64_t l) { return l * l <= largest; }));
  std::erase_if(divisors_, [&](uint32_t l) { return l == 2 || l == p; });
  InvertDivisors(step);

  composite_.assign(last / 64 + 1, 0);
  // Marking bytes, not words, keeps one mark from waiting for the last. Only
  // the number of bits is read, so their order in a word does not matter.
  auto* const bytes = reinterpret_cast<uint8_t*>(composite_.data());
  const Divider divider(step);
  for (size_t i = 0; i < divisors_.size(); ++i) {
    // If l u = 1 + 2pk with 0 < u < 2p, that is the first term that l divides.
    const uint64_t l = divisors_[i];
    for (uint64_t k = divider.Quotient(l * inverses_[i]); k <= last; k += l) {
      bytes[k / 8] |= 1 << k % 8;
    }
  }
  uint32_t primes = last;
  for (const uint64_t word : composite_) primes -= std::popcount(word);
  return primes;
}

}  // namespace primeap
