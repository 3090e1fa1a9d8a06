#include "server/scheduler/heap.h"

#include <malloc.h>

namespace primeap::server {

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
