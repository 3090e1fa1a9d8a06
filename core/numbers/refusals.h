// Numbers and limits as a refusal quotes them.

#ifndef PRIMEAP_CORE_NUMBERS_REFUSALS_H_
#define PRIMEAP_CORE_NUMBERS_REFUSALS_H_

#include <optional>
#include <string>

#include "core/numbers/bits.h"
#include "primeap/integer.h"
#include "primeap/refusal.h"
#include "primeap/types.h"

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

// "16 bits", or "16 bits (--max-q-bits)" if a setting is behind the limit.
inline std::string DescribeLimit(const Limit& limit) {
  return std::to_string(limit.bits) + " bits" +
         (limit.setting.empty() ? "" : " (" + limit.setting + ")");
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_REFUSALS_H_
