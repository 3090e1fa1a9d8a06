// Multiples of a point on y^2 = x^3 + a x + b, modulo a number n that is not
// yet known to be prime.

#ifndef PRIMEAP_CORE_PROOF_CHECKER_CURVE_H_
#define PRIMEAP_CORE_PROOF_CHECKER_CURVE_H_

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

struct CurvePoint {
  Integer x;
  Integer y;
};

// k times `point`, for k >= 1 and an odd n, with coordinates in [0, n). The
// result is right, and is not the point at infinity, modulo every prime factor
// of n. Where it cannot promise that, it returns INVALID_ARGUMENT; that does
// not happen if n is prime and the point's order is above k.
absl::StatusOr<CurvePoint> MultiplyPoint(const CurvePoint& point,
                                         const Integer& k, const Integer& a,
                                         const Integer& n,
                                         const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_CHECKER_CURVE_H_
