// How many CPUs this process can keep busy.

#ifndef PRIMEAP_SERVER_SCHEDULER_USABLE_CPUS_H_
#define PRIMEAP_SERVER_SCHEDULER_USABLE_CPUS_H_

#include <string>

namespace primeap::server {

// The least of the CPUs in the affinity mask and the CPU quota, rounded up, of
// the process's cgroup (version 1 or 2) and those above it. /proc and /sys are
// read under `root`.
int UsableCpus(const std::string& root = "");

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_USABLE_CPUS_H_
