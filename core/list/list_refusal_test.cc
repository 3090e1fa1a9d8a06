// What a list refuses, and that the changes which it suggests work.

#include <string>
#include <vector>

#include "core/testing/list_testing.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/list.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

ListParameters ListRequestOf(const std::vector<Change>& changes,
                             ListParameters request = {}) {
  for (const auto& [field, value] : changes) {
    EXPECT_EQ(SetField(ListFields(), field, value, &request), absl::OkStatus());
  }
  return request;
}

TEST(ListRefusalTest, NamesTheFieldAndSuggestsWhatWorks) {
  struct Case {
    const char* field;
    std::vector<Change> request;
  };
  for (const Case& c : std::vector<Case>{
           {"order", {{"order", "0"}, {"q_bits", 8}}},
           {"count", {{"count", "0"}, {"q_bits", 8}}},
           {"count", {{"near", 5}}},
           {"q_bits", {{"q_bits", "0"}}},
           {"q_bits", {{"q_bits", 8}, {"q_max", 200}}},
           {"q_bits", {{"q_bits", 129}}},
           {"q_min", {{"q_min", 9}, {"q_max", 8}}},
           {"q_min", {{"q_min", "2^16000+1"}, {"q_max", "2^16000"}}},
           {"q_min", {{"q_min", "2^129"}, {"count", 1}}},
           {"q_max", {{"q_max", "2^128+1"}}},
           {"near", {{"near", "2^129"}, {"count", 1}}},
           {"descending", {{"descending", "true"}, {"count", 1}}},
           {"descending", {{"descending", "true"}, {"near", 5}, {"count", 1}}},
           {"total", {{"total", "true"}}},
           {"total", {{"total", "true"}, {"q_bits", 8}, {"count", 1}}},
           {"total", {{"total", "true"}, {"q_bits", 8}, {"near", 1}}},
           {"total", {{"total", "true"}, {"q_bits", 60}}},
           {"total", {{"total", "true"}, {"q_min", 1}, {"q_max", "1e12"}}},
           {"primality", {{"primality", "aks"}, {"q_bits", 40}}},
           {"composite_probability",
            {{"composite_probability", 1}, {"q_bits", 8}}},
           {"root", {{"root", "least"}, {"order", "2^40"}, {"q_bits", 100}}}}) {
    const ListLimits limits = {.sizes = {.q = {128}}};
    const ListParameters request = ListRequestOf(c.request);
    const absl::Status status = PrimeList::Create(request, limits).status();
    SCOPED_TRACE(status.message());
    const Refusal refusal = GetRefusal(status).value();
    EXPECT_EQ(refusal.field, c.field);
    EXPECT_LT(status.message().size(), 400);
    if (refusal.changes.empty()) continue;
    EXPECT_EQ(PrimeList::Create(ListRequestOf(refusal.changes, request), limits)
                  .status(),
              absl::OkStatus());
  }
  EXPECT_FALSE(PrimeList::Create({.q_bits = 8, .root = Root::kRandom}).ok());
  EXPECT_EQ(ListRequestOf({{"root", "first"}}).root, Root::kFirst);
}

TEST(ListRefusalTest, TakesATotalOfABillionCandidates) {
  EXPECT_TRUE(PrimeList::Create({.q_max = 2'000'000'000, .total = true}).ok());
  const ListLimits limits = {.total_candidates = 5, .total_setting = "--flag"};
  ListParameters request = {.order = 2, .q_max = 12, .total = true};
  EXPECT_EQ(PrimeList::Create(request, limits)->Total().value(), 4);
  request.q_max = 13;
  EXPECT_THAT(
      std::string(PrimeList::Create(request, limits).status().message()),
      HasSubstr("5 candidates (--flag)"));
}

// The least root of order 2^25 is within its limit only below 2^64.
TEST(ListRefusalTest, GivesEveryPrimeBeforeOnePastTheLimitOfItsRoot) {
  ListParameters request = {
      .order = 1 << 25, .q_bits = 64, .descending = true, .count = 1};
  request = {.order = 1 << 25,
             .q_min = ReadList(request)->front(),
             .count = 1,
             .root = Root::kLeast};
  EXPECT_EQ(ReadList(request).value().size(), 1);
  request.count = 2;
  ListReader reader(*PrimeList::Create(request));
  EXPECT_EQ(reader.Next()->prime(0), *request.q_min);
  const Refusal refusal = GetRefusal(reader.Next().status()).value();
  EXPECT_FALSE(reader.done());
  EXPECT_THAT(refusal.reason, HasSubstr("at index 1"));
  EXPECT_THAT(refusal.changes, ElementsAre(Change("root", "first")));
}

// To end well there would claim that no more primes exist.
TEST(ListRefusalTest, AListWithNoEndIsRefusedAtTheLimitOnQ) {
  const auto read = [](const ListParameters& request) {
    return ReadList(request, Kernel::kAuto, {.sizes = {.q = {8}}});
  };
  EXPECT_THAT(*read({.q_min = 240, .count = 2}), ElementsAre(241, 251));
  EXPECT_THAT(GetRefusal(read({.q_min = 240, .count = 3}).status())->changes,
              ElementsAre(Change("count", 2)));
  // 257 is nearer than 241.
  EXPECT_THAT(GetRefusal(read({.near = 250, .count = 2}).status())->changes,
              ElementsAre(Change("count", 1)));
  EXPECT_FALSE(read({.order = 1000, .count = 1}).ok());
}

}  // namespace
}  // namespace primeap
