// How a caller interrupts, or pauses, long work.

#ifndef PRIMEAP_CHECKPOINT_H_
#define PRIMEAP_CHECKPOINT_H_

#include <functional>

namespace primeap {

// Long work calls its checkpoint between slices, on the caller's thread. False
// stops the work, which then returns CANCELLED. A checkpoint may block, to let
// other work have the core, but must be cheap when it does not: at word sizes
// a slice takes microseconds. An empty checkpoint never stops anything.
using Checkpoint = std::function<bool()>;

// Whether work under `checkpoint` may go on.
inline bool MayContinue(const Checkpoint& checkpoint) {
  return !checkpoint || checkpoint();
}

}  // namespace primeap

#endif  // PRIMEAP_CHECKPOINT_H_
