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

// In place of n.str(), which loses GMP's buffer if memory runs out.
inline std::string DecimalText(const Integer& n) {
  mpz_srcptr value = n.backend().data();
  // With room for a sign and a NUL. The estimate may be one too large.
  std::string text(mpz_sizeinbase(value, 10) + 2, '\0');
  mpz_get_str(text.data(), 10, value);
  text.resize(text.find('\0'));
  return text;
}

// n as ParseInteger reads it: in decimal, or if that is long as "3*2^1000".
// Nothing if both are long, as gRPC drops an error of over a few kilobytes.
inline std::optional<std::string> ShortText(const Integer& n) {
  constexpr int kMostBits = 512;
  if (BitsOf(n) <= kMostBits) return DecimalText(n);
  const size_t twos = lsb(Integer(abs(n)));
  const Integer odd = n >> twos;
  if (BitsOf(odd) > kMostBits) return std::nullopt;
  return (odd == 1 ? "" : DecimalText(odd) + "*") + "2^" + std::to_string(twos);
}

// "16 bits", or "16 bits (--max-q-bits)" if a setting is behind the limit.
inline std::string DescribeLimit(const Limit& limit) {
  return std::to_string(limit.bits) + " bits" +
         (limit.setting.empty() ? "" : " (" + limit.setting + ")");
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_REFUSALS_H_
