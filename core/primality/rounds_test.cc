#include "core/primality/rounds.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <numbers>
#include <numeric>
#include <string>
#include <vector>

#include "core/testing/json_request.h"
#include "core/testing/request.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap {
namespace {

TEST(RoundsTest, MatchTheIndependentModel) {
  std::ifstream file(PRIMEAP_TESTDATA "/rounds.jsonl");
  int cases = 0;
  for (std::string line; std::getline(file, line); ++cases) {
    const nlohmann::json want = nlohmann::json::parse(line);
    SCOPED_TRACE(want["parameters"].dump());
    const Plan plan = Plan::Create(RequestOfJson(want["parameters"])).value();
    const auto [p, with_root, without_root, early] = plan.rounds();
    EXPECT_EQ(early, want["last_early_draw"]);
    EXPECT_EQ(nlohmann::json({p, with_root, without_root}).dump(),
              want["rounds"].dump());
    const double composite = plan.bounds().composite.at_most;
    const double nearest = want["composite"];
    // The planner leaves out the series' tail, which its margin covers.
    EXPECT_NEAR(composite, nearest, nearest * 0x1p-13);
    EXPECT_LE(composite, want["ceiling"].get<double>() * (1 + 1e-15));
  }
  EXPECT_EQ(cases, 38);
}

TEST(RoundsTest, TheBoundIsZeroOnlyForProofsAndNeverAboveDelta) {
  const auto composite = [](const std::string& text) {
    return Plan::Create(Request(text)).value().bounds().composite.at_most;
  };
  for (const char* text : {"q_bits=64", "p_bits=64 q_bits=128",
                           "primality=proven", "primality=aks q_bits=20"}) {
    EXPECT_EQ(composite(text), 0) << text;
  }
  EXPECT_GT(composite("p_bits=64 q_bits=129"), 0);
  for (const std::string delta : {"0.9", "1e-30", "2^-1022"}) {
    const double bound = composite("p_bits=70 composite_probability=" + delta);
    EXPECT_LE(bound, ParseReal(delta).value());
    EXPECT_GT(bound, 0);
  }
}

// An average says nothing of a number that was given.
TEST(RoundsTest, AFixedPOrOrderGetsTheWorstCase) {
  const auto rounds = [](const char* text) {
    return Plan::Create(Request(text)).value().rounds().p;
  };
  EXPECT_EQ(rounds("p=2^127-1 q_bits=200"), 33);
  EXPECT_EQ(rounds("p=2^521-1 q_bits=2000 max_attempts=9"), 33);
  EXPECT_EQ(rounds("order=2^128-2 q_bits=600"), 33);
}

// The share of the bases that an odd composite passes, by Monier's formula.
double ShareOfLiars(uint32_t n, const std::vector<uint16_t>& some_factor) {
  const uint32_t odd_part = (n - 1) >> std::countr_zero(n - 1);
  int primes = 0;
  int twos = 32;
  double product = 1;
  for (uint32_t rest = n; rest > 1; ++primes) {
    const uint32_t prime = some_factor[rest] == 0 ? rest : some_factor[rest];
    while (rest % prime == 0) rest /= prime;
    twos = std::min(twos, std::countr_zero(prime - 1));
    product *= std::gcd(odd_part, prime - 1);
  }
  return (1 + (std::exp2(primes * twos) - 1) / (std::exp2(primes) - 1)) *
         product / (n - 1);
}

TEST(RoundsTest, TheAverageErrorIsAboveTheTrueOne) {
  constexpr uint32_t kEnd = 1 << 20;
  std::vector<uint16_t> some_factor(kEnd);
  for (uint32_t d = 3; d * d < kEnd; d += 2) {
    if (some_factor[d] != 0) continue;
    for (uint32_t n = d * d; n < kEnd; n += 2 * d) some_factor[n] = d;
  }
  std::vector<double> liars(kEnd);
  for (uint32_t n = 9; n < kEnd; n += 2) {
    if (some_factor[n] != 0) liars[n] = ShareOfLiars(n, some_factor);
  }
  EXPECT_DOUBLE_EQ(liars[91], 18.0 / 90);
  EXPECT_DOUBLE_EQ(liars[8911], 1782.0 / 8910);

  int sharper = 0;
  for (const uint32_t stride : {1, 2, 6, 16, 22, 36, 90, 210}) {
    for (const uint32_t residue : {1U, stride / 2 + 1, 2 * stride - 1}) {
      if (std::gcd(residue, stride) != 1) continue;
      int divisors = 0;
      for (uint32_t d = 1; d <= stride; ++d)
        divisors += std::gcd(residue - 1, stride) % d == 0;
      for (const uint32_t low : {2U, kEnd / 2, kEnd - kEnd / 16}) {
        const AverageError error(kEnd - 1, (kEnd - low) / stride, divisors);
        for (const int rounds : {2, 3, 10}) {
          double sum = 0;
          int terms = 0;
          for (uint32_t n = low + (residue + stride - low % stride) % stride;
               n < kEnd; n += stride, ++terms) {
            if (liars[n] > 1e-3) sum += std::pow(liars[n], rounds);
          }
          // The terms that were left out add at most this much.
          const double truth = sum / terms + std::pow(1e-3, rounds);
          EXPECT_GE(error.After(rounds), truth)
              << residue << " " << stride << " " << low;
          sharper += error.After(rounds) < std::pow(0.25, rounds);
        }
      }
    }
  }
  EXPECT_GT(sharper, 60);
}

// Damgard, Landrock and Pomerance's bound for the odd numbers of k bits, as in
// FIPS 186-5, but before it is divided by the share of primes.
double PublishedError(int k, int rounds) {
  constexpr double kFactor = 8 * (std::numbers::pi * std::numbers::pi - 6) / 3;
  double least = 1;
  double sum = 0;
  for (int m = 3; m <= 2 * std::sqrt(k - 1) - 1; ++m) {
    for (int j = 2; j <= m; ++j) {
      sum += std::exp2(m - (m - 1) * rounds - j - (k - 1.0) / j);
    }
    least = std::min(least, std::exp2(-m * rounds) + kFactor * sum);
  }
  return least;
}

// Both come from the same count, so they differ by a small factor.
TEST(RoundsTest, ForOddNumbersTheAverageErrorIsNearThePublishedOne) {
  for (const int k : {65, 100, 256, 600, 1024, 4096}) {
    const AverageError error((Integer(1) << k) - 1, ldexp(Real(1), k - 2), 2);
    for (int rounds = 3; rounds <= 30; ++rounds) {
      const double ratio =
          PublishedError(k, rounds) / error.After(rounds).convert_to<double>();
      EXPECT_GT(ratio, 2) << k << " " << rounds;
      EXPECT_LT(ratio, 12) << k << " " << rounds;
    }
  }
}

}  // namespace
}  // namespace primeap
