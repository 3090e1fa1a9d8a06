#include <cstddef>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/bench/comparisons.h"
#include "core/bench/contenders.h"
#include "core/bench/timing.h"
#include "primeap/list.h"

namespace primeap {
namespace {

constexpr size_t kListed = 1'000'000;
constexpr int kListedBits = 60;
constexpr int kListedOrder = 1 << 15;

// PARI only counts its primes, where we print ours.
Workload PariListWorkload() {
  ListReader reader(
      PrimeList::Create(
          {.order = kListedOrder, .q_bits = kListedBits, .count = kListed})
          .value());
  Primes last;
  while (!reader.done()) last = reader.Next().value();
  const std::string script = absl::StrFormat(
      "n=0; forprimestep(q=2^%d+1,2^%d,%d, if(n++==%d, quit(q!=%s))); quit(1)",
      kListedBits - 1, kListedBits, kListedOrder, kListed,
      last.prime(last.size() - 1).str());
  return [script] {
    RunProgram({"/bin/sh", "-c", "echo '" + script + "' | gp -q -f"});
    return kListed;
  };
}

size_t RunList(const std::string& cli, Kernel kernel, size_t count) {
  return RunProgram({cli, "list", "--format", "csv", "--threads", "1",
                     "--order", absl::StrCat(kListedOrder), "--q-bits",
                     absl::StrCat(kListedBits), "--count", absl::StrCat(count),
                     "--kernel", std::string(KernelName(kernel))});
}

}  // namespace

void CompareLists(const std::string& cli, double seconds) {
  std::vector<std::string> names = {"PARI"};
  std::vector<Workload> workloads = {PariListWorkload()};
  for (const Kernel kernel : UsableKernels()) {
    names.emplace_back(KernelName(kernel));
    workloads.emplace_back([&cli, kernel] {
      RunList(cli, kernel, kListed);
      return kListed;
    });
  }
  const std::vector<Estimate> times = Race(workloads, seconds);
  absl::PrintF("%d primes of %d bits that are 1 modulo %d, by whole commands\n",
               kListed, kListedBits, kListedOrder);
  for (size_t i = 0; i < times.size(); ++i) {
    const Estimate ratio = i == 0 ? Estimate{1, 0} : Ratio(times[0], times[i]);
    absl::PrintF("  %-9s %8s  %6.2fx +-%4.2f\n", names[i],
                 FormatSeconds(times[i].mean * kListed), ratio.mean,
                 ratio.error);
  }
  for (const size_t count : {kListed, 10 * kListed}) {
    absl::PrintF("peak memory for %d primes: %.1f MiB\n", count,
                 RunList(cli, Kernel::kAuto, count) / 0x1p20);
  }
}

}  // namespace primeap
