// Counts the primes among random terms of a progression 2kp + 1.

#ifndef PRIMEAP_CORE_DENSITY_PROGRESSION_SAMPLER_H_
#define PRIMEAP_CORE_DENSITY_PROGRESSION_SAMPLER_H_

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/kernels/routines.h"
#include "core/random/key_stream.h"
#include "primeap/kernel.h"

namespace primeap {

class ProgressionSampler {
 public:
  // For primes p of `bits` bits.
  static absl::StatusOr<ProgressionSampler> Create(std::string_view seed,
                                                   uint32_t bits,
                                                   Kernel kernel);

  // Draws k from [1, last] `samples` times, where 2 p last <= 4^bits. The draws
  // depend on the seed, p and `last` alone.
  uint32_t CountPrimes(uint32_t p, uint32_t last, uint32_t samples);

  // The primes among `terms`, which are 1 modulo 2p and at most 4^bits + 1.
  // Overwrites `terms`.
  uint32_t CountPrimes(uint32_t p, std::span<uint64_t> terms);

 private:
  ProgressionSampler(BlockCipher cipher, int term_bits, Kernel kernel);

  Numbers View(std::span<const uint64_t> numbers) const {
    return {numbers.data(), numbers.size(), 1, term_bits_};
  }
  // Moves the terms whose verdict is 1 to the front, and returns them.
  std::span<uint64_t> Survivors(std::span<uint64_t> terms) const;

  BlockCipher cipher_;
  int term_bits_;
  KernelOperations routines_;
  std::span<const SieveStage> stages_;
  std::vector<uint64_t> terms_;
  std::vector<uint64_t> bases_;
  std::vector<uint64_t> exponents_;
  std::vector<uint64_t> roots_;
  std::vector<uint8_t> verdicts_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_DENSITY_PROGRESSION_SAMPLER_H_
