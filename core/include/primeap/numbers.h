// Reads numbers as people type them. Errors are INVALID_ARGUMENT, name no
// field (the caller knows it), and quote at most a few characters of the input.

#ifndef PRIMEAP_NUMBERS_H_
#define PRIMEAP_NUMBERS_H_

#include <cstdint>
#include <string_view>

#include "absl/status/statusor.h"
#include "primeap/integer.h"

namespace primeap {

// Reads a whole number >= 0, exactly: 1000, 0100 (decimal), 1_000_000, 0xff,
// 1e12, 2^40, 2**40, 2^61-1, 1<<61, (1<<61)-1. A value of more than `max_bits`
// bits is refused before it is computed.
absl::StatusOr<Integer> ParseInteger(std::string_view text, uint32_t max_bits);

// The same, but the number may be negative: -1, -2^61+1.
absl::StatusOr<Integer> ParseSignedInteger(std::string_view text,
                                           uint32_t max_bits);

// Reads a finite real number to the nearest double: 0.001, 1e-9, 2^-40, 1/4.
// The caller checks its range.
absl::StatusOr<double> ParseReal(std::string_view text);

}  // namespace primeap

#endif  // PRIMEAP_NUMBERS_H_
