// What the operating system allows this process: CPUs, descriptors, stacks and
// memory.

#ifndef PRIMEAP_SERVER_SCHEDULER_SYSTEM_H_
#define PRIMEAP_SERVER_SCHEDULER_SYSTEM_H_

#include <cstdint>
#include <string>

namespace primeap::server {

// The least of the CPUs in the affinity mask and the CPU quota, rounded up, of
// the process's cgroup (version 1 or 2) and those above it. /proc and /sys are
// read under `root`.
int UsableCpus(const std::string& root = "");

// Raises the soft limit on open descriptors to `wanted`, as far as the hard
// limit allows. Returns how many of those wanted the process may now have.
uint64_t ClaimDescriptors(uint64_t wanted);

// Gives every thread that starts from now on a stack that is large enough for
// the arithmetic. Otherwise its size would be that of `ulimit -s`.
void EnlargeThreadStacks();

// The bytes that are allocated and not yet freed; 0 if the allocator is not
// glibc's, which alone tells. It can take a millisecond.
uint64_t HeapBytes();

// Gives freed memory back to the system. Otherwise each of glibc's arenas keeps
// the most that any of its threads ever needed.
void ReturnFreeHeap();

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_SYSTEM_H_
