#include "primeap/moduli.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/testing/search_testing.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

using testing::HasSubstr;
using Row = std::pair<uint64_t, Triple>;

absl::StatusOr<ModuliWalk> WalkFor(const std::string& request,
                                   const ModuliParameters& set,
                                   const std::string& seed = "test") {
  return ModuliWalk::Create(Request(request), set, seed);
}

std::vector<Row> RowsOf(const std::string& request,
                        const ModuliParameters& set) {
  ModuliWalk walk = WalkFor(request, set).value();
  EXPECT_EQ(walk.Run(), absl::OkStatus());
  EXPECT_LE(walk.moduli().size(), walk.max_size());
  std::vector<Row> rows;
  rows.reserve(walk.moduli().size());
  for (size_t i = 0; i < walk.moduli().size(); ++i) {
    rows.emplace_back(walk.moduli().outcome(i).index, *walk.moduli().triple(i));
  }
  return rows;
}

// The definition, one index at a time.
std::vector<Row> PlainRows(const std::string& request,
                           const ModuliParameters& set) {
  const Generator generator = GeneratorFor(request);
  std::vector<Row> rows;
  Integer product = 1;
  for (uint64_t index = 0; msb(product) < set.product_bits; ++index) {
    const std::optional<Triple> triple =
        generator.Generate(index, 1)->triple(0);
    bool is_usable = triple && product % triple->q != 0;
    for (const Integer& n : set.avoid)
      is_usable = is_usable && n % triple->q != 0;
    if (!is_usable) continue;
    product *= triple->q;
    rows.emplace_back(index, *triple);
  }
  return rows;
}

TEST(ModuliTest, KeepsTheRowsThatTheDefinitionDoes) {
  for (const auto& [request, set] :
       std::vector<std::pair<std::string, ModuliParameters>>{
           {"order=1 q_bits=62", {1000}},
           {"order=1 q_min=2 q_max=30", {25, {6, 49}}},
           {"order=1 q_min=2 q_max=2", {1}},
           {"order=2^14 q_bits=20 root=least", {97}},
           {"p_bits=10 q_bits=13", {500}},  // With FAILs and repeats.
           {"p_bits=70 q_bits=200", {700}},
           // Five such q fall short of 2^500 by under 2^-80 of it.
           {"order=1 q_min=2^100-2^15 q_max=2^100", {500}},
           {"order=1 q_min=2^100 q_max=2^100+2^15", {500}}}) {
    EXPECT_TRUE(RowsOf(request, set) == PlainRows(request, set)) << request;
  }
}

TEST(ModuliTest, AvoidingASetGivesTheNextModuliOfItsSeed) {
  const std::vector<Row> all = RowsOf("order=1 q_bits=62", {1220});
  ModuliParameters more = {.product_bits = 61};
  for (size_t i = 0; i + 1 < all.size(); ++i)
    more.avoid.push_back(all[i].second.q);
  EXPECT_TRUE(RowsOf("order=1 q_bits=62", more) == std::vector{all.back()});
}

TEST(ModuliTest, ASharedPIsThatOfTheFirstTriple) {
  for (const auto& [request, range] :
       {std::pair{"p_bits=20 q_bits=62", " q_bits=62"},
        std::pair{"p_bits=12 q_exponent=3", " q_max=2^33"}}) {
    const Integer p = ResultsFor(request, 1).triple(0)->p;
    EXPECT_TRUE(RowsOf(request, {.product_bits = 400, .shared_p = true}) ==
                PlainRows("p=" + p.str() + range, {400}));
  }
}

TEST(ModuliTest, BoundsCoverEveryIndexThatTheWalkMayTake) {
  const std::string request = "p_bits=70 q_bits=160 k_bits=10000 d_bits=1000";
  const ModuliWalk walk = WalkFor(request, {100'000}).value();
  const SetBounds& set = walk.bounds();
  const Bounds& one = walk.generator().plan().bounds();
  const auto indexes = static_cast<double>(set.max_indexes);
  EXPECT_GE(indexes, 100'000 / 159.0);
  EXPECT_LE(set.failure.at_most, 0x1p-40);
  EXPECT_LE(set.composite.at_most, 0x1p-64);
  EXPECT_GE(set.composite.at_most, indexes * one.composite.at_most);
  EXPECT_GT(one.composite.at_most, 0);
  EXPECT_GE(set.q_divides->at_most, indexes * one.q_divides->at_most);
  EXPECT_GE(set.p_divides->at_most, indexes * one.p_divides->at_most);
}

TEST(ModuliTest, GivesUpAsRarelyAsItSays) {
  constexpr int kSeeds = 1500;
  double gave_up = 0;
  Bound failure;
  for (int seed = 0; seed < kSeeds; ++seed) {
    ModuliWalk walk = WalkFor("order=2 q_bits=7 epsilon=0.5", {30, {67 * 71}},
                              absl::StrCat(seed))
                          .value();
    failure = walk.bounds().failure;
    gave_up += absl::IsOutOfRange(walk.Run());
    ASSERT_LE(walk.next_index(), walk.bounds().max_indexes);
  }
  EXPECT_EQ(failure.basis, Basis::kProven);
  EXPECT_GT(gave_up, 0);
  EXPECT_LE(gave_up / kSeeds, failure.at_most);
  EXPECT_LE(failure.at_most, 0.5);
}

TEST(ModuliTest, RefusalsSuggestSizesThatMeetTheTargetsOfTheSet) {
  for (const auto& [request, set, field] :
       std::vector<std::tuple<std::string, ModuliParameters, std::string>>{
           // One index meets each of these targets; the set does not.
           {"order=1 q_bits=62 k_bits=1000 mu=2^-45", {100'000}, "mu"},
           {"q_bits=62 d_bits=1000 nu=2^-18", {100'000}, "nu"},
           {"q_bits=62 k_bits=1000 mu=2^-30", {1000, {}, true}, "mu"},
           {"order=2^14 q_bits=20", {100}, "product_bits"},
           {"p_bits=3 q_max=100", {1000}, "product_bits"}}) {
    Parameters parameters = Request(request);
    ASSERT_TRUE(Plan::Create(parameters).ok()) << request;
    const Refusal refusal = GetRefusal(WalkFor(request, set).status()).value();
    EXPECT_EQ(refusal.field, field);
    const std::string harder = request + (field == "mu" ? " mu=2^-99" : "");
    EXPECT_EQ(GetRefusal(WalkFor(harder, set).status())->reason,
              refusal.reason);
    for (const Change& change : refusal.changes) {
      EXPECT_THAT(change.field, testing::EndsWith("_bits")) << request;
      SetField(change.field, change.value, &parameters);
    }
    EXPECT_EQ(ModuliWalk::Create(parameters, set, "test").status(),
              absl::OkStatus());
  }
}

TEST(ModuliTest, RefusesABadSetAndSaysWhenTheRangeRunsDry) {
  const auto field = [](const ModuliParameters& set) {
    return GetRefusal(WalkFor("q_bits=62", set).status()).value().field;
  };
  EXPECT_EQ(field({0}), "product_bits");
  EXPECT_EQ(field({kMaxProductBits + 1}), "product_bits");
  EXPECT_EQ(field({10, {0}}), "avoid");
  EXPECT_EQ(field({10, {Integer(1) << kMaxAvoidedBits}}), "avoid");

  const absl::Status dry = WalkFor("order=2^14 q_bits=20", {98})->Run();
  EXPECT_TRUE(absl::IsOutOfRange(dry));
  EXPECT_THAT(dry.ToString(), HasSubstr("only 5 primes exist"));
  EXPECT_TRUE(
      absl::IsCancelled(WalkFor("q_bits=62", {98})->Run([] { return false; })));
}

}  // namespace
}  // namespace primeap
