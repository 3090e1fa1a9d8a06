// Inputs for timing a kernel.

#ifndef PRIMEAP_CORE_BENCH_RANDOM_ROWS_H_
#define PRIMEAP_CORE_BENCH_RANDOM_ROWS_H_

#include <cstddef>
#include <random>

#include "core/kernels/rows.h"
#include "core/numbers/words.h"
#include "primeap/integer.h"

namespace primeap {

// Odd numbers of exactly `length` bits, in rows for `bits`.
inline Rows RandomOddRows(size_t count, int bits, int length) {
  std::mt19937_64 random(length);
  Rows rows(bits);
  rows.Resize(count);
  for (size_t i = 0; i < count; ++i) {
    Integer value = 0;
    for (int j = 0; j < length; j += 64) value = (value << 64) + random();
    value %= Integer(1) << length;
    bit_set(bit_set(value, 0), length - 1);
    StoreMpz(value.backend().data(), rows[i], rows.width());
  }
  return rows;
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_BENCH_RANDOM_ROWS_H_
