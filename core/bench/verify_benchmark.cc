#include <unistd.h>

#include <cstdio>
#include <memory>
#include <stdexcept>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/bench/comparisons.h"
#include "core/bench/contenders.h"
#include "core/bench/timing.h"

namespace primeap {

void CompareVerify(const std::string& cli, Size size, size_t count,
                   double seconds) {
  // The file has no name of its own, so nothing is left if the run is killed.
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::tmpfile(), std::fclose);
  if (!file) throw std::runtime_error("cannot make a temporary file");
  const std::string path =
      absl::StrCat("/proc/", getpid(), "/fd/", fileno(file.get()));
  RunProgram({"/bin/sh", "-c", R"(exec "$@" >"$0")", path, cli, "generate",
              "--format", "csv", "--p-bits", absl::StrCat(size.p_bits),
              "--q-bits", absl::StrCat(size.q_bits), "--count",
              absl::StrCat(count)});

  const Workload generate = [&] {
    RunCli(cli, size, count, 1);
    return count;
  };
  const auto verify = [&](const char* format) -> Workload {
    return [&, format] {
      RunProgram({cli, "verify", "--file", path, "--format", format,
                  "--threads", "1"});
      return count;
    };
  };
  const char* const names[] = {"generate", "verify", "verify, to CSV"};
  const std::vector<Estimate> times =
      Race({generate, verify("text"), verify("csv")}, seconds);

  absl::PrintF("\n%d-bit p, %d-bit q: time per triple, and against generate\n",
               size.p_bits, size.q_bits);
  for (size_t i = 0; i < times.size(); ++i) {
    const Estimate ratio = i == 0 ? Estimate{1, 0} : Ratio(times[i], times[0]);
    absl::PrintF("  %-14s %8s  %6.2fx +-%4.2f\n", names[i],
                 FormatSeconds(times[i].mean), ratio.mean, ratio.error);
  }
}

}  // namespace primeap
