// The least that a triple could cost on a kernel: the exponentiations that it
// needs, in full vectors, with free draws, trial division and bookkeeping.

#ifndef PRIMEAP_CORE_BENCH_FLOOR_H_
#define PRIMEAP_CORE_BENCH_FLOOR_H_

#include "primeap/kernel.h"
#include "primeap/plan.h"

namespace primeap {

struct Floor {
  double q_tests;         // Expected candidates for q that outlive the sieve.
  double q_test_seconds;  // For one of them.
  double seconds;         // With p's tests, the root and the further rounds.
};

Floor MeasureFloor(const Plan& plan, Kernel kernel);

}  // namespace primeap

#endif  // PRIMEAP_CORE_BENCH_FLOOR_H_
