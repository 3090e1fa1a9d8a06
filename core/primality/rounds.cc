#include "core/primality/rounds.h"

#include <algorithm>
#include <cmath>

#include "core/numbers/bits.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/wide_float.h"
#include "core/primality/exact.h"

namespace primeap {
namespace {

// The series stops where all further terms add under 2^(2 - kTailBits) of its
// greatest. The margin covers them, and the rounding of doubles.
constexpr int64_t kTailBits = 16;
constexpr double kSeriesMargin = 1 + 0x1p-12;

// At least the sum over j >= 2 of j / (j - 1) * w_j * 2^(-k / j), where w_2 is
// 4^(1 - r) and any other w_j is 2^(-(j - 1) r), for r >= 2 rounds. The doubles
// are only divided, scaled and added, which gives the same on every CPU.
Real SumOverFactorCounts(int64_t k, int64_t r) {
  const auto halvings = [&](int64_t j) {
    return (j == 2 ? 2 * r - 2 : (j - 1) * r) + k / j;
  };
  int64_t fewest = halvings(2);
  int64_t end = 3;
  for (; (end - 1) * r < fewest + kTailBits; ++end) {
    fewest = std::min(fewest, halvings(end));
  }
  double sum = 0;
  for (int64_t j = 2; j < end; ++j) {
    // For the fraction f of k / j, 2^-f <= 1 - f / 2.
    const double factor =
        static_cast<double>(2 * j - k % j) / static_cast<double>(2 * j - 2);
    sum += std::ldexp(factor, static_cast<int>(fewest - halvings(j)));
  }
  return ldexp(Real(sum * kSeriesMargin), static_cast<int>(-fewest));
}

// One kind of number that is tested: its rounds, and the chance that they let a
// composite through.
struct TestedKind {
  uint32_t rounds = 0;
  Real error = 0;
};

// The least r with tests * 4^-r <= allowed.
TestedKind ForWorstCase(const Real& tests, const Real& allowed) {
  const auto exponent = [](const Real& x) {
    return static_cast<int>(mpfr_get_exp(x.backend().data()));
  };
  int rounds = std::max(0, (exponent(tests) - exponent(allowed)) / 2);
  while (ldexp(tests, -2 * rounds) > allowed) ++rounds;
  return {static_cast<uint32_t>(rounds), ldexp(tests, -2 * rounds)};
}

// Lowers the rounds of `*kind` as far as its error allows. `error_after(r)` is
// that error after r rounds, which may be as large as it was before plus
// `*spare`, the part of the total that the other kinds have not used. What this
// kind does not use in turn is left in `*spare`.
template <typename Error>
void DropRounds(const Error& error_after, TestedKind* kind, Real* spare) {
  const Real allowed = kind->error + *spare;
  for (uint32_t low = 0; low < kind->rounds;) {
    const uint32_t middle = (low + kind->rounds) / 2;
    if (error_after(middle) <= allowed) {
      kind->rounds = middle;
    } else {
      low = middle + 1;
    }
  }
  kind->error = std::min(allowed, error_after(kind->rounds));
  *spare = allowed - kind->error;
}

// F: the share of candidates that are composite, yet have a root.
Real ShareWithFalseRoot(const Ranges& ranges, const Real& candidates) {
  const Real stride = ToReal(ranges.t == 0 ? StrideOfOrder(ranges.p_min)
                                           : Integer(2 * ranges.p_min));
  const Real x = ToReal(ranges.q_max) / (stride * stride);
  if (x >= candidates) return 1;
  const Real products = x * (1 + log(x));
  return products < candidates ? products / candidates : 1;
}

// At least the number of divisors of n >= 1, which may be too hard to factor.
Real MostDivisors(Integer n) {
  constexpr int kTrialBits = 10;
  Real divisors = 1;
  for (const uint32_t prime : SmallPrimesBelow(1 << kTrialBits)) {
    if (n == 1) break;
    divisors *= 1 + mpz_remove(Mpz(n), Mpz(n), Mpz(Integer(prime)));
  }
  // Each prime that is left has over kTrialBits bits, and at most doubles it.
  return ldexp(divisors, static_cast<int>((BitsOf(n) - 1) / kTrialBits));
}

// tau: how many divisors gcd(a - 1, s) has, for q = a modulo s.
Real DivisorsOfStride(const Parameters& in, const Ranges& ranges,
                      const FixedOrder& fixed) {
  // A factor 2^t goes only with an odd order.
  Real divisors = ranges.t + 1;
  if (const auto& q_class = ranges.q_class) {
    divisors *= MostDivisors(gcd(q_class->residue - 1, q_class->modulus) /
                             (ranges.p_min << ranges.t));
  }
  if (!in.order) return 2 * divisors;
  Integer rest = *in.order;
  for (const Integer& prime : fixed.primes) {
    divisors *= 1 + mpz_remove(rest.backend().data(), rest.backend().data(),
                               prime.backend().data());
  }
  return divisors;
}

// A safe prime is proved by its root, so only p is tested: once for each draw
// of q at most. As q runs through a modulo s, p runs through (a - 1) / 2 modulo
// s / 2.
Testing RoundsForSafePrimes(const Parameters& in, const Ranges& ranges,
                            const Draws& budget, const Real& candidates) {
  const auto& [a, s] = *ranges.q_class;
  const Real tests = Real(in.max_attempts) * budget.q;
  const AverageError of_p(ranges.p_max, candidates,
                          MostDivisors(gcd((a - 3) / 2, s / 2)));
  TestedKind p = ForWorstCase(tests, Real(in.composite_probability) / 2);
  Real spare = 0;
  DropRounds([&](uint32_t r) -> Real { return tests * of_p.After(r); }, &p,
             &spare);
  return {{.p = p.rounds}, RoundUp(p.error)};
}

}  // namespace

AverageError::AverageError(const Integer& greatest, const Real& strides,
                           const Real& divisors)
    : log2_end_(BitsOf(greatest + 1) - 1) {
  if (strides.is_zero()) return;
  first_terms_ = 6 * sqrt(ToReal(greatest)) / (5 * strides);
  later_terms_ = divisors + divisors / strides;
}

Real AverageError::After(uint32_t rounds) const {
  const int r = static_cast<int>(rounds);
  Real worst_case = ldexp(Real(1), -2 * r);
  if (r < 2 || first_terms_ >= 1) return worst_case;
  const Real zeta = 1 + ldexp(Real(3), -r);  // At least Riemann's zeta(r).
  return std::min<Real>(
      worst_case, first_terms_ * worst_case +
                      later_terms_ * zeta * SumOverFactorCounts(log2_end_, r));
}

bool RootIsAlwaysProof(const Ranges& ranges) {
  return ranges.safe ||
         WithinPocklington(StrideOfOrder(LeastOrder(ranges)), ranges.q_max);
}

bool NeedsRounds(const Parameters& in, const Ranges& ranges) {
  return in.primality == Primality::kProbable &&
         BitsOf(ranges.safe ? ranges.p_max : ranges.q_max) > 64;
}

Testing ChooseRounds(const Parameters& in, const Ranges& ranges,
                     const FixedOrder& fixed, const Draws& budget,
                     const Real& candidates, const Real& primes) {
  if (ranges.safe) return RoundsForSafePrimes(in, ranges, budget, candidates);
  const Real delta = in.composite_probability;
  const Real attempts = in.max_attempts;
  const bool is_fixed = in.p || in.order;

  // First the rounds that any numbers would need, however they were chosen.
  TestedKind p;
  TestedKind with_root;
  TestedKind without_root;
  const auto long_primes =
      std::count_if(fixed.primes.begin(), fixed.primes.end(),
                    [](const Integer& prime) { return BitsOf(prime) > 64; });
  if (is_fixed ? long_primes > 0 : OddBitsUpTo(ranges.p_max) > 64) {
    p = ForWorstCase(is_fixed ? Real(long_primes) : attempts * budget.p,
                     delta / 2);
  }
  Real false_roots = 0;
  if (OddBitsUpTo(ranges.q_max) > 64) {
    const Real tests = attempts * budget.q;
    without_root = ForWorstCase(tests, delta / 4);
    if (!RootIsAlwaysProof(ranges)) {
      false_roots = ShareWithFalseRoot(ranges, candidates);
      with_root = ForWorstCase(tests * false_roots, delta / 4);
    }
  }
  // A candidate with no root is never returned.
  if (p.error.is_zero() && with_root.error.is_zero()) {
    return {.rounds = {.q_without_root = without_root.rounds}};
  }
  const Real ceiling = p.error + with_root.error + without_root.error;

  // Then as few as keep that sum, given that the candidates are random.
  Real q_draws = budget.q;  // The mean number that step 2 makes, at most.
  if (primes > 0) q_draws = std::min<Real>(q_draws, (candidates + 1) / primes);
  q_draws *= attempts;
  const AverageError of_q(ranges.q_max, candidates,
                          DivisorsOfStride(in, ranges, fixed));
  Real spare = without_root.error;
  without_root.error =
      std::min<Real>(spare, q_draws * of_q.After(without_root.rounds));
  spare -= without_root.error;
  // A budget is far more than the draws that are usually made, so the later
  // ones are left to the rounds of a q with no root.
  const auto early = static_cast<uint32_t>(2 * BitsOf(ranges.q_max));
  const bool spares_late = with_root.rounds > 0 && attempts * early < q_draws;
  const Real early_draws = spares_late ? attempts * early : q_draws;
  DropRounds(
      [&](uint32_t r) -> Real {
        return early_draws *
               std::min(ldexp(false_roots, -2 * static_cast<int>(r)),
                        of_q.After(r));
      },
      &with_root, &spare);
  if (!is_fixed && p.rounds > 0) {
    // One odd number in (5/6) ln lambda is prime, and (5/6) ln 2 < 0.578.
    const Real p_draws = attempts * BitsOf(ranges.p_min) * 578 / 1000;
    const AverageError of_p(ranges.p_max,
                            ToReal((ranges.p_max - ranges.p_min + 1) / 2), 2);
    DropRounds([&](uint32_t r) -> Real { return p_draws * of_p.After(r); }, &p,
               &spare);
  }
  const Real total =
      std::min<Real>(ceiling, p.error + with_root.error + without_root.error);
  return {{p.rounds, with_root.rounds, without_root.rounds,
           spares_late ? early : UINT32_MAX},
          {std::min(RoundUp(total).at_most, in.composite_probability),
           Basis::kProven}};
}

}  // namespace primeap
