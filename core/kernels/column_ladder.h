// Euler's test to base 2 for the portable kernel, from three words up.
//
// mpz_powm cannot use the base: it multiplies by table entries where a shift
// would do. This is the ladder of vector/ladders.h on one number, with limbs
// short enough that a double word sums a whole column with no carry chain.

#ifndef PRIMEAP_CORE_KERNELS_COLUMN_LADDER_H_
#define PRIMEAP_CORE_KERNELS_COLUMN_LADDER_H_

#include <cstdint>

#include "core/kernels/routines.h"

namespace primeap {

// The ladder beats GMP only while it is unrolled, and its code grows with the
// square of the size. This takes in the default q.
inline constexpr int kColumnLadderMaxBits = 837;

// For n.bits from 129 to kColumnLadderMaxBits.
void EulerTestByColumns(const Numbers& n, uint8_t* verdicts);

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_COLUMN_LADDER_H_
