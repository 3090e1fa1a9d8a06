// Compares long lists, large primes and totals with PARI's.

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/progression/prime_finder.h"
#include "core/testing/kernel_testing.h"
#include "core/testing/list_testing.h"
#include "gtest/gtest.h"
#include "primeap/list.h"
#include "primeap/numbers.h"

namespace primeap {
namespace {

struct Stretch {
  const char* order;
  const char* q_min;
  int candidates;

  ListParameters Request() const {
    const Integer m = *ParseInteger(order, kMaxQBits);
    const Integer low = *ParseInteger(q_min, kMaxQBits);
    return {.order = m, .q_min = low, .q_max = low + candidates * m};
  }

  std::vector<Integer> ByPari() const {
    const ListParameters in = Request();
    return PariNumbers(absl::StrCat("m=", order, ";forstep(q=ceil((", q_min,
                                    "-1)/m)*m+1,", in.q_max->str(),
                                    ",m,if(ispseudoprime(q),print(q)))"));
  }
};

// They cover each proof of prime_finder.h, and the sizes where kernels change.
constexpr Stretch kStretches[] = {
    {"1", "0", 300'000},           {"1", "2^32-20000", 40'000},
    {"3", "2^45", 30'000},         {"1", "2^64-10000", 20'000},
    {"2^15", "2^59", 150'000},     {"2^16", "2^64-2^32", 140'000},
    {"3*2^10", "2^40", 20'000},    {"2^20", "0", 20'000},
    {"30030", "2^52-10^8", 8'000}, {"2^61-1", "0", 2'000},
    {"2^64", "2^128-2^74", 2'000}, {"2^200", "0", 3'000},
    {"10", "10^150", 3'000},
};

class ListPariTest : public OnEachKernel {};
PRIMEAP_ON_EACH_KERNEL(ListPariTest);

TEST_P(ListPariTest, ListsTheSamePrimesInEachSequence) {
  for (const Stretch& stretch : kStretches) {
    SCOPED_TRACE(absl::StrCat(stretch.order, " from ", stretch.q_min));
    std::vector<Integer> expected = stretch.ByPari();
    ASSERT_FALSE(expected.empty());
    ListParameters request = stretch.Request();
    EXPECT_EQ(ReadList(request, GetParam()).value(), expected);

    request.descending = true;
    std::ranges::reverse(expected);
    EXPECT_EQ(ReadList(request, GetParam()).value(), expected);

    const Integer centre = (*request.q_min * 2 + *request.q_max) / 3;
    request.descending = false;
    request.near = centre;
    const auto middle = std::ranges::partition_point(
        expected, [&](const Integer& q) { return q >= centre; });
    std::vector<Integer> nearest(expected.size());
    std::merge(middle, expected.end(), std::reverse_iterator(middle),
               expected.rend(), nearest.begin(),
               [&](const Integer& a, const Integer& b) {
                 return abs(a - centre) < abs(b - centre);
               });
    EXPECT_EQ(ReadList(request, GetParam()).value(), nearest);
  }
}

TEST(ListTotalTest, CountsAsPariDoes) {
  const auto total = [](ListParameters request) {
    request.total = true;
    return Integer(PrimeList::Create(request)->Total().value());
  };
  EXPECT_EQ((std::vector{total({.q_max = 20'000'000}),
                         total({.order = 1 << 16, .q_bits = 36})}),
            PariNumbers("print(primepi(2*10^7));n=0;"
                        "forprimestep(q=2^35+1,2^36,2^16,n++);print(n)"));
}

TEST(ListTotalTest, CountsFewPrimesForThePlanner) {
  for (const Stretch& stretch :
       {Stretch{"1", "0", 100}, Stretch{"2^16", "2^18", 3},
        Stretch{"6", "2^63", 1 << 16}, Stretch{"2^128", "0", 100},
        Stretch{"7", "2^255", 2'000}, Stretch{"5", "7", 0}}) {
    const ListParameters in = stretch.Request();
    EXPECT_EQ(
        CountFewPrimes(OneModulo(in.order), *in.q_min, *in.q_max, false, {}, {})
            .value(),
        stretch.ByPari().size())
        << stretch.order;
  }
  EXPECT_EQ(CountFewPrimes({1, 2}, 2, 2 * 65537 + 1, false, {}, {}).value(),
            std::nullopt);
  EXPECT_EQ(CountFewPrimes({1, 2}, 9, 3, false, {}, {}).value(), 0);
}

}  // namespace
}  // namespace primeap
