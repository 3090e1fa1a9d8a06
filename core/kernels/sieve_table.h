// The small primes for trial division, in the form that the kernels read.

#ifndef PRIMEAP_CORE_KERNELS_SIEVE_TABLE_H_
#define PRIMEAP_CORE_KERNELS_SIEVE_TABLE_H_

#include <span>

#include "core/kernels/routines.h"

namespace primeap {

// The odd primes up to about routines.sieve_depth, in rising stages: most
// numbers fall to the first few primes and should not be divided by the rest.
// Tables are built on first use and kept for ever; all of one kernel's take
// under 10 MiB. Thread-safe.
std::span<const SieveStage> SieveStages(const KernelOperations& routines);

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_SIEVE_TABLE_H_
