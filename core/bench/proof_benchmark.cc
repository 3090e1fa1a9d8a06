// Times certificates against PARI's primecert, on the same random primes and on
// one core. PARI runs as the program gp, so nothing links it. Our times include
// the check that every certificate passes; PARI's include none.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "CLI/CLI.hpp"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/kernels/arithmetic.h"
#include "core/numbers/bits.h"
#include "core/testing/oracles.h"
#include "primeap/certificate.h"

namespace primeap {
namespace {

std::vector<std::string> PariAndEveryKernel() {
  std::vector<std::string> names = {"pari"};
  for (const Kernel kernel : kAllKernels) {
    if (kernel != Kernel::kAuto) names.emplace_back(KernelName(kernel));
  }
  return names;
}

struct ProofRun {
  int bits = 828;
  int least_bits = 0;
  int count = 10;
  int seed = 1;
  std::vector<std::string> contenders = PariAndEveryKernel();
};

struct ProofTally {
  std::string name;
  double seconds = 0;
  double longest_slice = 0;  // Between two calls of the checkpoint.
  size_t bytes = 0;
};

// Of this thread on its core, so that other programs do not count.
double ThreadSeconds() {
  timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

absl::Status TimePari(const Integer& n, ProofTally& tally) {
  double milliseconds = 0;
  if (!absl::SimpleAtod(
          OutputOf(absl::StrCat("echo 'gettime(); if (primecert(", n.str(),
                                "), print(gettime()))' | "
                                "gp -q -f -s 1G -D nbthreads=1")),
          &milliseconds)) {
    return absl::UnavailableError("gp gave no time: install pari-gp");
  }
  tally.seconds += milliseconds / 1000;
  return absl::OkStatus();
}

absl::Status TimeKernel(const Integer& n, ProofTally& tally) {
  const absl::StatusOr<Kernel> kernel = ParseKernel(tally.name);
  if (!kernel.ok()) return kernel.status();
  using Clock = std::chrono::steady_clock;
  Clock::time_point last = Clock::now();
  const double start = ThreadSeconds();
  double slice_start = start;
  const absl::StatusOr<std::string> text = Certify(1, n, *kernel, [&] {
    // The thread's clock is too slow to read at every call.
    if (Clock::now() - last < std::chrono::microseconds(200)) return true;
    last = Clock::now();
    const double now = ThreadSeconds();
    tally.longest_slice = std::max(tally.longest_slice, now - slice_start);
    slice_start = now;
    return true;
  });
  tally.seconds += ThreadSeconds() - start;
  if (text.ok()) tally.bytes += text->size();
  return text.status();
}

// Uniform among the primes of its size.
Integer RandomPrimeOf(int bits, std::mt19937_64& random) {
  while (true) {
    Integer n = 1;
    while (BitsOf(n) < bits) n = n << 64 | random();
    n >>= BitsOf(n) - bits;
    if (GmpFindsPrime(n)) return n;
  }
}

int RunProofs(const ProofRun& run) {
  std::vector<ProofTally> tallies;
  for (const std::string& name : run.contenders) {
    const absl::StatusOr<Kernel> kernel = ParseKernel(name);
    if (!kernel.ok() || CheckKernel(*kernel).ok()) tallies.push_back({name});
  }
  std::mt19937_64 random(run.seed);
  const int sizes =
      run.least_bits == 0 ? 1 : std::max(run.bits - run.least_bits, 0) + 1;
  for (int i = 0; i < run.count; ++i) {
    const Integer n = RandomPrimeOf(run.bits - random() % sizes, random);
    for (ProofTally& tally : tallies) {
      const absl::Status status =
          tally.name == "pari" ? TimePari(n, tally) : TimeKernel(n, tally);
      if (status.ok()) continue;
      absl::FPrintF(stderr, "%s on %s: %s\n", tally.name, n.str(),
                    status.message());
      return EXIT_FAILURE;
    }
  }
  absl::PrintF("%d primes, all proved\n%-9s %10s %7s %10s %14s\n", run.count,
               "", "mean", "speed", "bytes", "longest slice");
  for (const ProofTally& tally : tallies) {
    absl::PrintF("%-9s %8.4f s %6.2fx", tally.name, tally.seconds / run.count,
                 tallies[0].seconds / tally.seconds);
    if (tally.bytes > 0) {
      absl::PrintF(" %10d %11.1f ms", tally.bytes / run.count,
                   1000 * tally.longest_slice);
    }
    absl::PrintF("\n");
  }
  return EXIT_SUCCESS;
}

}  // namespace
}  // namespace primeap

// NOLINTNEXTLINE(bugprone-exception-escape): CLI11 throws only if misdeclared.
int main(int argc, char** argv) {
  primeap::ProofRun run;
  CLI::App app("Times certificates for random primes, against PARI.");
  app.option_defaults()->always_capture_default();
  app.add_option("--bits", run.bits, "The size of the primes")
      ->check(CLI::Range(2, 16384));
  app.add_option("--least-bits", run.least_bits,
                 "Draws each size between this and --bits")
      ->check(CLI::Range(2, 16384));
  app.add_option("--count", run.count, "How many primes")
      ->check(CLI::PositiveNumber);
  app.add_option("--seed", run.seed, "Chooses the primes");
  app.add_option("--only", run.contenders,
                 "pari or kernels; speeds are against the first")
      ->delimiter(',');
  CLI11_PARSE(app, argc, argv);
  return primeap::RunProofs(run);
}
