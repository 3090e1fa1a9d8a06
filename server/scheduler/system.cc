#include "server/scheduler/system.h"

#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <thread>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"

namespace primeap::server {
namespace {

// GMP keeps its temporaries on the stack, and the core asks for 1 MiB. As much
// again is for the frames above it and for thread-local storage.
constexpr size_t kLeastStackBytes = 2 << 20;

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

uint64_t ClaimDescriptors(uint64_t wanted) {
  rlimit limit = {};
  getrlimit(RLIMIT_NOFILE, &limit);
  const rlimit raised = {
      .rlim_cur = std::clamp<rlim_t>(wanted, limit.rlim_cur, limit.rlim_max),
      .rlim_max = limit.rlim_max};
  if (setrlimit(RLIMIT_NOFILE, &raised) == 0) limit = raised;
  return std::min<uint64_t>(wanted, limit.rlim_cur);
}

void EnlargeThreadStacks() {
  pthread_attr_t defaults;
  if (pthread_getattr_default_np(&defaults) != 0) return;
  size_t bytes = 0;
  pthread_attr_getstacksize(&defaults, &bytes);
  pthread_attr_setstacksize(&defaults, std::max(bytes, kLeastStackBytes));
  pthread_setattr_default_np(&defaults);
  pthread_attr_destroy(&defaults);
}

uint64_t HeapBytes() {
#ifdef __GLIBC__
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;  // In arenas, and mapped one by one.
#else
  return 0;
#endif
}

void ReturnFreeHeap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace primeap::server
