// The candidates of a list: consecutive terms of an arithmetic progression.

#ifndef PRIMEAP_CORE_LIST_TERMS_H_
#define PRIMEAP_CORE_LIST_TERMS_H_

#include <cstdint>

#include "primeap/integer.h"

namespace primeap {

// Positions in a progression: `count` of them, from `first` up.
struct Segment {
  uint64_t first = 0;
  uint64_t count = 0;

  uint64_t last() const { return first + count - 1; }
};

// The numbers least + k stride, at the positions 0 <= k < count. The stride is
// even, and every term is 1 modulo it.
//
// The term 1 stands for the prime 2, which is in no such progression. No odd
// number lies between the two, so that changes the order of no list.
struct Terms {
  Integer least;
  Integer stride;
  uint64_t count = 0;

  Integer At(uint64_t k) const { return least + k * stride; }
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_LIST_TERMS_H_
