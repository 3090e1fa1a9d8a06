// A modular power that a checkpoint can stop.

#ifndef PRIMEAP_CORE_NUMBERS_POWER_H_
#define PRIMEAP_CORE_NUMBERS_POWER_H_

#include <optional>

#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// base^exponent modulo `modulus` > 1; nothing if `checkpoint` stopped it. That
// is called first, and then at least every few tens of milliseconds.
std::optional<Integer> PowerWithCheckpoints(const Integer& base,
                                            const Integer& exponent,
                                            const Integer& modulus,
                                            const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_POWER_H_
