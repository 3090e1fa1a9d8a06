// A stored seed must give the same triples for ever.

#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/testing/oracles.h"
#include "core/testing/plain_model.h"
#include "core/testing/search_testing.h"

namespace primeap {
namespace {

using Json = nlohmann::json;

Json ResultAsJson(const Results& results, size_t i) {
  const Outcome& outcome = results.outcome(i);
  Json json = {{"index", outcome.index},
               {"draws_of_last_attempt",
                {outcome.draws.p, outcome.draws.q, outcome.draws.omega}}};
  if (const std::optional<Triple> triple = results.triple(i)) {
    json.update({{"p", triple->p.str()},
                 {"q", triple->q.str()},
                 {"omega", triple->omega.str()}});
  } else {
    const char* const steps[] = {"p", "q", "omega"};
    json["failed_step"] = steps[static_cast<int>(outcome.failed_step.value())];
  }
  return json;
}

std::string RequestOf(const Json& stored) {
  std::string request;
  for (const auto& [field, value] : stored["parameters"].items()) {
    const std::string text =
        value.is_string() ? value.get<std::string>() : value.dump();
    absl::StrAppend(&request, field, "=", text, " ");
  }
  return request;
}

class StreamFormatTest : public OnEachKernel {
 protected:
  // Calls check(generator, expected results) for each stored case.
  template <class Check>
  void ForEachStoredCase(Check check) {
    std::ifstream file(PRIMEAP_TESTDATA "/stream-format-1.jsonl");
    int cases = 0;
    for (std::string line; std::getline(file, line); ++cases) {
      const Json stored = Json::parse(line);
      const std::string request = RequestOf(stored);
      SCOPED_TRACE(request);
      check(GeneratorFor(request, GetParam(), stored["seed"]),
            stored["results"]);
    }
    EXPECT_EQ(cases, 16);
  }

  void ExpectAsModel(const std::string& request, size_t count,
                     uint64_t first_index = 0) {
    const Generator generator = GeneratorFor(request, GetParam());
    const Results results = generator.Generate(first_index, count).value();
    ASSERT_EQ(results.size(), count);
    PlainModel model(generator.plan(), "test");
    for (size_t i = 0; i < count; ++i) {
      const PlainResult plain = model.At(first_index + i);
      const Outcome& outcome = results.outcome(i);
      ASSERT_TRUE(results.triple(i) == plain.triple &&
                  outcome.index == first_index + i &&
                  outcome.failed_step == plain.failed_step &&
                  outcome.draws == plain.draws &&
                  outcome.attempts == plain.attempts)
          << request << ": " << ResultAsJson(results, i) << ", not draws "
          << plain.draws.p << " " << plain.draws.q << " " << plain.draws.omega;
    }
  }
};

TEST_P(StreamFormatTest, StoredCasesInOneCall) {
  ForEachStoredCase([](const Generator& generator, const Json& expected) {
    const Results results =
        generator.Generate(expected[0]["index"], expected.size()).value();
    for (size_t i = 0; i < expected.size(); ++i) {
      EXPECT_EQ(ResultAsJson(results, i), expected[i]);
    }
  });
}

TEST_P(StreamFormatTest, StoredCasesWithAThreadForEachIndex) {
  ForEachStoredCase([](const Generator& generator, const Json& expected) {
    std::vector<std::jthread> threads;
    for (const Json& one : expected) {
      threads.emplace_back([&] {
        EXPECT_EQ(ResultAsJson(generator.Generate(one["index"], 1).value(), 0),
                  one);
      });
    }
  });
}

TEST_P(StreamFormatTest, RandomRequestsMatchThePlainModel) {
  std::mt19937_64 random(1);
  const auto between = [&](int low, int high) {
    return low + static_cast<int>(random() % (high - low + 1));
  };
  for (int trial = 0; trial < Repeats(150); ++trial) {
    const int p_bits = between(2, trial % 3 == 0 ? 200 : 40);
    const int t = trial % 4 == 0 ? between(2, 70) : 1;
    // From hardly any candidates up to plenty.
    const int q_bits = p_bits + t + between(1, trial % 2 == 0 ? 10 : 140);
    ExpectAsModel(absl::StrCat("p_bits=", p_bits, " two_adicity=", t,
                               trial % 5 == 0 ? " q_max=2^" : " q_bits=",
                               q_bits, " epsilon=2^-", between(1, 6),
                               " max_attempts=", between(1, 3)),
                  between(1, 12), random() >> 2);
  }
}

TEST_P(StreamFormatTest, WordBoundariesMatchThePlainModel) {
  for (const int bits : {32, 33, 49, 50, 52, 53, 63, 64, 65, 101, 102, 104, 105,
                         128, 129, 192, 193}) {
    ExpectAsModel(absl::StrCat("q_bits=", bits), 20);
    ExpectAsModel(absl::StrCat("p_bits=7 q_max=2^", bits), 20);
  }
  // Counts of candidates that are 2^64 exactly, and one more.
  ExpectAsModel("p_bits=66 q_bits=140", 8);
  ExpectAsModel("lambda_bound=2^65+2 q_bits=140", 8);
  ExpectAsModel("p_bits=130 q_bits=200", 8);
  ExpectAsModel("q_bits=62", 3, kIndexEnd - 3);
}

TEST_P(StreamFormatTest, LongCallsMatchThePlainModelAcrossBatches) {
  ExpectAsModel("p_bits=31 q_bits=62", 1100);
  ExpectAsModel("p_bits=10 q_bits=14 max_attempts=2", 1100);
}

// 4033 = 37 * 109 and 8321 = 53 * 157 pass the screen at these sizes.
TEST_P(StreamFormatTest, PseudoprimesAreStepsOnTheWay) {
  ExpectAsModel("lambda_bound=2100 q_bits=30", 2000);
  ExpectAsModel("p=3 q_bits=12 epsilon=0.5", 2000);
  ExpectAsModel("p=7 q_bits=12", 500);
  ExpectAsModel("p=13 q_bits=14", 1000);
}

// Without its check for repeats, the search would test each of these few
// candidates thousands of times.
TEST_P(StreamFormatTest, LongNumbersWithFewCandidatesMatchThePlainModel) {
  ExpectAsModel("p_bits=200 q_bits=206 epsilon=2^-10", 12);
  const Results results = ResultsFor(
      "p=2^1279-1 q_bits=1285 epsilon=2^-1000 max_attempts=9", 1, GetParam());
  EXPECT_EQ(results.outcome(0).failed_step, Step::kQ);
  EXPECT_EQ(results.outcome(0).attempts, 9);
}

TEST_P(StreamFormatTest, StoredOrdersAndClasses) {
  std::stringstream file;
  file << std::ifstream(PRIMEAP_TESTDATA "/orders.jsonl").rdbuf()
       << std::ifstream(PRIMEAP_TESTDATA "/classes.jsonl").rdbuf();
  int cases = 0;
  for (std::string line; std::getline(file, line); ++cases) {
    const Json stored = Json::parse(line);
    SCOPED_TRACE(RequestOf(stored));
    const Generator generator =
        GeneratorFor(RequestOf(stored), GetParam(), stored["seed"]);
    EXPECT_EQ(generator.plan().budget().q, stored["budget"]["q"]);
    EXPECT_EQ(generator.plan().budget().omega, stored["budget"]["omega"]);
    for (const Json& expected : stored["results"]) {
      Json got =
          ResultAsJson(generator.Generate(expected["index"], 1).value(), 0);
      got["fail"] = got.contains("failed_step");
      for (const auto& [key, value] : expected.items())
        EXPECT_EQ(got.at(key), value);
    }
  }
  EXPECT_EQ(cases, 26);
}

TEST_P(StreamFormatTest, RandomOrdersMatchThePlainModel) {
  std::mt19937_64 random(3);
  for (int trial = 0; trial < Repeats(120); ++trial) {
    const Integer order = Integer(1 + random() % (trial % 2 == 0 ? 12 : 3000))
                          << (trial % 3 == 0 ? random() % 140 : 0);
    const uint64_t bits =
        msb(order) + 14 + random() % (trial % 4 == 0 ? 150 : 8);
    ExpectAsModel(
        absl::StrCat("order=", order.str(), " q_max=2^", bits, " q_min=",
                     trial % 5 == 0 ? "0" : absl::StrCat("3*2^", bits - 2),
                     " epsilon=2^-", 1 + random() % 5,
                     " max_attempts=", 1 + random() % 2),
        1 + random() % 12, random() >> 2);
  }
}

TEST_P(StreamFormatTest, EdgesOfOrdersMatchThePlainModel) {
  for (const char* request :
       {"order=1 q_max=2", "order=1 q_bits=2", "order=1 q_max=8",
        "order=1 q_min=1 q_max=50", "order=1 q_min=3 q_max=50",
        "order=1 q_max=2^64", "order=1 q_max=2^128", "order=1 q_max=2^192",
        "order=2 q_max=3", "order=2 q_max=2^64", "order=4 q_max=5",
        "order=2^16 q_bits=17", "order=2^64 q_bits=80", "order=2^63 q_bits=128",
        "order=6*2^89-6 q_bits=200", "p_bits=8 q_min=2^70-2^20 q_max=2^70"}) {
    ExpectAsModel(request, 30);
  }
}

// These ranges hold composites, such as 8321 = 53 * 157, that pass the screen
// and have roots of the exact order.
TEST_P(StreamFormatTest, CompositesWithAnExactOrderAreStepsOnTheWay) {
  for (const int order : {4, 12, 52, 104, 108, 156, 208, 288}) {
    ExpectAsModel(absl::StrCat("order=", order, " q_max=2^15"), 400);
  }
}

TEST_P(StreamFormatTest, RandomClassesMatchThePlainModel) {
  std::mt19937 random(3);
  int planned = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const char* const kinds[] = {"", "order=12 ", "p=7 two_adicity=2 ",
                                 "safe=true ", "safe=true "};
    const int bits = 3 + random() % (trial % 3 == 0 ? 138 : 36);
    const std::string request =
        absl::StrCat(kinds[trial % 5], trial % 2 == 0 ? "q_bits=" : "q_max=2^",
                     bits, " q_residue=", static_cast<int>(random() % 99) - 49,
                     " q_modulus=", 1 + random() % 30,
                     " max_attempts=2 epsilon=2^-", 1 + random() % 3);
    SCOPED_TRACE(request);
    if (!Plan::Create(Request(request)).ok()) continue;
    ++planned;
    ExpectAsModel(request, bits < 70 ? 20 : 3);
  }
  EXPECT_GT(planned, 40);
}

TEST_P(StreamFormatTest, EdgesOfClassesMatchThePlainModel) {
  for (const char* request :
       {"safe=true q_max=5", "safe=true q_max=2^17", "safe=true q_bits=16",
        "safe=true q_max=2^64", "safe=true q_bits=65",
        "safe=true q_bits=66 primality=proven", "safe=true q_bits=128",
        "safe=true q_bits=129", "safe=true q_bits=12 primality=aks",
        "q_residue=2 q_modulus=3 q_max=2^64",
        "q_residue=2 q_modulus=2^16+1 q_max=2^20",
        // The modulus is longer than q, and leaves one candidate.
        "q_residue=2^61-1 q_modulus=2^200 q_bits=61",
        "q_residue=-1 q_modulus=2^120 q_bits=130"}) {
    SCOPED_TRACE(request);
    ExpectAsModel(request, 6);
  }
}

// n = 5053441 * 10106881 passes Euler's test, and has roots of order 47. It is
// below the square of the class's modulus, where a root would be a proof if q
// were 1 modulo that.
TEST_P(StreamFormatTest, ARootProvesNothingByTheModulusOfAClass) {
  const std::string n = "5053441*10106881";
  ExpectAsModel(absl::StrCat("order=47 q_residue=", n, " q_modulus=2^30 q_min=",
                             n, " q_max=", n, "+47*2^34"),
                200);
}

// The half of each of these primes passes Euler's test to the base 2, and has
// no factor that trial division finds.
TEST_P(StreamFormatTest, APseudoprimeHalfMakesNoSafePrime) {
  for (const Integer& q : PrimesWithDeceitfulHalves()) {
    ExpectAsModel(absl::StrCat("safe=true q_residue=", q.str(),
                               " q_modulus=12 q_min=", q.str(),
                               " q_max=", q.str(), "+2^16"),
                  60);
  }
}

PRIMEAP_ON_EACH_KERNEL(StreamFormatTest);

}  // namespace
}  // namespace primeap
