#include "core/proof/checker/curve.h"

#include <utility>
#include <vector>

#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/montgomery_form.h"
#include "core/numbers/status_macros.h"

namespace primeap {
namespace {

// The point (x / z^2, y / z^3), with w = a z^4, all in Montgomery's form.
//
// The formulas have no special cases. Where one is due modulo a prime factor of
// n (a sum of equal or opposite points, or a double at infinity), z becomes 0
// modulo that factor, and it stays 0, since each step only multiplies it. So
// if the last z is a unit, every step was right modulo every factor.
class JacobianPoint {
 public:
  JacobianPoint(const Integer& a, const Integer& n)
      : n_(n), form_(n), a_(form_.Enter(a)) {}

  CurvePoint Enter(const CurvePoint& point) {
    return {form_.Enter(point.x), form_.Enter(point.y)};
  }

  void Set(const CurvePoint& entered) {
    x_ = entered.x;
    y_ = entered.y;
    z_ = form_.Enter(1);
    w_ = a_;
  }

  void Double() {
    auto& [twice_y2, s, u, slope] = scratch_;
    form_.Multiply(z_, y_, z_, 2);
    form_.Multiply(twice_y2, y_, y_, 2);
    form_.Multiply(s, x_, twice_y2, 2);
    form_.Multiply(u, twice_y2, twice_y2, 2);
    form_.Multiply(slope, x_, x_, 3);
    slope += w_;
    form_.Multiply(w_, u, w_, 2);
    form_.Multiply(x_, slope, slope);
    x_ -= s;
    x_ -= s;
    s -= x_;
    form_.Multiply(y_, slope, s);
    y_ -= u;
  }

  void Add(const CurvePoint& entered) {
    auto& [run, rise, v, power] = scratch_;
    form_.Multiply(power, z_, z_);
    form_.Multiply(run, entered.x, power);
    run -= x_;
    form_.Multiply(power, power, z_);
    form_.Multiply(rise, entered.y, power);
    rise -= y_;
    form_.Multiply(z_, z_, run);
    form_.Multiply(power, run, run);
    form_.Multiply(v, x_, power);
    form_.Multiply(power, power, run);
    form_.Multiply(x_, rise, rise);
    x_ -= power;
    x_ -= v;
    x_ -= v;
    v -= x_;
    form_.Multiply(power, power, y_);
    form_.Multiply(y_, rise, v);
    y_ -= power;
    form_.Multiply(w_, z_, z_);
    form_.Multiply(w_, w_, w_);
    form_.Multiply(w_, w_, a_);
  }

  absl::StatusOr<CurvePoint> Leave() {
    const Integer inverse = InverseMod(form_.Leave(z_), n_);
    if (inverse == 0) return absl::InvalidArgumentError("a point is infinite");
    const Integer square = inverse * inverse % n_;
    return CurvePoint{form_.Leave(x_) * square % n_,
                      form_.Leave(y_) * square * inverse % n_};
  }

 private:
  const Integer& n_;
  MontgomeryForm form_;
  Integer a_, x_, y_, z_, w_;
  Integer scratch_[4];
};

// A wider window saves additions, but each entry of its table costs an inverse.
int CurveWindowWidth(int64_t bits) {
  return bits < 64 ? 1 : bits < 600 ? 4 : 5;
}

}  // namespace

absl::StatusOr<CurvePoint> MultiplyPoint(const CurvePoint& point,
                                         const Integer& k, const Integer& a,
                                         const Integer& n,
                                         const Checkpoint& checkpoint) {
  JacobianPoint sum(a, n);
  const int width = CurveWindowWidth(BitsOf(k));
  std::vector<CurvePoint> odd_multiples = {sum.Enter(point)};
  if (width > 1) {
    sum.Set(odd_multiples[0]);
    sum.Double();
    PRIMEAP_ASSIGN_OR_RETURN(const CurvePoint twice, sum.Leave());
    const CurvePoint stride = sum.Enter(twice);
    sum.Set(odd_multiples[0]);
    while (odd_multiples.size() < size_t{1} << (width - 1)) {
      PRIMEAP_RETURN_IF_STOPPED(checkpoint);
      sum.Add(stride);
      PRIMEAP_ASSIGN_OR_RETURN(const CurvePoint next, sum.Leave());
      odd_multiples.push_back(sum.Enter(next));
    }
  }

  SlidingWindows windows(&k, width);
  sum.Set(odd_multiples[windows.Next().digit / 2]);
  while (!windows.done()) {
    const auto [shift, digit] = windows.Next();
    for (int64_t i = 0; i < shift; ++i) {
      PRIMEAP_RETURN_IF_STOPPED(checkpoint);
      sum.Double();
    }
    if (digit != 0) sum.Add(odd_multiples[digit / 2]);
  }
  return sum.Leave();
}

}  // namespace primeap
