// The library in a process that is not ours: under another floating-point
// state, out of memory, and on a small stack.

#include <pthread.h>

#include <array>
#include <atomic>
#include <cfenv>
#include <cstdlib>
#include <functional>
#include <new>
#include <string>
#include <string_view>
#include <vector>

#include "core/testing/request.h"
#include "gtest/gtest.h"
#include "primeap/certificate.h"
#include "primeap/density.h"
#include "primeap/generator.h"
#include "primeap/list.h"
#include "primeap/moduli.h"
#include "primeap/primeap.h"
#include "primeap/root.h"
#include "primeap/verify.h"

namespace primeap {
namespace {

// The allocation that finds this at 1 fails.
std::atomic<int64_t> allocations_left = 0;

// One use of the C interface, which allocates nothing itself.
class Use {
 public:
  Use() = default;
  Use(const Use&) = delete;
  ~Use() { primeap_context_free(context); }

  // Whether the call went well, and those before it.
  bool Did(primeap_code result) {
    if (code == PRIMEAP_OK) code = result;
    return code == PRIMEAP_OK;
  }

  // Adds all the cells of a table to the digest.
  void Read(const primeap_table* table) {
    for (size_t row = PRIMEAP_HEAD; row != primeap_table_rows(table); ++row) {
      const size_t size =
          primeap_table_json(table, row, text_.data(), text_.size());
      Did(size == 0 ? PRIMEAP_NO_MEMORY : PRIMEAP_OK);
      digest = digest * 31 + std::hash<std::string_view>()(text_.data());
    }
  }

  template <class Call>
  void Answer(Call call) {
    primeap_table* table = nullptr;
    if (Did(call(&table))) Read(table);
    primeap_table_free(table);
  }

  void Generate(std::initializer_list<const char*> parameters, size_t count) {
    primeap_plan* plan = nullptr;
    if (Did(primeap_plan_new(context, parameters.begin(), &plan))) {
      Read(primeap_plan_table(plan));
      Answer([&](primeap_table** out) {
        return primeap_generate_distinct(context, plan, "a", 0, 0, count, out);
      });
    }
    primeap_plan_free(plan);
  }

  void List(std::initializer_list<const char*> parameters) {
    primeap_list* list = nullptr;
    if (Did(primeap_list_new(context, parameters.begin(), &list))) {
      Answer([&](primeap_table** out) {
        return primeap_list_next(context, list, out);
      });
    }
    primeap_list_free(list);
  }

  void Verify(std::initializer_list<const char*> parameters, const char* q) {
    const char* const cells[] = {"1", q, "1"};
    Answer([&](primeap_table** out) {
      return primeap_verify(context, parameters.begin(), "order,q,omega", cells,
                            1, out);
    });
  }

  primeap_context* const context = primeap_context_new();
  primeap_code code = context == nullptr ? PRIMEAP_NO_MEMORY : PRIMEAP_OK;
  size_t digest = 0;

 private:
  std::array<char, 8192> text_ = {};
};

using Scenario = void (*)(Use&);

constexpr Scenario kScenarios[] = {
    [](Use& use) {
      use.Generate({"q_bits", "62", "root", "generator", nullptr}, 2);
    },
    [](Use& use) {
      use.Generate({"order", "7151378504366639", "q_bits", "120", "k_bits",
                    "99", "epsilon", "1e-9", nullptr},
                   1);
    },
    [](Use& use) {
      primeap_context_set_threads(use.context, 2);
      use.Generate({"safe", "true", "q_bits", "70", nullptr}, 4);
    },
    [](Use& use) {
      use.List({"q_bits", "70", "count", "1", "order", "4", "root", "least",
                nullptr});
    },
    [](Use& use) {
      use.Verify({"certificate", "true", nullptr}, "2^70+25");
    },
    [](Use& use) { use.Verify({nullptr}, "7151378504366639"); },
    [](Use& use) {
      const char* const parameters[] = {"q_bits", "40", "product_bits", "99",
                                        nullptr};
      use.Answer([&](primeap_table** out) {
        return primeap_moduli(use.context, parameters, "a", 0, out);
      });
    },
};

std::pair<primeap_code, size_t> Play(Scenario scenario) {
  Use use;
  if (use.context != nullptr) scenario(use);
  return {use.code, use.digest};
}

// Each task of the C++ interface, as text. It keeps doubles as their bits.
std::string AnswersInCpp(const Checkpoint& checkpoint) {
  std::string text;
  const auto add = [&](const double& x) {
    text.append(reinterpret_cast<const char*>(&x), sizeof x);
  };
  const Plan plan = Plan::Create(Request("order=7151378504366639 q_bits=250 "
                                         "epsilon=1e-9 certificate=true"),
                                 {}, checkpoint)
                        .value();
  add(plan.bounds().failure.at_most);
  add(plan.bounds().composite.at_most);
  add(plan.cost().seconds);
  const Results results =
      Generator::Create(plan, "a")->Generate(0, 1, checkpoint).value();
  text += results.extras(0).certificate.value();
  const Triple triple = results.triple(0).value();
  text += Certify(1, triple.q, Kernel::kAuto, checkpoint).value();
  text += Verifier::Create({})->Verify(triple, checkpoint)->defect ? "invalid"
                                                                   : "valid";
  text += FindRoot({triple.q, triple.p, Root::kFirst}, {}, checkpoint)
              ->triple.omega.str();
  text += ListReader(PrimeList::Create({.q_bits = 90, .count = 1}).value())
              .Next(checkpoint)
              ->prime(0)
              .str();
  ModuliWalk walk =
      ModuliWalk::Create({.q_bits = 40}, {.product_bits = 999}, "a").value();
  text += walk.Run(checkpoint).ToString() + std::to_string(walk.next_index());
  add(walk.bounds().failure.at_most);
  DensityTable table;
  table.Add(DensityExperiment::Create({.max_bits = 10})
                ->Measure(0, checkpoint)
                .value());
  add(table.rows()[0].mean);
  return text;
}

// What a host can set, and read back.
struct HostSettings {
  static HostSettings Now() {
    HostSettings now = {std::fegetround(), fegetexcept()};
#ifdef __x86_64__
    now.flush_to_zero = __builtin_ia32_stmxcsr() & kFlushBits;
#endif
    return now;
  }

  void Set() const {
    std::fesetenv(FE_DFL_ENV);
    std::fesetround(rounding);
    feenableexcept(traps);
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | flush_to_zero);
#endif
  }

  bool operator==(const HostSettings&) const = default;

  static constexpr unsigned kFlushBits = 0x8040;
  int rounding = FE_TONEAREST;
  int traps = 0;
  unsigned flush_to_zero = 0;
};

TEST(GuestTest, AnswersAreTheSameUnderAnyFloatingPointState) {
  const std::string expected = AnswersInCpp({});
  std::vector<std::pair<primeap_code, size_t>> expected_in_c;
  for (const Scenario scenario : kScenarios)
    expected_in_c.push_back(Play(scenario));
  for (const HostSettings& wanted :
       {HostSettings{FE_UPWARD},
        HostSettings{FE_DOWNWARD, 0, HostSettings::kFlushBits},
        HostSettings{FE_TOWARDZERO, FE_ALL_EXCEPT}}) {
    wanted.Set();
    const HostSettings host = HostSettings::Now();
    bool callbacks_had_it = true;
    const bool same = expected == AnswersInCpp([&] {
                        return callbacks_had_it &= HostSettings::Now() == host;
                      });
    std::vector<std::pair<primeap_code, size_t>> in_c;
    for (const Scenario scenario : kScenarios) in_c.push_back(Play(scenario));
    const bool restored =
        HostSettings::Now() == host && std::fetestexcept(FE_ALL_EXCEPT) == 0;
    HostSettings().Set();
    EXPECT_TRUE(same && callbacks_had_it && restored)
        << same << callbacks_had_it << restored;
    EXPECT_EQ(in_c, expected_in_c);
  }
}

TEST(GuestTest, WhatACallbackChangesIsTheHostsAlone) {
  const std::string expected = AnswersInCpp({});
  const std::string got =
      AnswersInCpp([] { return std::fesetround(FE_UPWARD) == 0; });
  EXPECT_EQ(std::fegetround(), FE_UPWARD);
  EXPECT_EQ(got, expected);

  Use use;
  int seen = 0;
  primeap_context_set_cancel(
      use.context,
      [](void* data) {
        *static_cast<int*>(data) = std::fegetround();
        return std::fesetround(FE_DOWNWARD);
      },
      &seen);
  use.Verify({nullptr}, "7151378504366639");
  EXPECT_EQ(std::fegetround(), FE_DOWNWARD);
  HostSettings().Set();
  EXPECT_NE(seen, FE_TONEAREST);
}

TEST(GuestTest, EachAllocationThatFailsIsAnError) {
  for (const Scenario scenario : kScenarios) {
    // The first runs meet the caches empty, so the answer is compared at the
    // end.
    std::vector<size_t> digests;
    int errors = 0;
    for (int64_t turn = 1; allocations_left <= 0; ++turn) {
      allocations_left = turn;
      const auto [code, digest] = Play(scenario);
      const int64_t left = allocations_left.exchange(0);
      ASSERT_TRUE(code == PRIMEAP_OK || code == PRIMEAP_NO_MEMORY) << turn;
      if (code == PRIMEAP_OK) digests.push_back(digest);
      errors += code == PRIMEAP_NO_MEMORY ? 1 : 0;
      allocations_left = left;
    }
    allocations_left = 0;
    EXPECT_GT(errors, 10);
    ASSERT_FALSE(digests.empty());
    for (const size_t digest : digests)
      EXPECT_EQ(digest, Play(scenario).second);
  }
}

TEST(GuestTest, EachAllocationThatFailsInCppIsAStatus) {
  const Generator generator =
      Generator::Create(Plan::Create({.q_bits = 99}).value(), "a").value();
  absl::StatusOr<Results> results;
  int64_t turn = 0;
  while (!results.ok()) {
    allocations_left = ++turn;
    results = generator.Generate(0, 3);
    allocations_left = 0;
    ASSERT_TRUE(results.ok() || absl::IsResourceExhausted(results.status()));
  }
  EXPECT_GT(turn, 10);
  EXPECT_EQ(*results, generator.Generate(0, 3).value());
}

// The longest numbers of each kind that a test has time for.
TEST(GuestTest, TheStackThatTheHeaderStatesIsEnough) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 256 << 10);
  primeap_code code = PRIMEAP_INTERNAL;
  const auto work = [](void* result) -> void* {
    *static_cast<primeap_code*>(result) =
        Play([](Use& use) {
          for (const char* power : {"2000", "16912"}) {
            use.Generate({"q_bits", "62", "lift_power", power, nullptr}, 1);
          }
          use.Verify({"certificate", "true", nullptr}, "2^607-1");
          use.Verify({nullptr}, "(2^8009-1)*(2^8369-1)");
        }).first;
    return nullptr;
  };
  pthread_t thread;
  ASSERT_EQ(pthread_create(&thread, &attributes, work, &code), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  EXPECT_EQ(code, PRIMEAP_OK);
}

}  // namespace

}  // namespace primeap

void* operator new(size_t size) {
  auto& left = primeap::allocations_left;
  void* memory = left > 0 && --left == 0 ? nullptr : std::malloc(size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
void* operator new(size_t size, const std::nothrow_t&) noexcept try {
  return operator new(size);
} catch (const std::bad_alloc&) {
  return nullptr;
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t) noexcept { std::free(memory); }
