#include "core/density/progression_sampler.h"

#include <algorithm>
#include <utility>

#include "core/kernels/arithmetic.h"
#include "core/primality/exact.h"

namespace primeap {

absl::StatusOr<ProgressionSampler> ProgressionSampler::Create(
    std::string_view seed, uint32_t bits, Kernel kernel) {
  // No plan has t = 0, so these streams are apart from those of any triple.
  const absl::StatusOr<StreamKey> key = DeriveKey({0, 0, 0, 0, 0}, seed);
  if (!key.ok()) return key.status();
  absl::StatusOr<BlockCipher> cipher = BlockCipher::Create(*key);
  if (!cipher.ok()) return cipher.status();
  // Only p = 2 reaches 4^bits + 1, and that never goes to the kernel.
  return ProgressionSampler(*std::move(cipher), 2 * static_cast<int>(bits),
                            kernel);
}

ProgressionSampler::ProgressionSampler(BlockCipher cipher, int term_bits,
                                       Kernel kernel)
    : cipher_(std::move(cipher)),
      term_bits_(term_bits),
      routines_(ChooseRoutines(kernel, term_bits)),
      stages_(SieveStages(routines_.sieve_format, term_bits)) {}

uint32_t ProgressionSampler::CountPrimes(uint32_t p, uint32_t last,
                                         uint32_t samples) {
  constexpr uint32_t kBatch = 2048;  // Even, and within the first cache.
  terms_.resize(kBatch);
  uint32_t primes = 0;
  for (uint32_t done = 0; done < samples; done += kBatch) {
    const uint32_t count = std::min(kBatch, samples - done);
    for (uint32_t i = 0; i < count; i += 2) {
      WriteCounter(p, 0, Stage::kQ, (done + i) / 2, &terms_[i]);
    }
    cipher_.EncryptInPlace(terms_.data(), (count + 1) / 2);
    const std::span<uint64_t> terms(terms_.data(), count);
    for (uint64_t& term : terms) {
      // Uniform to within last / 2^64.
      const uint64_t k = 1 + (static_cast<__uint128_t>(term) * last >> 64);
      term = 2 * k * p + 1;
    }
    primes += CountPrimes(p, terms);
  }
  return primes;
}

uint32_t ProgressionSampler::CountPrimes(uint32_t p,
                                         std::span<uint64_t> terms) {
  // A root of order 2 proves nothing.
  if (p == 2) return std::ranges::count_if(terms, IsPrimeWord);
  verdicts_.resize(terms.size());
  for (const SieveStage& stage : stages_) {
    if (terms.empty()) return 0;
    routines_.sieve(View(terms), stage, verdicts_.data());
    terms = Survivors(terms);
  }
  if (terms.empty()) return 0;
  routines_.euler_test(View(terms), verdicts_.data());
  terms = Survivors(terms);
  if (terms.empty()) return 0;

  // Now omega = 2^((q - 1) / p) has omega^p = 1. As q < (2p + 1)^2, that proves
  // q prime unless omega is 1.
  bases_.resize(terms.size(), 2);
  roots_.resize(terms.size());
  exponents_.resize(terms.size());
  for (size_t i = 0; i < terms.size(); ++i) exponents_[i] = terms[i] / p;
  routines_.power(View(terms), {.bases = bases_.data(),
                                .exponents = {exponents_.data(), terms.size(),
                                              1, term_bits_ / 2 + 1},
                                .results = roots_.data(),
                                .orders = {},
                                .is_root = nullptr});
  uint32_t primes = 0;
  for (size_t i = 0; i < terms.size(); ++i) {
    if (roots_[i] != 1 || IsPrimeWord(terms[i])) ++primes;
  }
  return primes;
}

std::span<uint64_t> ProgressionSampler::Survivors(
    std::span<uint64_t> terms) const {
  size_t kept = 0;
  for (size_t i = 0; i < terms.size(); ++i) {
    terms[kept] = terms[i];
    kept += verdicts_[i];
  }
  return terms.first(kept);
}

}  // namespace primeap
