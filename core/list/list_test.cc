// Compares lists with brute force, and tries each option.

#include "primeap/list.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "core/testing/list_testing.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/certificate.h"
#include "primeap/root.h"

namespace primeap {
namespace {

using ::testing::ElementsAre;

constexpr int kBruteEnd = 3000;

std::vector<Integer> BruteList(int order, int low, int high, int centre) {
  static const std::vector<bool> is_prime = [] {
    std::vector<bool> table;
    for (int n = 0; n <= kBruteEnd; ++n) table.push_back(GmpFindsPrime(n));
    return table;
  }();
  std::vector<int> primes;
  for (int q = 1; q <= high; q += order) {
    if (q >= low && is_prime[q]) primes.push_back(q);
  }
  std::ranges::stable_sort(primes, {},
                           [&](int q) { return std::abs(q - centre); });
  return {primes.begin(), primes.end()};
}

TEST(ListTest, GivesKnownLists) {
  EXPECT_THAT(*ReadList({.order = 1 << 14, .q_bits = 20}),
              ElementsAre(557057, 638977, 737281, 786433, 1032193));
  EXPECT_EQ(ReadList({.order = 1 << 14, .q_bits = 20, .count = 6})->size(), 5);
  EXPECT_THAT(*ReadList({.q_min = 2, .q_max = 7}), ElementsAre(2, 3, 5, 7));
  EXPECT_THAT(*ReadList({.count = 3}), ElementsAre(2, 3, 5));
  EXPECT_THAT(*ReadList({.order = 1 << 16, .q_bits = 19}), ElementsAre());
  EXPECT_THAT(*ReadList({.q_bits = 1}), ElementsAre());
  const Integer scale = Integer(1) << 40;
  const auto near_scale =
      ReadList({.order = 1 << 16, .q_min = scale - (1 << 24), .q_max = scale});
  ASSERT_EQ(near_scale->size(), 17);
  EXPECT_EQ(near_scale->back(), 1099510054913);
  const Integer word = Integer(1) << 64;
  EXPECT_EQ(*ReadList({.near = word, .count = 5}),
            (std::vector<Integer>{word + 13, word + 37, word + 51, word - 59,
                                  word + 81}));
  EXPECT_THAT(*ReadList({.q_bits = 255, .descending = true, .count = 1}),
              ElementsAre(Integer((Integer(1) << 255) - 19)));
}

TEST(ListTest, MatchesBruteForceOnEveryTinyRequest) {
  constexpr int kEnd = 32;
  for (int order = 1; order <= kEnd; ++order) {
    for (int high = 0; high <= kEnd; ++high) {
      for (int low = 0; low <= high; ++low) {
        ListParameters request = {.order = order, .q_min = low, .q_max = high};
        ASSERT_EQ(*ReadList(request), BruteList(order, low, high, 0));
        request.descending = true;
        ASSERT_EQ(*ReadList(request), BruteList(order, low, high, kEnd));
        request.descending = false;
        for (int near = 0; order <= 3 && near <= kEnd; ++near) {
          request.near = near;
          ASSERT_EQ(*ReadList(request), BruteList(order, low, high, near))
              << order << " " << low << " " << high << " " << near;
        }
      }
    }
  }
}

// Each prime in turn is the start of a range, and lies just outside one.
TEST(ListTest, MatchesBruteForceForEveryOrderAndEveryEnd) {
  for (int order = 1; order <= kBruteEnd; ++order) {
    const std::vector<Integer> all = BruteList(order, 0, kBruteEnd, 0);
    ListParameters request = {.order = order, .q_max = kBruteEnd};
    ASSERT_EQ(*ReadList(request), all) << order;
    for (size_t i = 0; i < all.size(); ++i) {
      for (const int outside : {0, 1}) {
        request.total = true;
        request.q_min = all[i] + outside;
        ASSERT_EQ(PrimeList::Create(request)->Total().value(),
                  all.size() - i - outside);
        const auto below = ReadList({.order = order,
                                     .q_max = all[i] - outside,
                                     .descending = true,
                                     .count = 1});
        ASSERT_EQ(*below, i == 0 && outside == 1
                              ? std::vector<Integer>()
                              : std::vector{all[i - outside]});
      }
    }
  }
}

TEST(ListTest, ResumesAfterEveryPrime) {
  for (const int order : {1, 2, 3, 8}) {
    for (const int centre : {-1, 0, 2, 4, 9, 100, 101, 105, 290, 300}) {
      ListParameters request = {.order = order, .q_max = 300};
      request.descending = centre == 300;
      if (centre >= 0 && centre < 300) request.near = centre;
      std::vector<Integer> rest = BruteList(order, 0, 300, centre);
      while (!rest.empty()) {
        request.after = rest.front();
        rest.erase(rest.begin());
        ASSERT_EQ(*ReadList(request), rest) << order << " " << centre;
      }
    }
  }
  EXPECT_THAT(*ReadList({.q_min = 5, .q_max = 8, .after = 0}),
              ElementsAre(5, 7));
  EXPECT_THAT(*ReadList({.q_max = 4, .descending = true, .after = 99}),
              ElementsAre(3, 2));
}

TEST(ListTest, PiecesMayBeComputedInAnyOrder) {
  const ListParameters request = {.order = 6, .near = 1'000'000, .count = 500};
  const PrimeList list = PrimeList::Create(request).value();
  std::vector<Primes> pieces(8);
  for (size_t i = pieces.size(); i-- > 0;) pieces[i] = list.Piece(i).value();
  ListReader reader(list);
  std::vector<Integer> all;
  for (const Primes& piece : pieces) {
    const Primes primes = reader.Take(piece);
    for (size_t i = 0; i < primes.size(); ++i) all.push_back(primes.prime(i));
  }
  EXPECT_TRUE(reader.done());
  EXPECT_EQ(all, *ReadList(request));
}

TEST(ListTest, AddsTheRootThatFindRootGives) {
  for (const Root kind : {Root::kLeast, Root::kGenerator, Root::kFirst}) {
    // The primes straddle 2^64, and so differ in width.
    ListReader reader(*PrimeList::Create(
        {.order = 96, .near = Integer(1) << 64, .count = 12, .root = kind}));
    while (!reader.done()) {
      const Primes primes = reader.Next().value();
      for (size_t i = 0; i < primes.size(); ++i) {
        const FoundRoot root = *FindRoot({primes.prime(i), 96, kind});
        EXPECT_EQ(primes.triple(i), root.triple);
        EXPECT_EQ(primes.extras(i).generator, root.generator);
      }
    }
    EXPECT_EQ(reader.listed(), 12);
  }
}

TEST(ListTest, ReportsItsEvidenceAndItsBound) {
  struct Case {
    int order_bits;
    uint32_t q_bits;
    Primality mode;
    Evidence evidence;
    double composite;
  };
  for (const Case& c : std::vector<Case>{
           {4, 64, Primality::kProbable, Evidence::kDeterministic, 0},
           {4, 65, Primality::kProbable, Evidence::kMillerRabin, 0x1p-102},
           {50, 100, Primality::kProbable, Evidence::kPocklington, 0},
           {4, 100, Primality::kProven, Evidence::kEcpp, 0},
           {4, 10, Primality::kAks, Evidence::kAks, 0}}) {
    ListParameters request = {
        .order = Integer(1) << c.order_bits, .q_bits = c.q_bits, .count = 3};
    const std::vector<Integer> plain = *ReadList(request);
    request.primality = c.mode;
    request.composite_probability = 0x1p-101;
    EXPECT_EQ(*ReadList(request), plain);
    const PrimeList list = *PrimeList::Create(request);
    EXPECT_EQ(list.composite().at_most, c.composite);
    EXPECT_EQ(ListReader(list).Next()->evidence(0), c.evidence);
  }
}

TEST(ListTest, CertifiesEachPrime) {
  for (const uint32_t bits : {20, 100, 200}) {
    const ListParameters request = {
        .order = 4096, .q_bits = bits, .count = 2, .certificate = true};
    const PrimeList list = PrimeList::Create(request).value();
    const auto primes = ListReader(list).Next();
    ASSERT_GT(primes->size(), 0);
    for (size_t i = 0; i < primes->size(); ++i) {
      EXPECT_EQ(primes->extras(i).certificate,
                Certify(4096, primes->prime(i)).value());
    }
  }
  EXPECT_TRUE(absl::IsInvalidArgument(
      PrimeList::Create({.q_bits = 4097, .certificate = true}).status()));
}

TEST(ListTest, GoesOnAfterACheckpointStopsIt) {
  const ListParameters request = {.q_bits = 200, .count = 20};
  EXPECT_TRUE(
      absl::IsCancelled(PrimeList::Create(request, {}, Kernel::kAuto, [] {
                          return false;
                        }).status()));
  ListReader reader(*PrimeList::Create(request));
  std::vector<Integer> all;
  int stops = 0;
  for (int allowed = 0; !reader.done(); ++allowed) {
    int calls = allowed;
    const auto primes = reader.Next([&] { return calls-- > 0; });
    ASSERT_EQ(absl::IsCancelled(primes.status()), calls < 0);
    if (!primes.ok()) ++stops;
    for (size_t i = 0; primes.ok() && i < primes->size(); ++i) {
      all.push_back(primes->prime(i));
    }
  }
  EXPECT_GT(stops, 2);
  EXPECT_EQ(all, *ReadList(request));
}

}  // namespace
}  // namespace primeap
