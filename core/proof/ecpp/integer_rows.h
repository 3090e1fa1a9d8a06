// Carries Integers to the kernels and back.

#ifndef PRIMEAP_CORE_PROOF_ECPP_INTEGER_ROWS_H_
#define PRIMEAP_CORE_PROOF_ECPP_INTEGER_ROWS_H_

#include <span>

#include "core/kernels/rows.h"
#include "core/kernels/words.h"
#include "core/numbers/modular.h"
#include "primeap/integer.h"

namespace primeap {

// For numbers in [0, 2^bits).
inline Rows RowsOf(std::span<const Integer> numbers, int bits) {
  Rows rows(bits);
  rows.Resize(numbers.size());
  for (size_t i = 0; i < numbers.size(); ++i) {
    StoreMpz(Mpz(numbers[i]), rows[i], rows.width());
  }
  return rows;
}

inline Integer IntegerOfRow(const Rows& rows, size_t row) {
  return Integer(MpzView(rows[row], rows.width()).get());
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_INTEGER_ROWS_H_
