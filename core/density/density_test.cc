#include "primeap/density.h"

#include <gmp.h>

#include <cmath>
#include <string>
#include <thread>
#include <vector>

#include "core/density/progression_sampler.h"
#include "core/numbers/small_primes.h"
#include "core/progression/sieve.h"
#include "core/testing/kernel_testing.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

bool GmpSaysPrime(uint64_t n) {
  mpz_t view;
  const mp_limb_t limb = n;
  return mpz_probab_prime_p(mpz_roinit_n(view, &limb, 1), 24) != 0;
}

std::vector<DensityRow> RowsOf(const DensityParameters& parameters) {
  const auto experiment = DensityExperiment::Create(parameters).value();
  DensityTable table;
  for (size_t i = 0; i < experiment.pieces(); ++i) {
    table.Add(experiment.Measure(i).value());
  }
  return table.rows();
}

TEST(DensityTest, GivesTheExactCounts) {
  struct Case {
    DensityRange range;
    uint32_t bits;
    uint64_t primes, found;
    double min, mean, max;  // Per cent.
  };
  using enum DensityRange;
  for (const Case& want : std::vector<Case>{
           {kListing, 10, 75, 8303, 13.3627, 15.6479, 18.4874},
           {kListing, 11, 137, 27639, 12.8205, 14.1159, 15.8004},
           {kListing, 12, 255, 93173, 11.3241, 12.8231, 14.1385},
           {kCaption, 10, 75, 4690, 12.6280, 16.3324, 20.2273},
           {kCaption, 11, 137, 15275, 12.6200, 14.7058, 17.3913},
           {kCaption, 12, 255, 51994, 11.6031, 13.3906, 15.5140}}) {
    const DensityRow row = RowsOf({want.bits, want.bits, want.range, true})[0];
    EXPECT_EQ(row.primes, want.primes);
    EXPECT_EQ(row.primes_found, want.found);
    EXPECT_NEAR(100 * row.min, want.min, 5e-5);
    EXPECT_NEAR(100 * row.mean, want.mean, 5e-5);
    EXPECT_NEAR(100 * row.max, want.max, 5e-5);
  }
}

TEST(DensityTest, AgreesWithThePapersTable) {
  const std::vector<double> means = {15.63, 14.12, 12.79, 11.79, 10.93, 10.14,
                                     9.46,  8.89,  8.36,  7.91,  7.49};
  const std::vector<double> theory = {16.03, 14.43, 13.12, 12.02, 11.10, 10.30,
                                      9.62,  9.02,  8.49,  8.01,  7.59};
  std::vector<DensityRow> rows = RowsOf({10, 15});
  // Five million draws give a mean to about 0.013 points.
  for (uint32_t bits = 16; bits <= 20; ++bits) {
    rows.push_back(RowsOf({.min_bits = bits,
                           .max_bits = bits,
                           .samples = 128U << (20 - bits)})[0]);
  }
  ASSERT_EQ(rows.size(), means.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    EXPECT_NEAR(100 * rows[i].mean, means[i], 0.05) << rows[i].bits;
    EXPECT_NEAR(100 * rows[i].theory, theory[i], 0.005) << rows[i].bits;
  }
  EXPECT_EQ(rows[5].terms, rows[5].primes * 6000);
  EXPECT_EQ(DensityExperiment::Create({})->primes(), 81928);
}

TEST(DensityTest, SievesTinyProgressionsAsGmpTestsThem) {
  for (const auto range : {DensityRange::kListing, DensityRange::kCaption}) {
    const auto experiment = DensityExperiment::Create({2, 9, range}).value();
    for (size_t i = 0; i < experiment.pieces(); ++i) {
      const DensityPiece piece = experiment.Measure(i).value();
      EXPECT_TRUE(piece.ends_row);
      for (const PrimeDensity& got : piece.primes) {
        const bool listing = range == DensityRange::kListing;
        const uint32_t terms =
            listing ? (1U << 2 * piece.bits) / (2 * got.p) : got.p / 2;
        uint32_t found = 0;
        for (uint64_t k = 0; k < terms; ++k) {
          found += GmpSaysPrime(2 * (listing ? k : k + 1) * got.p + 1);
        }
        EXPECT_EQ(got, (PrimeDensity{got.p, terms, found})) << got.p;
      }
    }
  }
}

using DensityKernelTest = OnEachKernel;

// Every term, by two methods that share nothing. The terms include base-2
// pseudoprimes, such as 2047 for p = 11, and primes whose root is 1.
TEST_P(DensityKernelTest, TestsAgreeWithTheSieve) {
  const std::vector<uint32_t> primes = PrimesBelow(1 << kMaxDensityBits);
  CountingSieve sieve(primes);
  std::vector<uint32_t> chosen(primes.begin(), primes.begin() + 500);
  chosen.insert(chosen.end(), {65521, 65537, 1048573, primes.back()});
  for (const uint32_t p : chosen) {
    const uint32_t bits = std::bit_width(p);
    const uint32_t last = ((uint64_t{1} << 2 * bits) - 1) / (2 * p);
    // Of the largest progression, only the last terms are tested.
    const uint32_t skipped = bits > 20 ? last - 100'000 : 0;
    std::vector<uint64_t> terms;
    for (uint64_t k = skipped + 1; k <= last; ++k) {
      terms.push_back(2 * k * p + 1);
    }
    EXPECT_EQ(
        ProgressionSampler::Create("", bits, GetParam())->CountPrimes(p, terms),
        sieve.CountPrimes(OneModulo(2 * p), last) -
            sieve.CountPrimes(OneModulo(2 * p), skipped))
        << p;
  }
}

TEST_P(DensityKernelTest, ResultsDependOnTheParametersAlone) {
  DensityParameters parameters = {
      .min_bits = 2, .max_bits = 14, .samples = 301};
  const auto portable =
      DensityExperiment::Create(parameters, Kernel::kPortable).value();
  const auto other = DensityExperiment::Create(parameters, GetParam()).value();
  std::vector<DensityPiece> pieces(other.pieces());
  {
    std::vector<std::jthread> threads;
    for (size_t i = pieces.size(); i-- > 0;) {
      threads.emplace_back([&, i] { pieces[i] = other.Measure(i).value(); });
    }
  }
  for (size_t i = 0; i < pieces.size(); ++i) {
    EXPECT_EQ(portable.Measure(i).value(), pieces[i]);
  }
  parameters.seed = "another";
  EXPECT_NE(
      DensityExperiment::Create(parameters)->Measure(pieces.size() - 1).value(),
      pieces.back());
}

PRIMEAP_ON_EACH_KERNEL(DensityKernelTest);

TEST(DensityTest, SamplesScatterAboutTheExactShareAsABinomialDoes) {
  const auto piece = [](bool exact, uint32_t samples) {
    return DensityExperiment::Create(
               {13, 13, DensityRange::kCaption, exact, samples})
        ->Measure(0)
        ->primes;
  };
  const std::vector<PrimeDensity> exact = piece(true, 0);
  const std::vector<PrimeDensity> drawn = piece(false, 2049);
  ASSERT_EQ(drawn.size(), 464);
  double chi_square = 0;
  for (size_t i = 0; i < drawn.size(); ++i) {
    const double share = exact[i].share();
    chi_square +=
        2049 * std::pow(drawn[i].share() - share, 2) / (share * (1 - share));
  }
  EXPECT_NEAR(chi_square, 464, 4 * std::sqrt(2 * 464));
}

TEST(DensityTest, StopsWhenCancelled) {
  const auto experiment = DensityExperiment::Create({}).value();
  int calls = 0;
  EXPECT_TRUE(absl::IsCancelled(
      experiment.Measure(0, [&] { return ++calls < 3; }).status()));
  EXPECT_EQ(calls, 3);
  EXPECT_TRUE(
      absl::IsOutOfRange(experiment.Measure(experiment.pieces()).status()));
}

TEST(DensityTest, RefusesBadParameters) {
  const auto expect = [](const DensityParameters& parameters,
                         const std::string& start) {
    const absl::Status status = DensityExperiment::Create(parameters).status();
    EXPECT_TRUE(absl::IsInvalidArgument(status));
    EXPECT_THAT(std::string(status.message()), testing::StartsWith(start));
  };
  expect({.min_bits = 1}, "min_bits: must be from 2 to 24; try min_bits = 10");
  expect(
      {.max_bits = 25},
      "max_bits: must be from min_bits, which is 10, to 24; try max_bits = 24");
  expect(
      {.max_bits = 9},
      "max_bits: must be from min_bits, which is 10, to 24; try max_bits = 10");
  expect({.exact = true, .samples = 5}, "samples: an exact count");
  expect({.samples = 1'000'001}, "samples: must be at most 1000000");
  expect({.seed = std::string(257, 'x')}, "seed: must have at most 256 bytes");
}

}  // namespace
}  // namespace primeap
