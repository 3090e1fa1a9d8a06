#include "client/cli/commands/commands.h"

#include <array>

namespace primeap::cli {
namespace {

constexpr char kGenerateExamples[] = R"(Examples:
  primeap generate
      One triple at the paper's sizes, with its guarantees.
  primeap generate --q-bits 62 --count 1000 --seed job-1 --format csv
      Word-size triples that anyone can make again from the seed.
  primeap generate --p 65537 --q-bits 62 --count 8 --distinct
      Eight different moduli with a root of the same order.
  primeap generate --q-bits 62 --p-bits 16 --two-adicity 24
      A modulus for transforms of length 2^24.

Numbers may be written as 1000, 1_000, 1e3, 10^3, 2**40, 0xff or 2^-40.)";

constexpr char kPlanExamples[] = R"(Examples:
  primeap plan --rule tight --epsilon 2^-40
      The least sizes at which the chance of FAIL is proven.
  primeap plan --rule practical --k-bits 1e6 --mu 2^-30
      Sizes at which q is unlikely to divide a number of a million bits.)";

constexpr char kVerifyExamples[] = R"(Examples:
  primeap verify 11 23 2
  primeap verify 2^31-1 98784247763 34359770408 --primality proven
  primeap generate --q-bits 62 --count 1000 --format csv | primeap verify --file -)";

constexpr char kDensityExamples[] = R"(Examples:
  primeap density --bits 10-14
      The first rows of the paper's table; the default is all of it.
  primeap density --bits 10-12 --exact --range caption --svg density.svg)";

constexpr char kHealthExamples[] = R"(Examples:
  primeap health --target 127.0.0.1:50051
  primeap health --target a:50051,b:50051 --format csv
      Asks each address once, and exits with 0 only if all are serving.)";

constexpr std::array<FlagGroup, 3> kCommonGroups = {{
    {"Output", flags::kGeneral},
    {"With a server", flags::kRemote},
    {"Without a server", flags::kEmbedded},
}};

std::vector<FlagGroup> WithCommon(std::vector<FlagGroup> groups) {
  groups.insert(groups.end(), kCommonGroups.begin(), kCommonGroups.end());
  return groups;
}

std::vector<FlagGroup> WithParameters(std::vector<FlagGroup> groups) {
  groups.push_back({"The range of p (one of these)", flags::kRangeOfP});
  groups.push_back({"The range of q (one of these)", flags::kRangeOfQ});
  groups.push_back({"Guarantees", flags::kGuarantees});
  groups.push_back({"Extras", flags::kExtras});
  return WithCommon(std::move(groups));
}

}  // namespace

std::span<const Command> Commands() {
  static const std::vector<Command> commands = {
      {"generate", "Generate triples (p, q, omega)", RunGenerate,
       WithParameters({{"Which triples", flags::kIndexes}}), kGenerateExamples},
      {"plan", "Show the ranges and guarantees of a request, with no search",
       RunPlan, WithParameters({}), kPlanExamples},
      {"verify", "Check anyone's triples", RunVerify,
       WithCommon({{"What to check", flags::kVerify}}), kVerifyExamples,
       "P Q OMEGA, unless there is a --file"},
      {"density", "Measure the share of primes among the numbers 2kp + 1",
       RunDensity, WithCommon({{"The experiment", flags::kDensity}}),
       kDensityExamples},
      {"health", "Ask whether servers are serving", RunHealth,
       WithCommon({{"The question", flags::kHealth}}), kHealthExamples},
  };
  return commands;
}

std::span<const FlagGroup> CommonGroups() { return kCommonGroups; }

}  // namespace primeap::cli
