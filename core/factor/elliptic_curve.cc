#include "core/factor/elliptic_curve.h"

#include <gmp.h>

#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "core/numbers/modular.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/status_macros.h"

namespace primeap {
namespace {

// Stage 2 reaches this many times as far as stage 1, and so takes about as
// long.
constexpr uint64_t kStageTwoReach = 50;
// Stage 2 goes in steps of 2 * 3 * 5 * 7, and skips the multiples of these.
constexpr uint64_t kGiantStep = 210;

// A curve b y^2 = x^3 + a x^2 + x modulo n, in Montgomery's coordinates: a
// point is the ratio x : z, and stands for its negative too. Residues may be
// negative.
class MontgomeryCurve {
 public:
  struct Point {
    Integer x;
    Integer z;
  };

  // `quarter` is (a + 2) / 4.
  MontgomeryCurve(Integer n, Integer quarter)
      : n_(std::move(n)), quarter_(std::move(quarter)) {}

  // `sum` may be `p` or `q`, but not `difference`, which is p - q.
  void Add(const Point& p, const Point& q, const Point& difference,
           Point& sum) {
    Multiply(u_ = p.x - p.z, v_ = q.x + q.z, u_);
    Multiply(v_ = p.x + p.z, w_ = q.x - q.z, v_);
    w_ = u_ + v_;
    u_ -= v_;
    Multiply(w_, w_, w_);
    Multiply(u_, u_, u_);
    Multiply(w_, difference.z, sum.x);
    Multiply(u_, difference.x, sum.z);
  }

  void Double(Point& p) {
    u_ = p.x + p.z;
    v_ = p.x - p.z;
    Multiply(u_, u_, u_);
    Multiply(v_, v_, v_);
    Multiply(u_, v_, p.x);
    u_ -= v_;
    Multiply(u_, quarter_, w_);
    Multiply(u_, w_ += v_, p.z);
  }

  // k p, for k >= 1.
  Point Multiple(const Point& p, uint64_t k) {
    Point pair[2] = {p, p};  // Always j p and (j + 1) p, for some j.
    Double(pair[1]);
    for (int i = static_cast<int>(std::bit_width(k)) - 2; i >= 0; --i) {
      const uint64_t bit = k >> i & 1;
      Add(pair[0], pair[1], p, pair[1 - bit]);
      Double(pair[bit]);
    }
    return std::move(pair[0]);
  }

  // Multiplies `product` by a number that each prime of n divides if p = q or
  // p = -q modulo that prime.
  void Compare(const Point& p, const Point& q, Integer& product) {
    u_ = p.x * q.z;
    v_ = q.x * p.z;
    Multiply(product, u_ -= v_, product);
  }

 private:
  void Multiply(const Integer& a, const Integer& b, Integer& product) {
    mpz_mul(Mpz(wide_), Mpz(a), Mpz(b));
    mpz_tdiv_r(Mpz(product), Mpz(wide_), Mpz(n_));
  }

  Integer n_;
  Integer quarter_;
  Integer u_, v_, w_, wide_;  // Scratch, kept so that no step allocates.
};

// Each prime up to `reach` is i kGiantStep + j or i kGiantStep - j, for a small
// j. If it is the order of `point`, those two multiples of `point` meet.
absl::StatusOr<Integer> StageTwoProduct(MontgomeryCurve& curve,
                                        const MontgomeryCurve::Point& point,
                                        uint64_t reach,
                                        const Checkpoint& checkpoint) {
  using Point = MontgomeryCurve::Point;
  std::vector<Point> babies;
  for (uint64_t j = 1; j < kGiantStep / 2; ++j) {
    if (std::gcd(j, kGiantStep) != 1) continue;
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    babies.push_back(curve.Multiple(point, j));
  }
  const Point step = curve.Multiple(point, kGiantStep);
  Point giant = step;
  Point next = curve.Multiple(step, 2);
  Point after_next;
  Integer product = 1;
  for (uint64_t i = 1; i * kGiantStep <= reach + kGiantStep / 2; ++i) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    for (const Point& baby : babies) curve.Compare(giant, baby, product);
    curve.Add(next, step, giant, after_next);
    std::swap(giant, next);
    std::swap(next, after_next);
  }
  return product;
}

}  // namespace

absl::StatusOr<Integer> DivisorFromCurve(const Integer& n, uint32_t curve,
                                         uint32_t bound,
                                         const Checkpoint& checkpoint) {
  // Suyama's family, in which 12 divides every order. It starts at sigma = 6.
  const Integer sigma = Integer(curve) + 6;
  const Integer u = sigma * sigma - 5;
  const Integer v = 4 * sigma;
  MontgomeryCurve::Point point = {u * u * u, v * v * v};
  const Integer denominator = 16 * point.x * v;
  Integer inverse;
  if (mpz_invert(Mpz(inverse), Mpz(denominator), Mpz(n)) == 0) {
    return Integer(gcd(denominator, n));
  }
  MontgomeryCurve group(n, pow(Integer(v - u), 3) * (3 * u + v) * inverse % n);

  for (const uint64_t prime : SmallPrimesBelow(bound)) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    uint64_t power = prime;
    while (power * prime < bound) power *= prime;
    point = group.Multiple(point, power);
  }
  if (Integer divisor = gcd(point.z, n); divisor != 1) return divisor;

  const absl::StatusOr<Integer> product =
      StageTwoProduct(group, point, kStageTwoReach * bound, checkpoint);
  if (!product.ok()) return product.status();
  return Integer(gcd(*product, n));
}

}  // namespace primeap
