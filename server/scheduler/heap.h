// How much memory the process has allocated.

#ifndef PRIMEAP_SERVER_SCHEDULER_HEAP_H_
#define PRIMEAP_SERVER_SCHEDULER_HEAP_H_

#include <cstdint>

namespace primeap::server {

// The bytes that are allocated and not yet freed; 0 if the allocator is not
// glibc's, which alone tells. It can take a millisecond.
uint64_t HeapBytes();

// Gives freed memory back to the system. Otherwise each of glibc's arenas keeps
// the most that any of its threads ever needed.
void ReturnFreeHeap();

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_HEAP_H_
