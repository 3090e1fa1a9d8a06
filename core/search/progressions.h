// The progressions that the steps draw from. The first three are fixed by
// stream format 1.

#ifndef PRIMEAP_CORE_SEARCH_PROGRESSIONS_H_
#define PRIMEAP_CORE_SEARCH_PROGRESSIONS_H_

#include <cstdint>
#include <span>

#include "core/kernels/rows.h"
#include "core/random/sampler.h"
#include "primeap/plan.h"

namespace primeap {

// The most bits of a candidate for p, and for q.
int PBits(const Ranges& ranges);
int QBits(const Ranges& ranges);

// Step 1: the odd numbers of [p_min, p_max].
void SetOddNumbers(const Ranges& ranges, std::span<const Slot> slots,
                   Progressions& out);

// Step 2: the numbers above 1 in [q_min, q_max] that are 1 modulo the stride
// of p[slot]. There may be none.
void SetCandidatesForQ(const Ranges& ranges, const Rows& p,
                       std::span<const Slot> slots, Progressions& out);

// Step 3: [1, q - 1].
void SetUnits(const uint64_t* q, Slot slot, Progressions& out);

// Miller-Rabin bases: [2, n - 2].
void SetBases(const uint64_t* n, Slot slot, Progressions& out);

}  // namespace primeap

#endif  // PRIMEAP_CORE_SEARCH_PROGRESSIONS_H_
