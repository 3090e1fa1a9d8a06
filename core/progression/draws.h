// The terms that steps 1 and 2 of a search draw from, laid out for the sampler.
// They are fixed by stream format 1.

#ifndef PRIMEAP_CORE_PROGRESSION_DRAWS_H_
#define PRIMEAP_CORE_PROGRESSION_DRAWS_H_

#include <span>

#include "core/kernels/rows.h"
#include "core/random/sampler.h"
#include "primeap/types.h"

namespace primeap {

// The most bits of a candidate for p, and for q.
int PBits(const Ranges& ranges);
int QBits(const Ranges& ranges);

// How many indexes a search takes together.
size_t IndexesPerBatch(const Ranges& ranges);

// Step 1: the odd numbers of [p_min, p_max].
void SetOddNumbers(const Ranges& ranges, std::span<const Slot> slots,
                   DrawnTerms& out);

// Step 2: the numbers above 1 in [q_min, q_max] that lie in the ranges'
// q_class, or else are 1 modulo the stride of p[slot]. There may be none.
void SetCandidatesForQ(const Ranges& ranges, const Rows& p,
                       std::span<const Slot> slots, DrawnTerms& out);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROGRESSION_DRAWS_H_
