#include "core/progression/sieve.h"

#include <gmp.h>

#include <algorithm>
#include <array>
#include <bit>
#include <boost/integer/mod_inverse.hpp>
#include <memory>

#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"

namespace primeap {
namespace {

// x, but at most 2^32 - 1, which is above every sieving prime.
uint64_t Saturated(const Integer& x) {
  return x < UINT32_MAX ? x.convert_to<uint64_t>() : UINT32_MAX;
}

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

absl::Status SegmentedSieve::AddPrimes(std::span<const uint32_t> primes,
                                       const Checkpoint& checkpoint) {
  // A millisecond or two at the largest size.
  constexpr size_t kPrimesPerSlice = 4096;
  mpz_srcptr least = Mpz(terms_.least);
  strikers_.reserve(strikers_.size() + (safe_ ? 2 : 1) * primes.size());
  for (size_t i = 0; i < primes.size(); ++i) {
    if (i % kPrimesPerSlice == 0) PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    const uint64_t l = primes[i];
    if (l == 2 && safe_ && bit_test(terms_.step, 1)) {
      strikers_.push_back({bit_test(terms_.least, 1), 2});  // 1 modulo 4.
    }
    const uint64_t step = mpz_fdiv_ui(Mpz(terms_.step), l);
    if (step == 0) continue;
    // Solves least + k step = 0 modulo l, and for safe primes also = 1.
    const uint64_t inverse = boost::integer::mod_inverse<int64_t>(step, l);
    const uint32_t k = (l - mpz_fdiv_ui(least, l)) * inverse % l;
    strikers_.push_back({k, primes[i]});
    if (safe_) {
      strikers_.push_back(
          {static_cast<uint32_t>((k + inverse) % l), primes[i]});
    }
  }
  return absl::OkStatus();
}

std::vector<uint32_t> SegmentedSieve::Survivors(Segment segment) const {
  const uint64_t count = segment.count;
  const uint64_t square_root = Saturated(sqrt(terms_.At(segment.last())));
  const uint64_t first_term = Saturated(terms_.At(segment.first));
  const uint64_t step = Saturated(terms_.step);
  // Bytes, not bits: a strike is then a plain store, and waits for no other.
  std::vector<uint8_t> flags(count, 1);
  uint8_t* const remains = flags.data();
  for (const auto [first, l] : strikers_) {
    if (l > square_root) break;
    uint64_t i = first >= segment.first
                     ? first - segment.first
                     : l - 1 - (segment.first - first - 1) % l;
    // It must strike neither itself nor the safe prime whose half it is.
    const uint64_t term = first_term + i * step;
    if (term == l || term == 2 * uint64_t{l} + 1) i += l;
    for (; i < count; i += l) remains[i] = 0;
  }

  // Stores every offset and keeps some, since a branch would be unpredictable.
  const auto offsets = std::make_unique_for_overwrite<uint32_t[]>(count);
  size_t kept = 0;
#pragma GCC unroll 8
  for (uint64_t i = 0; i < count; ++i) {
    offsets[kept] = i;
    kept += remains[i];
  }
  return {offsets.get(), offsets.get() + kept};
}

// Montgomery's trick: one inversion of a running product, and three
// multiplications a number. Several chains keep the multiplier busy.
void CountingSieve::InvertDivisors(uint32_t step) {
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

uint32_t CountingSieve::CountPrimes(const Progression& progression,
                                    uint32_t last) {
  const auto step = progression.modulus.convert_to<uint32_t>();
  const auto residue = progression.residue.convert_to<uint32_t>();
  const uint64_t largest = uint64_t{step} * last + residue;
  // No divisor is itself a term: those start above 2^b.
  divisors_.assign(primes_.begin(),
                   std::ranges::partition_point(
                       primes_, [&](uint64_t l) { return l * l <= largest; }));
  std::erase_if(divisors_, [&](uint32_t l) { return l == 2 || l == step / 2; });
  InvertDivisors(step);

  composite_.assign(last / 64 + 1, 0);
  // Marking bytes, not words, keeps one mark from waiting for the last. Only
  // the number of bits is read, so their order in a word does not matter.
  auto* const bytes = reinterpret_cast<uint8_t*>(composite_.data());
  const Divider divider(step);
  for (size_t i = 0; i < divisors_.size(); ++i) {
    // If l u = 1 + k step with 0 < u < step, then l divides that term of the
    // residue 1, and so the term k times the residue of any other.
    const uint64_t l = divisors_[i];
    uint64_t k = divider.Quotient(l * inverses_[i]);
    if (residue != 1) k = (k * residue + l - 1) % l + 1;
    for (; k <= last; k += l) {
      bytes[k / 8] |= 1 << k % 8;
    }
  }
  uint32_t primes = last;
  for (const uint64_t word : composite_) primes -= std::popcount(word);
  return primes;
}

}  // namespace primeap
