// Keeps a fork from copying the process while one of our threads holds a lock,
// which nobody would ever release in the child. The locks are those of the
// core's caches, of statics that are being made, and of OpenSSL.
//
// None is held at a checkpoint. So a fork waits, briefly, until each thread
// that computes has reached one, and those threads wait there for the fork.

#ifndef PRIMEAP_CORE_C_FORK_GATE_H_
#define PRIMEAP_CORE_C_FORK_GATE_H_

namespace primeap::c {

// While it lives, its thread counts as computing.
class Computing {
 public:
  Computing();
  Computing(const Computing&) = delete;
  ~Computing();
};

// While it lives, a thread that is computing holds no lock, and may block.
class Resting {
 public:
  Resting();
  Resting(const Resting&) = delete;
  ~Resting();
};

// For a thread that is computing and holds no lock. Cheap unless a fork waits.
void LetForkPass();

}  // namespace primeap::c

#endif  // PRIMEAP_CORE_C_FORK_GATE_H_
