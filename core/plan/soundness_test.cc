// No bound that is a theorem may be exceeded. These tests work out the true
// chances by enumeration, with none of the planner's formulas.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/plan/analysis.h"
#include "core/primality/exact.h"
#include "core/testing/request.h"
#include "primeap/plan.h"

namespace primeap {
namespace {

constexpr uint64_t kSieved = 1 << 21;

// The primes up to kSieved that are 1 modulo `stride`, and the number of
// candidates.
std::pair<std::vector<uint64_t>, double> SievedPrimes(uint64_t stride,
                                                      uint64_t low,
                                                      uint64_t high) {
  static const std::vector<char> is_composite = [] {
    std::vector<char> marks(kSieved + 1);
    for (uint64_t d = 2; d * d <= kSieved; ++d) {
      for (uint64_t n = d * d; marks[d] == 0 && n <= kSieved; n += d)
        marks[n] = 1;
    }
    return marks;
  }();
  std::pair<std::vector<uint64_t>, double> found;
  for (uint64_t n = stride + 1; n <= high; n += stride) {
    found.second += n >= low;
    if (n >= low && is_composite[n] == 0) found.first.push_back(n);
  }
  return found;
}

// The chances of each outcome of one index.
struct Distribution {
  double failure = 0;
  std::map<uint64_t, double> p;
  std::vector<double> q;
  double greatest_q_given_p = 0;  // In one attempt.
};

Distribution Enumerate(const Plan& plan) {
  const auto word = [](const Integer& n) { return n.convert_to<uint64_t>(); };
  const Ranges& ranges = plan.ranges();
  const Draws& budget = plan.budget();
  std::vector<uint64_t> orders = {word(ranges.p_min)};
  double no_p = 0;
  if (!plan.fixed_p_evidence()) {
    const auto [primes, odd] =
        SievedPrimes(2, word(ranges.p_min), word(ranges.p_max));
    orders = primes;
    no_p = std::pow(1 - primes.size() / odd, budget.p);
  }
  Distribution out;
  out.q.resize(word(ranges.q_max) + 1);
  double failure = no_p;
  for (const uint64_t m : orders) {
    const auto [primes, n] =
        SievedPrimes(m << ranges.t, word(ranges.q_min), word(ranges.q_max));
    double units = 0;
    for (uint64_t k = 1; k <= m; ++k) units += std::gcd(k, m) == 1;
    const double no_q =
        primes.empty() ? 1 : std::pow(1 - primes.size() / n, budget.q);
    const double no_root = m <= 2 ? 0 : std::pow(1 - units / m, budget.omega);
    const double drawn = (1 - no_p) / orders.size();
    const double success = (1 - no_q) * (1 - no_root);
    failure += drawn * (no_q + (1 - no_q) * no_root);
    out.p[m] = drawn * success;
    for (const uint64_t q : primes) {
      out.q[q] += drawn * success / primes.size();
      out.greatest_q_given_p =
          std::max(out.greatest_q_given_p, success / primes.size());
    }
  }
  // The expected number of attempts multiplies each chance of success.
  double attempts = 0;
  out.failure = 1;
  for (uint32_t i = 0; i < plan.parameters().max_attempts; ++i) {
    attempts += out.failure;
    out.failure *= failure;
  }
  for (double& chance : out.q) chance *= attempts;
  for (auto& [p, chance] : out.p) chance *= attempts;
  return out;
}

TEST(SoundnessTest, NoTheoremIsExceededOnSmallRequests) {
  std::mt19937 random(1);
  std::map<Basis, int> bases;
  for (int trial = 0; trial < 400; ++trial) {
    const uint64_t q_max =
        20 + random() % (trial % 10 < 2 ? kSieved - 20 : 1 << 14);
    const std::string text = absl::StrCat(
        trial % 2 == 0 ? "order=" : "lambda_bound=",
        1 + trial % 2 + random() % (trial % 5 < 3 ? 6 : 300), " q_max=", q_max,
        " q_min=", random() % 2 * (random() % q_max), " epsilon=2^-",
        1 + random() % 8, " max_attempts=", 1 + random() % 3, " k_bits=21",
        trial % 2 == 0 ? "" : " d_bits=10");
    SCOPED_TRACE(text);
    const absl::StatusOr<Plan> plan = Plan::Create(Request(text));
    if (!plan.ok()) continue;
    const Bounds& bounds = plan->bounds();
    const Distribution truth = Enumerate(*plan);
    const auto expect_within = [](double chance, const Bound& bound,
                                  const char* name) {
      if (bound.basis == Basis::kHeuristic) return;
      EXPECT_LE(chance, bound.at_most * (1 + 1e-9)) << name;
    };
    double bias = 0;
    double greatest_p = 0;
    for (const auto& [p, chance] : truth.p) {
      bias += std::abs(chance / (1 - truth.failure) - 1.0 / truth.p.size()) / 2;
      greatest_p = std::max(greatest_p, chance);
    }
    // K may be the likeliest q, and D the likeliest p. So h covers each q.
    const double greatest_q = *std::max_element(truth.q.begin(), truth.q.end());
    expect_within(truth.failure, bounds.failure, "failure");
    if (truth.p.size() > 1) expect_within(bias, bounds.p_bias, "p_bias");
    expect_within(greatest_q, bounds.same_q, "same_q");
    expect_within(greatest_q, *bounds.q_divides, "q_divides");
    expect_within(truth.greatest_q_given_p, *bounds.q_divides_given_p,
                  "given p");
    if (bounds.p_divides)
      expect_within(greatest_p, *bounds.p_divides, "p_divides");
    ++bases[bounds.failure.basis];
  }
  EXPECT_GT(bases[Basis::kProven], 150);
  EXPECT_GT(bases[Basis::kGrh], 20);
}

// The primes of a request's class, and how many candidates it has, from its
// parameters alone.
std::pair<std::vector<uint64_t>, double> PrimesOfClass(const Parameters& in) {
  const auto low =
      std::max<uint64_t>(in.q_min.value_or(0).convert_to<uint64_t>(), 2);
  const auto order = in.order.value_or(1).convert_to<uint64_t>();
  const uint64_t stride = in.safe                  ? (low > 7 ? 12 : 2)
                          : order == 1 && low == 2 ? 1
                                                   : std::lcm(order, 2);
  const auto residue = in.q_residue->convert_to<uint64_t>();
  const auto modulus = in.q_modulus->convert_to<uint64_t>();
  const auto high = in.q_max->convert_to<uint64_t>();
  const std::vector<uint64_t> all = SievedPrimes(1, 2, high).first;
  std::pair<std::vector<uint64_t>, double> found;
  for (uint64_t q = low; q <= high; ++q) {
    if (q % modulus != residue % modulus ||
        q % stride != (in.safe ? stride - 1 : 1 % stride))
      continue;
    ++found.second;
    if (std::ranges::binary_search(all, q) &&
        (!in.safe || std::ranges::binary_search(all, q / 2)))
      found.first.push_back(q);
  }
  return found;
}

TEST(SoundnessTest, NoTheoremIsExceededOnSmallClasses) {
  std::mt19937 random(2);
  std::map<Basis, int> bases;
  for (int trial = 0; trial < 400; ++trial) {
    const uint64_t q_max =
        5 + random() % (trial % 40 < 2 ? 1 << 19 : 1 << (4 + trial % 9));
    const std::string text = absl::StrCat(
        trial % 2 == 0 ? "safe=true" : absl::StrCat("order=", 1 + random() % 6),
        " q_residue=", random() % 24,
        " q_modulus=", 1 + random() % (trial % 40 < 2 ? 1 : 24),
        " q_max=", q_max, " q_min=", random() % 2 * (random() % q_max),
        " epsilon=2^-", 1 + random() % 8, " max_attempts=", 1 + random() % 3);
    SCOPED_TRACE(text);
    const Parameters in = Request(text);
    const auto [primes, candidates] = PrimesOfClass(in);
    const absl::StatusOr<Plan> plan = Plan::Create(in);
    if (!plan.ok()) {
      EXPECT_LE(primes.size(), 1) << plan.status();
      continue;
    }
    ASSERT_FALSE(primes.empty());
    EXPECT_EQ(plan->fixed_order().q_count.value_or(primes.size()),
              primes.size());
    // The chance that one attempt returns each prime.
    std::vector<double> chances;
    for (const uint64_t q : primes) {
      const uint64_t m = in.safe ? q / 2 : in.order->convert_to<uint64_t>();
      double units = in.safe ? m - 1 : 0;
      for (uint64_t k = 1; !in.safe && k <= m; ++k)
        units += std::gcd(k, m) == 1;
      const double no_root =
          !in.safe && m <= 2 ? 0
                             : std::pow(1 - units / m, plan->budget().omega);
      chances.push_back(
          (1 - std::pow(1 - primes.size() / candidates, plan->budget().q)) /
          primes.size() * (1 - no_root));
    }
    const double success = std::accumulate(chances.begin(), chances.end(), 0.0);
    const double failure =
        std::pow(std::max(1 - success, 0.0), in.max_attempts);
    double bias = 0;
    for (const double chance : chances)
      bias += std::abs(chance / success - 1.0 / primes.size()) / 2;

    const Bounds& bounds = plan->bounds();
    if (plan->ranges().q_class) ++bases[bounds.failure.basis];
    // The estimate is no theorem, but holds for classes as wide as these.
    EXPECT_LE(failure, bounds.failure.at_most * (1 + 1e-9) + 1e-11);
    EXPECT_LE(bias, bounds.p_bias.at_most + 1e-11);
    EXPECT_LE(std::ranges::max(chances) / success * (1 - failure),
              bounds.same_q.at_most * (1 + 1e-9));
  }
  EXPECT_GT(bases[Basis::kProven], 100);
  EXPECT_GT(bases[Basis::kHeuristic], 0);
  EXPECT_EQ(bases[Basis::kGrh], 0);
}

// n is composite, and passes a quarter of all Miller-Rabin rounds. With the few
// that this request allows, a count would often take it for a second prime.
TEST(SoundnessTest, ProvenModeProvesThePrimesThatItCounts) {
  const std::string n = "26579487526674943319551";
  const Parameters in =
      Request("order=1 primality=proven composite_probability=.75 q_min=" + n +
              " q_max=" + n + "+108");
  int checkpoints = 0;
  const Plan plan =
      Plan::Create(in, {}, [&] { return ++checkpoints > 0; }).value();
  EXPECT_EQ(plan.bounds().same_q.at_most, 1);
  // Only the work shows the proof, whose checker pauses at each bit.
  EXPECT_GT(checkpoints, 50);
  // Past the limit on proofs it has no count, so none that could be wrong.
  const Parameters long_q =
      Request("order=2^40 primality=proven q_min=2^75 q_max=2^75+2^48");
  EXPECT_TRUE(Plan::Create(long_q)->fixed_order().q_count);
  EXPECT_FALSE(Plan::Create(long_q, {.aprcl = {64}})->fixed_order().q_count);
}

TEST(SoundnessTest, LowerBoundsOnPrimesAreBelowTheTrueCounts) {
  std::mt19937 random(2);
  double nearest = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const uint64_t stride = 1 + random() % 60;
    const uint64_t high = kSieved >> random() % 8;
    const uint64_t low = random() % 2 * (random() % high);
    uint64_t units = 0;
    for (uint64_t k = 1; k <= stride; ++k) units += std::gcd(k, stride) == 1;
    const auto bound =
        PrimesUnderGrh(low, high, stride, units).convert_to<double>();
    const size_t count = SievedPrimes(stride, low, high).first.size();
    EXPECT_LE(bound, count) << stride << " " << low << " " << high;
    nearest = std::max(nearest, bound / (count + 1));
  }
  EXPECT_GT(nearest, 0.4);

  const Plan plan =
      Plan::Create(Request("order=1009 q_min=8e9 q_max=2e10")).value();
  uint64_t count = 0;
  for (uint64_t q = 8'000'000'000 / 2018 * 2018 + 2019; q <= 20'000'000'000;
       q += 2018) {
    count += IsPrimeWord(q);
  }
  const Real bound = PrimesOfSmallModulus(plan.ranges());
  EXPECT_LE(bound, count);
  EXPECT_GT(bound, count / 10);
}

TEST(SoundnessTest, EachBasisReachesTheSizesThatTheManualGives) {
  using enum Basis;
  for (const auto& [request, basis] :
       std::vector<std::pair<std::string, Basis>>{
           {"p_bits=23 q_bits=62", kGrh},
           {"p_bits=24 q_bits=62", kHeuristic},
           {"p_bits=55 q_bits=128", kGrh},
           {"p_bits=56 q_bits=128", kHeuristic},
           {"p_bits=118 q_bits=256", kGrh},
           {"p_bits=119 q_bits=256", kHeuristic},
           {"order=1720 q_bits=62", kProven},
           {"order=65537 q_bits=62", kGrh},
           {"p_bits=102", kProven},
           {"p_bits=101", kGrh},
           {"p_bits=64 max_attempts=8", kProven},
           {"p_bits=139 q_min=2^827 q_max=2^828-1", kProven},
           {"p_bits=139 q_min=2^828-2^140 q_max=2^828", kHeuristic}}) {
    EXPECT_EQ(Plan::Create(Request(request))->bounds().failure.basis, basis)
        << request;
  }
  EXPECT_FALSE(
      Plan::Create(Request("rule=tight q_min=2^800 q_max=2^828")).ok());
  EXPECT_EQ(
      Plan::Create(Request("order=2^17 q_bits=30"))->fixed_order().q_count,
      395);
  const Real primes = PrimesUnderGrh(Integer(1) << 61, (Integer(1) << 62) - 1,
                                     2 * 65537, 65536);
  EXPECT_NEAR(primes.convert_to<double>(), 4.0391994938e11, 10);
}

}  // namespace
}  // namespace primeap
