#include "server/scheduler/usable_cpus.h"

#include <sched.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <thread>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"

namespace primeap::server {
namespace {

int64_t AffinityCpus() {
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) == 0) return CPU_COUNT(&mask);
  return std::max(1U, std::thread::hardware_concurrency());
}

// No quota reads as "max" in version 2, and as -1 in version 1.
int64_t QuotaCpus(const std::string& group) {
  int64_t quota = 0;
  int64_t period = 0;
  if (std::ifstream unified(group + "/cpu.max"); unified) {
    unified >> quota >> period;
  } else {
    std::ifstream(group + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(group + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? (quota - 1) / period + 1 : INT64_MAX;
}

}  // namespace

int UsableCpus(const std::string& root) {
  int64_t cpus = AffinityCpus();
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // ID:CONTROLLERS:PATH, with no controllers in version 2.
    const std::vector<std::string> fields =
        absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3) continue;
    const bool unified = fields[1].empty();
    if (!unified && !absl::StrContains("," + fields[1] + ",", ",cpu,"))
      continue;
    const std::string mount =
        root + (unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    // A container may see its own group at the mount point, whatever the path.
    std::string path = "/" + fields[2] + "/";
    while (!path.empty()) {
      path.resize(path.rfind('/'));
      cpus = std::min(cpus, QuotaCpus(mount + path));
    }
  }
  return static_cast<int>(cpus);
}

}  // namespace primeap::server
