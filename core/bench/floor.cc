#include "core/bench/floor.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "core/bench/random_rows.h"
#include "core/bench/timing.h"
#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/numbers/small_primes.h"
#include "core/primality/policy.h"
#include "core/progression/draws.h"

namespace primeap {
namespace {

constexpr double kSecondsEach = 0.08;

// One odd number in ln(n) / 2 is prime, and each sieving prime l removes 1 / l
// of the others.
double TestsPerPrime(const Arithmetic& arithmetic) {
  if (arithmetic.bits() <= kTabledBits) return 0;
  double tests = (arithmetic.bits() - 0.44) * std::numbers::ln2 / 2;
  const uint64_t depth = arithmetic.sieve_stages().back().largest_prime;
  for (Integer l = 3; l <= depth;
       mpz_nextprime(l.backend().data(), l.backend().data())) {
    tests *= 1 - 1 / l.convert_to<double>();
  }
  return std::max(tests, 1.0);
}

struct UnitCosts {
  double euler_test;
  double strong_test;
  double root;
};

UnitCosts MeasureUnits(const Arithmetic& arithmetic, int order_bits) {
  const int bits = arithmetic.bits();
  const size_t count = std::min(arithmetic.slice(), 8 * arithmetic.lanes());
  const Rows n = RandomOddRows(count, bits, bits);
  const Rows bases = RandomOddRows(count, bits, bits - 1);
  const Rows orders = RandomOddRows(count, order_bits, order_bits);
  const Rows cofactors =
      RandomOddRows(count, bits - order_bits + 1, bits - order_bits + 1);
  Rows roots(bits);
  PassFlags verdicts;
  const std::vector<Estimate> costs =
      Race({[&] {
              return count * arithmetic.EulerTest(n.View(0, count), &verdicts);
            },
            [&] { return count * arithmetic.StrongTest(n, bases, &verdicts); },
            [&] {
              return count * arithmetic.Power(n, bases, cofactors, &roots,
                                              &orders, &verdicts);
            }},
           kSecondsEach);
  return {costs[0].mean, costs[1].mean, costs[2].mean};
}

double StrongTests(int bits, uint32_t rounds) {
  if (bits <= kTabledBits) return 0;
  if (bits <= 64) return DeterministicBases(~uint64_t{0} >> (64 - bits)).size();
  const size_t fixed = DeterministicBasesForBits(bits).size();
  return fixed == 0 ? rounds : std::min<size_t>(fixed, rounds);
}

}  // namespace

Floor MeasureFloor(const Plan& plan, Kernel kernel) {
  const Checkpoint none;
  const Arithmetic p(kernel, PBits(plan.ranges()), &none);
  const Arithmetic q(kernel, QBits(plan.ranges()), &none);
  const UnitCosts p_costs = MeasureUnits(p, 2);
  const UnitCosts q_costs = MeasureUnits(q, p.bits());
  // Up to q = 4 p^2. A floor takes the cheaper case where both occur.
  const bool root_is_proof = q.bits() <= 2 * p.bits() + 2;

  const double q_tests = TestsPerPrime(q);
  double seconds =
      TestsPerPrime(p) * p_costs.euler_test +
      StrongTests(p.bits(), plan.rounds().p) * p_costs.strong_test +
      q_tests * q_costs.euler_test + q_costs.root;
  if (!root_is_proof) {
    seconds +=
        StrongTests(q.bits(), plan.rounds().q_with_root) * q_costs.strong_test;
  }
  return {q_tests, q_costs.euler_test, seconds};
}

}  // namespace primeap
