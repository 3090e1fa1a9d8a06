#include "core/list/segmented_sieve.h"

#include <gmp.h>

#include <algorithm>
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

}  // namespace

absl::Status SegmentedSieve::AddPrimes(std::span<const uint32_t> primes,
                                       const Checkpoint& checkpoint) {
  // A millisecond or two at the largest size.
  constexpr size_t kPrimesPerSlice = 4096;
  mpz_srcptr least = Mpz(terms_.least);
  mpz_srcptr stride = Mpz(terms_.stride);
  strikers_.reserve(strikers_.size() + primes.size());
  for (size_t i = 0; i < primes.size(); ++i) {
    if (i % kPrimesPerSlice == 0) PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    const uint64_t l = primes[i];
    const uint64_t step = mpz_fdiv_ui(stride, l);
    if (step == 0) continue;
    // Solves least + k stride = 0 modulo l.
    const uint64_t inverse = boost::integer::mod_inverse<int64_t>(step, l);
    const uint32_t k = (l - mpz_fdiv_ui(least, l)) * inverse % l;
    strikers_.push_back({k, primes[i]});
  }
  return absl::OkStatus();
}

std::vector<uint32_t> SegmentedSieve::Survivors(Segment segment) const {
  const uint64_t count = segment.count;
  const uint64_t square_root = Saturated(sqrt(terms_.At(segment.last())));
  const uint64_t first_term = Saturated(terms_.At(segment.first));
  const uint64_t stride = Saturated(terms_.stride);
  // Bytes, not bits: a strike is then a plain store, and waits for no other.
  std::vector<uint8_t> flags(count, 1);
  uint8_t* const remains = flags.data();
  for (const auto [first, l] : strikers_) {
    if (l > square_root) break;
    uint64_t i = first >= segment.first
                     ? first - segment.first
                     : l - 1 - (segment.first - first - 1) % l;
    if (first_term + i * stride == l) i += l;  // It must not strike itself.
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

}  // namespace primeap
