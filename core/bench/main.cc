// primeap-bench: primeap beside its peers, in one run, on one core.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <exception>
#include <filesystem>
#include <fstream>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "core/bench/comparisons.h"
#include "core/bench/contenders.h"
#include "core/bench/floor.h"
#include "core/bench/timing.h"

namespace primeap {
namespace {

struct Options {
  std::vector<std::string> sizes = {"31/62", "64/128", "99/588", "139/828",
                                    "256/2048"};
  // Small steps, and both sides of sizes where a kernel changes its method.
  std::vector<int> sweep_bits = {16,  20,  32,  50,  64,  65,  82,   96,  128,
                                 129, 184, 256, 384, 512, 830, 1024, 1536};
  std::vector<std::string> only;
  double seconds = 2;
  std::string cli;

  bool Wants(const std::string& name) const {
    return only.empty() || std::ranges::any_of(only, [&](const auto& wanted) {
             return absl::EqualsIgnoreCase(wanted, name);
           });
  }
};

// The peers come first.
struct Field {
  std::vector<std::string> names;
  std::vector<Workload> workloads;
  size_t peers = 0;

  void Add(const std::string& name, Workload workload) {
    if (!workload) return;
    names.push_back(name);
    workloads.push_back(std::move(workload));
  }

  size_t FastestPeer(const std::vector<Estimate>& times) const {
    return std::ranges::min_element(times.begin(), times.begin() + peers, {},
                                    &Estimate::mean) -
           times.begin();
  }
};

// The peers would search for ever in a progression with no prime.
bool HasPrimes(Size size) {
  const int order_bits = size.has_fixed_order() ? size.order_twos : size.p_bits;
  return size.q_bits >= 16 &&
         order_bits <= size.q_bits - std::min(size.q_bits / 2, 16);
}

Size ParseSize(const std::string& text) {
  const std::pair<std::string, std::string> parts = absl::StrSplit(text, '/');
  Size size = {};
  const bool has_order =
      parts.first.starts_with("2^")
          ? absl::SimpleAtoi(parts.first.substr(2), &size.order_twos) &&
                size.order_twos >= 0 && size.order_twos < 64
          : absl::SimpleAtoi(parts.first, &size.p_bits) && size.p_bits > 0;
  if (!has_order || !absl::SimpleAtoi(parts.second, &size.q_bits) ||
      !HasPrimes(size)) {
    throw std::runtime_error(
        "--sizes: each is P/Q, or 2^P/Q for a fixed order below 2^64, with Q "
        "at least 16, and at least 2P or P + 16; try 31/62");
  }
  PlanFor(size);  // Refuses the rest.
  return size;
}

// As --sizes takes it.
std::string OrderText(Size size) {
  return size.has_fixed_order() ? absl::StrCat("2^", size.order_twos)
                                : absl::StrCat(size.p_bits);
}

std::vector<Kernel> WantedKernels(const Options& options) {
  std::vector<Kernel> kernels = UsableKernels();
  std::erase_if(kernels, [&](Kernel kernel) {
    return !options.Wants(std::string(KernelName(kernel)));
  });
  return kernels;
}

Field PeersAndKernels(const Options& options, const std::vector<Peer>& peers,
                      Size size) {
  Field field;
  for (const Peer& peer : peers) field.Add(peer.name, PeerWorkload(peer, size));
  field.peers = field.names.size();
  if (field.peers == 0) throw std::runtime_error("--only must leave a peer");
  for (const Kernel kernel : WantedKernels(options)) {
    field.Add(std::string(KernelName(kernel)), BatchWorkload(size, kernel));
  }
  return field;
}

// Enough triples that starting the program is a few percent of a run.
size_t CountForOneSecond(Size size, Kernel kernel = Kernel::kAuto) {
  return 1 / Race({BatchWorkload(size, kernel)}, 0.1)[0].mean + 1;
}

Workload CliWorkload(const Options& options, Size size, int threads,
                     Kernel kernel = Kernel::kAuto) {
  return [=, &options, count = CountForOneSecond(size, kernel)] {
    RunCli(options.cli, size, count, threads, kernel);
    return count;
  };
}

void PrintMachine(const std::vector<Peer>& peers) {
  std::ifstream cpus("/proc/cpuinfo");
  for (std::string line; std::getline(cpus, line) && !line.empty();) {
    if (line.starts_with("model") || line.starts_with("cpu family")) {
      absl::PrintF("# %s\n", line);
    }
  }
  absl::PrintF("# primeap %s, compiler %s", PRIMEAP_VERSION, __VERSION__);
  for (const Peer& peer : peers)
    absl::PrintF(", %s %s", peer.name, peer.version);
  absl::PrintF("\n");
}

void Compare(const Options& options, const std::vector<Peer>& peers,
             Size size) {
  Field field = PeersAndKernels(options, peers, size);
  const std::vector<Kernel> kernels = WantedKernels(options);
  if (options.Wants("lone"))
    field.Add("lone", LoneWorkload(size, Kernel::kAuto));
  if (options.Wants("cli") && std::filesystem::exists(options.cli)) {
    for (const Kernel kernel : kernels) {
      field.Add("cli " + std::string(KernelName(kernel)),
                CliWorkload(options, size, 1, kernel));
    }
  }
  const std::vector<Estimate> times = Race(field.workloads, options.seconds);
  const size_t best = field.FastestPeer(times);

  absl::PrintF("\n%s/%d: time per triple, and speed against %s\n",
               OrderText(size), size.q_bits, field.names[best]);
  for (size_t i = 0; i < times.size(); ++i) {
    const Estimate ratio =
        i == best ? Estimate{1, 0} : Ratio(times[best], times[i]);
    absl::PrintF("  %-12s %8s +-%4.1f%%  %6.2fx +-%4.2f", field.names[i],
                 FormatSeconds(times[i].mean),
                 100 * times[i].error / times[i].mean, ratio.mean, ratio.error);
    if (i >= field.peers && i - field.peers < kernels.size() &&
        !size.has_fixed_order()) {
      const Floor floor = MeasureFloor(PlanFor(size), kernels[i - field.peers]);
      absl::PrintF("  floor %s, %.0f%% (%.1f tests of q at %s)",
                   FormatSeconds(floor.seconds),
                   100 * floor.seconds / times[i].mean, floor.q_tests,
                   FormatSeconds(floor.q_test_seconds));
    }
    absl::PrintF("\n");
  }
}

// The orders that a sweep tries with each q, and their names.
std::vector<std::pair<std::string, Size>> ShapesFor(int q_bits) {
  std::vector<std::pair<std::string, Size>> shapes = {
      {"order 1", {0, q_bits, 0}},
      {"order 2^17", {0, q_bits, 17}},
      {"16-bit p", {16, q_bits}},
      {"p of a sixth", {std::max(q_bits / 6, 5), q_bits}},
      {"p of half", {q_bits / 2, q_bits}},
      {"p 16 bits short", {std::max(q_bits - 16, 5), q_bits}}};
  std::erase_if(shapes,
                [](const auto& shape) { return !HasPrimes(shape.second); });
  return shapes;
}

void Sweep(const Options& options, const std::vector<Peer>& peers) {
  absl::PrintF(
      "shape,order,q_bits,fastest_peer,peer_seconds,kernel,ratio,error\n");
  for (const int q_bits : options.sweep_bits) {
    for (const auto& [shape, size] : ShapesFor(q_bits)) {
      const Field field = PeersAndKernels(options, peers, size);
      // Large triples take so long that they need more time to be sampled.
      const double stretch = std::max(1.0, q_bits * q_bits / 0x1p18);
      const std::vector<Estimate> times =
          Race(field.workloads, stretch * options.seconds);
      const size_t best = field.FastestPeer(times);
      for (size_t i = field.peers; i < times.size(); ++i) {
        const Estimate ratio = Ratio(times[best], times[i]);
        absl::PrintF("%s,%s,%d,%s,%.3g,%s,%.2f,%.2f\n", shape, OrderText(size),
                     q_bits, field.names[best], times[best].mean,
                     field.names[i], ratio.mean, ratio.error);
      }
    }
  }
}

void Scaling(const Options& options) {
  const Size usual = {139, 828};
  const std::vector<Estimate> times =
      Race({CliWorkload(options, usual, 1), CliWorkload(options, usual, 2)},
           options.seconds);
  const Estimate gain = Ratio(times[0], times[1]);
  absl::PrintF("two threads against one, at 139 / 828: %.2fx +-%.2f\n",
               gain.mean, gain.error);
  for (const size_t count : {1'000'000, 10'000'000}) {
    absl::PrintF("peak memory for %d triples at 31 / 62: %.1f MiB\n", count,
                 RunCli(options.cli, {31, 62}, count, 2) / 0x1p20);
  }
}

int Main(int argc, char** argv) {
  Options options;
  options.cli = std::filesystem::read_symlink("/proc/self/exe")
                    .replace_filename("primeap");
  CLI::App app("Times primeap beside its peers, on one core.");
  app.add_option("--sizes", options.sizes,
                 "Bits of p, or a fixed order such as 2^17, and bits of q")
      ->delimiter(',')
      ->capture_default_str();
  app.add_option("--seconds", options.seconds, "For each contender and size")
      ->check(CLI::Range(0.01, 3600.0));
  app.add_option("--only", options.only,
                 "Contenders: peers, kernels, lone (one triple a call) and cli")
      ->delimiter(',');
  app.add_option("--cli", options.cli, "The primeap program");
  bool sweep = false;
  app.add_flag("--sweep", sweep,
               "Print CSV for several orders at many sizes of q instead");
  app.add_option("--sweep-bits", options.sweep_bits, "The sweep's sizes of q")
      ->delimiter(',')
      ->check(CLI::Range(16, 16384))
      ->capture_default_str();
  bool scaling = false;
  app.add_flag("--scaling", scaling,
               "Measure the program's use of two cores and memory instead");
  bool list = false;
  app.add_flag("--list", list, "Time the command list beside PARI instead");
  bool verify = false;
  app.add_flag("--verify", verify,
               "Time the command verify beside generate instead");
  std::vector<int> safe;
  app.add_option("--safe", safe, "Time safe primes of these sizes instead")
      ->delimiter(',')
      ->check(CLI::Range(256, 8192));
  std::vector<int> residues;
  app.add_option("--residues", residues,
                 "Time the residue -1 beside 1, for q of these sizes, instead")
      ->delimiter(',')
      ->check(CLI::Range(40, 4096));
  bool ffdhe = false;
  app.add_flag("--ffdhe", ffdhe, "Derive ffdhe2048 beside PARI instead");
  CLI11_PARSE(app, argc, argv);

  if (scaling) {
    Scaling(options);
    return 0;
  }
  std::vector<Peer> peers = InstalledPeers();
  std::erase_if(peers, [&](const Peer& p) { return !options.Wants(p.name); });
  PrintMachine(peers);
  const OneCore pinned;
  for (const int bits : safe) {
    CompareSafePrimes(bits, options.seconds, [&](const std::string& name) {
      return options.Wants(name);
    });
  }
  for (const int bits : residues) CompareResidues(bits, options.seconds);
  if (ffdhe) CompareFfdhe2048();
  if (!safe.empty() || !residues.empty() || ffdhe) return 0;
  if (list) {
    CompareLists(options.cli, options.seconds);
    return 0;
  }
  if (verify) {
    for (const std::string& text : options.sizes) {
      const Size size = ParseSize(text);
      const size_t count = CountForOneSecond(size) * options.seconds / 4 + 1;
      CompareVerify(options.cli, size, count, options.seconds);
    }
    return 0;
  }
  if (sweep) {
    Sweep(options, peers);
    return 0;
  }
  for (const std::string& size : options.sizes)
    Compare(options, peers, ParseSize(size));
  return 0;
}

}  // namespace
}  // namespace primeap

int main(int argc, char** argv) {
  setvbuf(stdout, nullptr, _IOLBF, 0);
  try {
    return primeap::Main(argc, argv);
  } catch (const std::exception& error) {
    absl::FPrintF(stderr, "primeap-bench: %s\n", error.what());
    return 2;
  }
}
