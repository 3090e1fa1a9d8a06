// Safe primes, and residues other than 1.

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "absl/strings/str_format.h"
#include "core/bench/comparisons.h"
#include "core/bench/contenders.h"
#include "core/bench/timing.h"
#include "primeap/generator.h"
#include "primeap/list.h"

namespace primeap {
namespace {

struct SafeContender {
  std::string name;
  std::function<SafeSearch()> search;
  std::vector<SafeSearch> runs = {};
  double seconds = 0;

  // The seconds for each prime that was due, or else for each that was found.
  Estimate Time(bool by_due) const {
    const auto weight = [&](const SafeSearch& run) {
      return by_due ? run.due : 1;
    };
    double total = 0;
    for (const SafeSearch& run : runs) total += weight(run);
    const double mean = seconds / total;
    double squares = 0;
    for (const SafeSearch& run : runs)
      squares += std::pow(run.seconds - mean * weight(run), 2);
    const auto n = static_cast<double>(runs.size());
    return {mean, std::sqrt(squares * n / (n - 1)) / total};
  }
};

std::function<SafeSearch()> SafePrimesByKernel(int bits, Kernel kernel) {
  const Plan plan = Plan::Create({.q_bits = bits, .safe = true}).value();
  return [bits, index = 0,
          generator = Generator::Create(plan, RandomSeed().value(), kernel)
                          .value()]() mutable {
    Results results;
    const double seconds =
        SecondsOf([&] { results = generator.Generate(index++, 1).value(); });
    return SafeSearch{seconds, results.outcome(0).draws.q * SafeShare(bits)};
  };
}

}  // namespace

void CompareSafePrimes(int bits, double seconds,
                       const std::function<bool(const std::string&)>& wants) {
  std::vector<SafeContender> all;
  if (wants("OpenSSL"))
    all.push_back({"OpenSSL", [bits] { return SafePrimeByOpenSsl(bits); }});
#ifdef PRIMEAP_HAVE_CRYPTOPP
  if (wants("Crypto++"))
    all.push_back({"Crypto++", [bits] { return SafePrimeByCryptopp(bits); }});
#endif
  const size_t peers = all.size();
  for (const Kernel kernel : UsableKernels()) {
    const std::string name(KernelName(kernel));
    if (wants(name)) all.push_back({name, SafePrimesByKernel(bits, kernel)});
  }
  if (all.empty()) return;
  // Whoever has had the least time goes next.
  const auto had = [&](const SafeContender& each) {
    return each.runs.size() < 2 ? 0 : each.seconds;
  };
  for (auto next = all.begin(); had(*next) < seconds;
       next = std::ranges::min_element(all, {}, had)) {
    next->seconds += next->runs.emplace_back(next->search()).seconds;
  }

  Estimate best = {INFINITY, 0};
  for (size_t i = 0; i < peers; ++i) {
    if (all[i].Time(true).mean < best.mean) best = all[i].Time(true);
  }
  absl::PrintF("safe primes of %d bits\n", bits);
  for (const SafeContender& each : all) {
    const Estimate time = each.Time(true);
    const Estimate plain = each.Time(false);
    absl::PrintF("  %-9s %9s +-%2.0f%%", each.name, FormatSeconds(time.mean),
                 100 * time.error / time.mean);
    if (peers > 0)
      absl::PrintF("  %5.2fx +-%.2f", Ratio(best, time).mean,
                   Ratio(best, time).error);
    absl::PrintF("  (plain mean of %d searches: %s +-%.0f%%)\n",
                 each.runs.size(), FormatSeconds(plain.mean),
                 100 * plain.error / plain.mean);
  }
}

void CompareFfdhe2048() {
  // floor(2^1918 e), by its series, with 64 bits to spare.
  Integer e = 0;
  Integer term = Integer(1) << (1918 + 64);
  for (int k = 1; term > 0; term /= k++) e += term;
  const Integer word = Integer(1) << 64;
  const Integer start =
      (Integer(1) << 2048) - (Integer(1) << 1984) + (e >> 64) * word - 1;
  Integer q;
  const double ours = SecondsOf([&] {
    q = ListReader(PrimeList::Create({.q_min = start,
                                      .count = 1,
                                      .q_residue = -1,
                                      .q_modulus = word,
                                      .safe = true})
                       .value())
            .Next()
            ->prime(0);
  });
  // It strikes by small primes first, as anyone who waits for it would.
  const std::string script = absl::StrFormat(
      "a=vecprod(primes([3,200])); b=vecprod(primes([200,2^14])); "
      "forstep(q=%s,oo,2^64, m=q*(q-1); "
      "if(gcd(m,a)==1 && gcd(m,b)==1 && ispseudoprime(q) && "
      "ispseudoprime((q-1)/2), quit(q!=%s)))",
      start.str(), q.str());
  const double pari = SecondsOf([&] {
    RunProgram({"/bin/sh", "-c", "echo '" + script + "' | gp -q -f"});
  });
  absl::PrintF(
      "ffdhe2048 is %s steps from its start: list %s, PARI %s, %.1fx\n",
      Integer((q - start) / word).str(), FormatSeconds(ours),
      FormatSeconds(pari), pari / ours);
}

void CompareResidues(int q_bits, double seconds) {
  for (const Kernel kernel : UsableKernels()) {
    std::vector<Workload> workloads;
    for (const int residue : {1, -1}) {
      const Generator generator =
          Generator::Create(Plan::Create({.q_bits = q_bits,
                                          .q_residue = residue,
                                          .q_modulus = 1 << 16})
                                .value(),
                            "bench", kernel)
              .value();
      workloads.emplace_back([generator, next = uint64_t{0}]() mutable {
        const size_t count = generator.batch_size();
        return generator.Generate((next += count), count).value().size();
      });
      const PrimeList list =
          PrimeList::Create(
              {.q_bits = q_bits, .q_residue = residue, .q_modulus = 1 << 16},
              {}, kernel)
              .value();
      workloads.emplace_back([list, next = uint64_t{0}]() mutable {
        list.Piece(next++ % list.piece_count()).value();
        return 1;
      });
    }
    const std::vector<Estimate> times = Race(workloads, seconds);
    const Estimate search = Ratio(times[0], times[2]);
    const Estimate list = Ratio(times[1], times[3]);
    absl::PrintF(
        "%4d bits, %-8s residue -1 against 1: generate %.2fx +-%.2f, list "
        "%.2fx +-%.2f\n",
        q_bits, std::string(KernelName(kernel)), search.mean, search.error,
        list.mean, list.error);
  }
}

}  // namespace primeap
