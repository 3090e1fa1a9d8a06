#include "core/primality/exact.h"

#include <thread>

#include "core/numbers/guest.h"
#include "core/proof/certificate.h"
#include "core/testing/oracles.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

bool IsProved(const Integer& n) {
  return EstablishPrime(n, PolicyOf(Primality::kProven, 0), {})
      .value()
      .has_value();
}

TEST(ExactTest, AgreesWithGmpOnSmallNumbers) {
  for (uint64_t n = 0; n < 1500; ++n) {
    const bool prime = GmpFindsPrime(n);
    EXPECT_EQ(IsPrimeWord(n), prime) << n;
    EXPECT_EQ(IsProved(n), prime) << n;
    EXPECT_EQ(IsPrimeByAks(n, {}).value(), prime) << n;
  }
}

TEST(ExactTest, AgreesWithGmpOnWordsOfEverySize) {
  for (int bits = 12; bits <= 64; ++bits) {
    const uint64_t top = ~uint64_t{0} >> (64 - bits);
    for (uint64_t n = top; n > top - 600; --n)
      ASSERT_EQ(IsPrimeWord(n), GmpFindsPrime(n)) << n;
  }
  // Strong pseudoprimes to the base 2, and to each smaller set of bases.
  for (const uint64_t n : {15841ULL, 1373653ULL, 4759123141ULL,
                           1122004669633ULL, 3825123056546413051ULL}) {
    EXPECT_FALSE(IsPrimeWord(n)) << n;
  }
}

TEST(ExactTest, AksReachesItsPolynomialStep) {
  int congruences = 0;
  const Checkpoint count = [&] { return ++congruences > 0; };
  EXPECT_TRUE(IsPrimeByAks(407521, count).value());
  EXPECT_GE(congruences, 19 * 19);
  // No factor of these is as small as r. The last is a strong pseudoprime to
  // the bases 2, 3 and 5.
  for (const uint64_t n : {1009ULL * 1013, 65519ULL * 65521, 2251ULL * 11251}) {
    congruences = 0;
    EXPECT_FALSE(IsPrimeByAks(n, count).value()) << n;
    EXPECT_GE(congruences, 1);
  }
}

TEST(ExactTest, AksStopsAndRefuses) {
  int calls = 0;
  EXPECT_TRUE(absl::IsCancelled(
      IsPrimeByAks(4294967291, [&] { return ++calls < 5; }).status()));
  EXPECT_EQ(calls, 5);
  EXPECT_TRUE(absl::IsInvalidArgument(IsPrimeByAks(4294967311, {}).status()));
}

// Under LeakSanitizer, this also finds caches that outlive their thread.
TEST(ExactTest, ProofsWorkOnSeveralThreads) {
  const auto check = [](int bits) {
    const OwnState own;  // As in an entry point, which frees MPFR's cache.
    const Integer prime = FirstPrime(Integer(1) << bits);
    EXPECT_TRUE(IsProved(prime));
    EXPECT_FALSE(IsProved(prime * FirstPrime(prime + 1)));
    EXPECT_FALSE(IsProved(Integer("318665857834031151167461")));
  };
  const std::jthread first(check, 64);
  const std::jthread second(check, 138);
  const std::jthread third(check, 256);
}

}  // namespace
}  // namespace primeap
