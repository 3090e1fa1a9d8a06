#include <cmath>
#include <numbers>
#include <optional>

#include "core/numbers/bits.h"
#include "core/plan/ranges.h"

namespace primeap {
namespace {

// The relative error that a budget computed in doubles is taken to have: some
// thousand times what any libm's logarithms give it. A larger one only sends
// more requests to MPFR, which is a hundred times slower.
constexpr double kDoubleError = 0x1p-40;

// ln n, for n >= 2 of any size.
double RoughLn(const Integer& n) {
  long exponent = 0;  // NOLINT(google-runtime-int): GMP's type.
  const double mantissa = mpz_get_d_2exp(&exponent, n.backend().data());
  return std::log(mantissa) + static_cast<double>(exponent) * std::numbers::ln2;
}

double RoughLnFourOver(double epsilon) {
  return 2 * std::numbers::ln2 - std::log(epsilon);
}

// The ceiling of a value, if its approximation in doubles leaves no doubt.
std::optional<uint32_t> ClearCeiling(double rough) {
  const auto below = static_cast<uint32_t>(rough * (1 - kDoubleError));
  if (below != static_cast<uint32_t>(rough * (1 + kDoubleError))) return {};
  return below + 1;
}

// The ceiling of an irrational number, which `formula` computes in the type of
// its argument.
template <typename Formula>
uint32_t ExactCeiling(const Formula& formula) {
  return 1 + ExactFloor(formula(Real()), [&] { return formula(WidestReal()); });
}

template <typename Float>
Float LnFourOver(double epsilon) {
  return log(4 / Float(epsilon));
}

// The ceiling of sixths / 6 * ln(4 / epsilon) * ln n, where `rough_l` is about
// ln(4 / epsilon).
uint32_t PrimeBudget(int sixths, double epsilon, double rough_l,
                     const Integer& n) {
  if (const auto clear = ClearCeiling(sixths * rough_l * RoughLn(n) / 6)) {
    return *clear;
  }
  return ExactCeiling([&]<typename Float>(const Float&) {
    return sixths * LnFourOver<Float>(epsilon) * log(ToReal<Float>(n)) / 6;
  });
}

// The ceiling of 2 ln(4 / epsilon) (ln q_max)^2.
uint32_t SafeBudget(double epsilon, const Integer& q_max) {
  return ExactCeiling([&]<typename Float>(const Float&) {
    const Float ln_q = log(ToReal<Float>(q_max));
    return 2 * LnFourOver<Float>(epsilon) * ln_q * ln_q;
  });
}

// The least k at which k draws all miss a root with a chance of at most
// epsilon / 4.
uint32_t RootBudget(double epsilon, double rough_l, const Integer& order,
                    const std::vector<Integer>& primes) {
  if (primes.size() > 1) {
    return ExactCeiling([&]<typename Float>(const Float&) {
      return LnFourOver<Float>(epsilon) /
             -log(ShortOrderShare<Float>(order, primes));
    });
  }
  // One draw in `prime` misses. That can tie with epsilon, so use integers.
  const Integer& prime = primes.empty() ? order : primes[0];
  if (const auto clear = ClearCeiling(rough_l / RoughLn(prime))) return *clear;
  return FloorLog(prime, CeilOverPower(2, epsilon, 1) - 1) + 1;
}

}  // namespace

Integer CeilOverPower(int bits, double x, unsigned power) {
  int exponent = 0;
  const Integer mantissa(std::ldexp(std::frexp(x, &exponent), 53));
  const Integer divisor = pow(mantissa, power);
  return ((Integer(1) << (bits + power * (53 - exponent))) + divisor - 1) /
         divisor;
}

uint32_t FloorLog(const Integer& base, const Integer& n) {
  auto m = static_cast<uint32_t>((BitsOf(n) - 1) / BitsOf(base));
  for (Integer power = pow(base, m + 1); power <= n; power *= base) ++m;
  return m;
}

double RoughSafeBudget(double epsilon, const Integer& q_max) {
  return 2 * RoughLnFourOver(epsilon) * RoughLn(q_max) * RoughLn(q_max);
}

Draws BudgetOf(double epsilon, const Ranges& ranges, const FixedOrder& fixed) {
  const double rough_l = RoughLnFourOver(epsilon);
  Integer lambda = ranges.p_min - 1;
  if (lambda < kLeastCountedLambda) lambda = kLeastCountedLambda;
  return {
      .p = PrimeBudget(5, epsilon, rough_l, lambda),
      .q = ranges.safe ? SafeBudget(epsilon, ranges.q_max)
                       : PrimeBudget(12, epsilon, rough_l, ranges.q_max),
      .omega = ranges.p_min <= 2 && !ranges.safe
                   ? 0
                   : RootBudget(epsilon, rough_l, ranges.p_min, fixed.primes)};
}

}  // namespace primeap
