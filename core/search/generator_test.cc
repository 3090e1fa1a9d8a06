#include "primeap/generator.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <random>
#include <string>

#include "absl/strings/str_cat.h"
#include "core/testing/plain_model.h"
#include "core/testing/search_testing.h"

namespace primeap {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class GeneratorTest : public OnEachKernel {};

void ExpectValidTriples(const Plan& plan, const Results& results) {
  const Ranges& ranges = plan.ranges();
  for (size_t i = 0; i < results.size(); ++i) {
    const auto [p, q, omega] = results.triple(i).value();
    SCOPED_TRACE(p.str() + " " + q.str() + " " + omega.str());
    EXPECT_TRUE(ranges.p_min <= p && p <= ranges.p_max && IsPrimeByGmp(p));
    EXPECT_TRUE(ranges.q_min <= q && q <= ranges.q_max && IsPrimeByGmp(q));
    EXPECT_EQ(Integer(q % (p << ranges.t)), 1);
    EXPECT_TRUE(1 < omega && omega < q && Integer(powm(omega, p, q)) == 1);
  }
}

TEST_P(GeneratorTest, TriplesOfRandomSizesPassGmpsCheck) {
  std::mt19937 random(2);
  for (int trial = 0; trial < Repeats(30); ++trial) {
    const int q_bits = 40 + random() % (trial % 5 == 0 ? 1100 : 300);
    const int p_bits = 2 + random() % (q_bits - 24);
    const Generator generator = GeneratorFor(
        absl::StrCat("p_bits=", p_bits, " q_bits=", q_bits), GetParam());
    ExpectValidTriples(generator.plan(),
                       generator.Generate(random(), 2).value());
  }
}

TEST_P(GeneratorTest, SplittingARangeChangesNothing) {
  const Generator generator = GeneratorFor("q_bits=150", GetParam());
  const Results whole = generator.Generate(0, 100).value();
  for (const size_t first : {0, 50}) {
    const Results half = generator.Generate(first, 50).value();
    for (size_t i = 0; i < 50; ++i) {
      EXPECT_EQ(half.outcome(i), whole.outcome(first + i));
      EXPECT_EQ(half.triple(i), whole.triple(first + i));
    }
  }
  EXPECT_EQ(whole, ResultsFor("q_bits=150", 100, Kernel::kPortable));
}

TEST_P(GeneratorTest, EachPrimeSaysHowItWasEstablished) {
  using enum Evidence;
  const struct {
    const char* request;
    Evidence p;
    Evidence q;
  } cases[] = {{"p_bits=31 q_bits=62", kDeterministic, kPocklington},
               {"p_bits=20 q_bits=64", kDeterministic, kDeterministic},
               {"p_bits=20 q_bits=100", kDeterministic, kRootWitness},
               {"p_bits=70 q_bits=140", kMillerRabin, kPocklington},
               {"p_bits=70 q_bits=143", kMillerRabin, kRootWitness},
               {"p_bits=70 q_bits=140 primality=proven", kEcpp, kPocklington},
               {"p_bits=20 q_bits=100 primality=proven", kDeterministic, kEcpp},
               {"p_bits=5 q_bits=10 primality=aks", kAks, kAks}};
  for (const auto& [request, p, q] : cases) {
    const Results results = ResultsFor(request, 3, GetParam());
    for (size_t i = 0; i < results.size(); ++i) {
      EXPECT_EQ(results.outcome(i).p_evidence, p) << request;
      EXPECT_EQ(results.outcome(i).q_evidence, q) << request;
    }
  }
}

TEST_P(GeneratorTest, TheRootIsCalledAProofExactlyBelowItsBound) {
  for (const int p_bits : {4, 31, 63, 64, 65}) {
    const Results results =
        ResultsFor(absl::StrCat("p_bits=", p_bits, " q_max=2^", 2 * p_bits + 2),
                   100, GetParam());
    for (size_t i = 0; i < results.size(); ++i) {
      const auto [p, q, omega] = results.triple(i).value();
      EXPECT_EQ(results.outcome(i).q_evidence == Evidence::kPocklington,
                q < (2 * p + 1) * (2 * p + 1))
          << p << " " << q;
    }
  }
}

TEST_P(GeneratorTest, ThePrimalityModeLeavesTheTriplesAlone) {
  for (const auto& [sizes, mode] :
       {std::pair{"p_bits=66 q_bits=150", " primality=proven"},
        std::pair{"p_bits=66 q_bits=150", " composite_probability=2^-300"},
        std::pair{"p_bits=5 q_bits=12", " primality=aks"}}) {
    const Results usual = ResultsFor(sizes, 4, GetParam());
    const Results other = ResultsFor(absl::StrCat(sizes, mode), 4, GetParam());
    for (size_t i = 0; i < usual.size(); ++i) {
      EXPECT_EQ(usual.triple(i), other.triple(i)) << mode;
      EXPECT_EQ(usual.outcome(i).draws, other.outcome(i).draws) << mode;
    }
  }
}

TEST_P(GeneratorTest, EveryCheckpointCanStopTheWork) {
  const Generator generator = GeneratorFor(
      "p_bits=66 q_bits=140 two_adicity=3 lift_power=2", GetParam());
  int total = 0;
  const Results results =
      generator.Generate(0, 2, [&] { return ++total > 0; }).value();
  EXPECT_EQ(results, generator.Generate(0, 2).value());
  ASSERT_GT(total, 8);
  for (int last = 1; last <= total; ++last) {
    int calls = 0;
    EXPECT_TRUE(absl::IsCancelled(
        generator.Generate(0, 2, [&] { return ++calls < last; }).status()));
    EXPECT_EQ(calls, last);
  }
}

PRIMEAP_ON_EACH_KERNEL(GeneratorTest);

// Walking to the next prime would favour those after long gaps: 127 would come
// seven times as often as 103, and chi-square would be in the thousands.
TEST(DistributionTest, PIsUniformAmongThePrimesOfItsRange) {
  constexpr int kTriples = 42'000;
  const Results results = ResultsFor("lambda_bound=100", kTriples);
  std::map<Integer, int> counts;
  for (size_t i = 0; i < results.size(); ++i) {
    ++counts[results.triple(i).value().p];
  }
  ASSERT_EQ(counts.size(), 21);  // The primes between 100 and 200.
  double chi_square = 0;
  for (const auto& [p, count] : counts) {
    chi_square += std::pow(count - kTriples / 21.0, 2) / (kTriples / 21.0);
  }
  // The 0.1% and 99.9% points with 20 degrees of freedom.
  EXPECT_GT(chi_square, 5.92);
  EXPECT_LT(chi_square, 45.31);
}

TEST(DistributionTest, FailuresOccurButStayUnderTheReportedFigure) {
  for (const auto& [request, count] :
       {std::pair{"epsilon=0.5 rule=paper", 600},
        std::pair{"epsilon=0.5 p_bits=31 q_bits=62", 20'000},
        std::pair{"epsilon=0.25 lambda_bound=20 q_exponent=4", 20'000},
        std::pair{"epsilon=0.5 q_bits=40 max_attempts=2", 20'000}}) {
    const Generator generator = GeneratorFor(request);
    const Results results = generator.Generate(0, count).value();
    double failures = 0;
    for (size_t i = 0; i < results.size(); ++i) failures += !results.triple(i);
    EXPECT_GT(failures, 0) << request;
    EXPECT_LT(failures / count, generator.plan().bounds().failure.at_most)
        << request;
  }
}

TEST(GeneratorInputTest, RefusesBadSeedsAndIndexes) {
  const Plan plan = Plan::Create({.q_bits = 62}).value();
  const auto refusal = [](const absl::Status& status) {
    return absl::IsInvalidArgument(status)
               ? static_cast<std::string>(status.message())
               : "";
  };
  EXPECT_THAT(refusal(Generator::Create(plan, "").status()),
              StartsWith("seed"));
  EXPECT_THAT(refusal(Generator::Create(plan, std::string(257, 'a')).status()),
              HasSubstr("1 to 256 bytes, not 257"));
  const Generator generator =
      Generator::Create(plan, std::string(256, 'a')).value();
  EXPECT_THAT(refusal(generator.Generate(kIndexEnd, 1).status()),
              StartsWith("first_index"));
  EXPECT_THAT(refusal(generator.Generate(kIndexEnd - 2, 3).status()),
              testing::AllOf(StartsWith("count"), HasSubstr("= 2")));
  EXPECT_EQ(generator.Generate(0, 0).value().size(), 0);
}

TEST(GeneratorInputTest, RandomSeedsAreFreshHexText) {
  const std::string seed = RandomSeed().value();
  EXPECT_THAT(seed, testing::MatchesRegex("[0-9a-f]{64}"));
  EXPECT_NE(seed, RandomSeed().value());
}

TEST(ResultsTest, AFailHasNoNumbersAndItsAdviceNamesTheRange) {
  const Generator generator = GeneratorFor("p=47 q_max=282");
  const Results results = generator.Generate(0, 1).value();
  EXPECT_EQ(results.triple(0), std::nullopt);
  EXPECT_THAT(results.p(0), testing::Each(0));
  EXPECT_THAT(FailureAdvice(generator.plan(), Step::kQ),
              HasSubstr("raise `q_max` or choose another p"));
  EXPECT_THAT(FailureAdvice(GeneratorFor("").plan(), Step::kQ),
              HasSubstr("lower `epsilon`"));
}

TEST(ResultsTest, DecimalDigitsAgreeWithBoost) {
  std::string text = "stale";
  for (Integer n = 1; msb(n) < 300; n *= 10) {
    for (const Integer& value : {Integer(n - 1), n, Integer(n * 7 + 3)}) {
      for (size_t width = std::max<size_t>(1, mpz_size(value.backend().data()));
           width <= 5; ++width) {
        std::vector<uint64_t> words(width);
        mpz_export(words.data(), nullptr, -1, 8, 0, 0, value.backend().data());
        ToDecimal(words, &text);
        EXPECT_EQ(text, value.str());
      }
    }
  }
}

}  // namespace
}  // namespace primeap
