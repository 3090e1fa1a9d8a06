// Which of many words are prime, as fast as the lanes allow. It is exact.

#ifndef PRIMEAP_CORE_PRIMALITY_WORD_ARRAYS_H_
#define PRIMEAP_CORE_PRIMALITY_WORD_ARRAYS_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "primeap/checkpoint.h"
#include "primeap/kernel.h"

namespace primeap {

// Sets is_prime[i] to 1 or 0. Its memory is a few times that of the numbers.
absl::Status AreWordsPrime(std::span<const uint64_t> numbers, uint8_t* is_prime,
                           Kernel kernel, const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PRIMALITY_WORD_ARRAYS_H_
