// The time of each kernel routine for one number, for tuning. The portable
// kernel's power above 363 bits is mpz_powm, and so serves as the peer.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/bench/random_rows.h"
#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "primeap/kernel.h"

namespace primeap {
namespace {

enum class Routine { kEulerTest, kPower, kDeepestSieveStage };

void TimeRoutine(benchmark::State& state, Kernel kernel, Routine routine) {
  const int bits = static_cast<int>(state.range(0));
  const Checkpoint none;
  const Arithmetic arithmetic(kernel, bits, &none);
  const size_t count = std::min<size_t>(arithmetic.slice(), 384);
  const Rows n = RandomOddRows(count, bits, bits);
  const Rows bases = RandomOddRows(count, bits, bits - 1);
  Rows results(bits);
  PassFlags verdicts;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        routine == Routine::kEulerTest
            ? arithmetic.EulerTest(n.View(0, count), &verdicts)
        : routine == Routine::kPower
            ? arithmetic.Power(n, bases, n, &results, nullptr, nullptr)
            : arithmetic.Sieve(n.View(0, count),
                               arithmetic.sieve_stages().back(), &verdicts));
  }
  state.counters["each"] =
      benchmark::Counter(count, benchmark::Counter::kIsIterationInvariantRate |
                                    benchmark::Counter::kInvert);
}

void RegisterRoutine(const char* name, Kernel kernel, Routine routine) {
  const std::string title =
      absl::StrCat(name, "/", std::string(KernelName(kernel)));
  auto* timed =
      benchmark::RegisterBenchmark(title.c_str(), TimeRoutine, kernel, routine);
  for (const int bits :
       {16,  31,  62,  99,  128, 139,  192,  256,  300,  352, 400,
        460, 512, 588, 700, 828, 1024, 1536, 2048, 3072, 4096}) {
    timed->Arg(bits);
  }
}

}  // namespace
}  // namespace primeap

int main(int argc, char** argv) {
  using primeap::Kernel;
  using primeap::Routine;
  for (const Kernel kernel : primeap::kAllKernels) {
    if (kernel == Kernel::kAuto || !primeap::CheckKernel(kernel).ok()) continue;
    primeap::RegisterRoutine("euler", kernel, Routine::kEulerTest);
    primeap::RegisterRoutine("power", kernel, Routine::kPower);
    primeap::RegisterRoutine("sieve", kernel, Routine::kDeepestSieveStage);
  }
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
