// Numbers as a refusal quotes them.

#ifndef PRIMEAP_CORE_NUMBERS_SHORT_TEXT_H_
#define PRIMEAP_CORE_NUMBERS_SHORT_TEXT_H_

#include <optional>
#include <string>

#include "core/numbers/bits.h"
#include "primeap/integer.h"

namespace primeap {

// n as ParseInteger reads it: in decimal, or if that is long as "3*2^1000".
// Nothing if both are long, as gRPC drops an error of over a few kilobytes.
inline std::optional<std::string> ShortText(const Integer& n) {
  constexpr int kMostBits = 512;
  if (BitsOf(n) <= kMostBits) return n.str();
  const size_t twos = lsb(Integer(abs(n)));
  const Integer odd = n >> twos;
  if (BitsOf(odd) > kMostBits) return std::nullopt;
  return (odd == 1 ? "" : odd.str() + "*") + "2^" + std::to_string(twos);
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_SHORT_TEXT_H_
