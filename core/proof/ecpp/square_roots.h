// Square roots modulo one prime, many at a time.

#ifndef PRIMEAP_CORE_PROOF_ECPP_SQUARE_ROOTS_H_
#define PRIMEAP_CORE_PROOF_ECPP_SQUARE_ROOTS_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "core/kernels/arithmetic.h"
#include "primeap/integer.h"

namespace primeap {

// The least number that is no square modulo the odd prime n.
Integer LeastNonSquare(const Integer& n);

class SquareRoots {
 public:
  // n is an odd prime of arithmetic->bits() bits. `arithmetic` must outlive
  // this.
  SquareRoots(const Integer& n, const Arithmetic* arithmetic);

  // A root of each of `squares`, which are squares and not 0 modulo n. Which of
  // its two roots a number gets depends on nothing but it and n.
  absl::StatusOr<std::vector<Integer>> Of(std::vector<Integer> squares);

 private:
  absl::StatusOr<Integer> ByTonelliShanks(const Integer& square,
                                          const Integer& power) const;
  absl::StatusOr<Integer> ByLucasSequence(const Integer& square) const;

  const Arithmetic& arithmetic_;
  Integer n_;
  int64_t twos_;  // n - 1 = 2^twos_ d, and d is odd.
  Integer unit_;  // Of order 2^twos_; 0 until it is first needed.
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_SQUARE_ROOTS_H_
