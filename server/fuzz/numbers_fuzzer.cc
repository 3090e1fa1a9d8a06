// Feeds any text to the number parsers.

#include <cmath>
#include <cstdint>
#include <string_view>

#include "primeap/numbers.h"
#include "server/fuzz/require.h"

namespace primeap {
namespace {

void FuzzInteger(std::string_view text, uint32_t max_bits) {
  const absl::StatusOr<Integer> number = ParseInteger(text, max_bits);
  if (!number.ok()) return RequireClearRefusal(number.status());
  Require(*number >= 0 && (*number >> max_bits) == 0, "a number is in range");
  Require(ParseInteger(number->str(), max_bits) == number,
          "a number's digits read back");
  Require(ParseInteger(text, 2 * max_bits) == number,
          "the limit does not change a value");
}

void FuzzReal(std::string_view text) {
  const absl::StatusOr<double> real = ParseReal(text);
  if (!real.ok()) return RequireClearRefusal(real.status());
  Require(std::isfinite(*real), "a real number is finite");
}

}  // namespace
}  // namespace primeap

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  primeap::FuzzInteger(text, 64);
  primeap::FuzzInteger(text, 16384);
  primeap::FuzzReal(text);
  return 0;
}
