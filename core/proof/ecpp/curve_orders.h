// The numbers of points that curves modulo a prime n can have, and their large
// parts.

#ifndef PRIMEAP_CORE_PROOF_ECPP_CURVE_ORDERS_H_
#define PRIMEAP_CORE_PROOF_ECPP_CURVE_ORDERS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

class CurveOrders {
 public:
  explicit CurveOrders(const Integer& n);

  // The orders of the curves with complex multiplication by the discriminant d,
  // given a square root of d modulo n. There are none unless 4n = t^2 - d v^2
  // has a solution; then they are n + 1 - t for each such t.
  std::vector<Integer> For(int32_t d, const Integer& root) const;

 private:
  Integer n_;
  Integer greatest_trace_;  // floor(2 sqrt(n))
};

// Divides all primes up to 2^smooth_bits out of each of `numbers`, which are
// positive and of about one size. smooth_bits is at most kMostSmoothBits.
absl::Status RemoveSmallPrimes(std::span<Integer> numbers, int smooth_bits,
                               const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_CURVE_ORDERS_H_
