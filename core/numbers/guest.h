// What the core owes to the program that hosts it.
//
// A thread has a floating-point state (its rounding mode, flush-to-zero, traps
// and flags) and MPFR's range of exponents and flags. Interval arithmetic and
// computer algebra systems change both, and our bounds and proofs need the
// defaults. So every entry point sets the defaults, and gives the host its own
// state back when it returns, and for as long as it calls the host back.

#ifndef PRIMEAP_CORE_NUMBERS_GUEST_H_
#define PRIMEAP_CORE_NUMBERS_GUEST_H_

#include <mpfr.h>

#include <cfenv>
#include <cstdint>
#include <new>

#include "absl/status/status.h"
#include "primeap/checkpoint.h"

namespace primeap {

// The state of one thread.
struct ArithmeticState {
  static ArithmeticState Current();
  static ArithmeticState Default();
  void Apply() const;

#ifdef __x86_64__
  // The two control registers: fegetenv would cost a tenth of a short search.
  uint32_t sse;
  uint16_t x87;
#else
  std::fenv_t environment;
#endif
  mpfr_exp_t mpfr_least;
  mpfr_exp_t mpfr_most;
  mpfr_flags_t mpfr_flags;
};

// While it lives, its thread has the default state. Within another it does
// nothing.
class OwnState {
 public:
  OwnState();
  OwnState(const OwnState&) = delete;
  ~OwnState();

  bool is_outermost() const { return is_outermost_; }

 private:
  bool is_outermost_;
  ArithmeticState host_ = {};
};

// While it lives, its thread has the host's state again: for a callback. What
// the callback changes there, the host finds when the core returns.
class HostState {
 public:
  HostState();
  HostState(const HostState&) = delete;
  ~HostState();

 private:
  ArithmeticState* host_;
  ArithmeticState own_ = {};
};

// Runs the body of an entry point, work(checkpoint), which gives a Status or a
// StatusOr. If memory runs out, that is RESOURCE_EXHAUSTED, with no message:
// one would need memory.
template <class Work>
auto AsGuest(const Checkpoint& checkpoint, const Work& work)
    -> decltype(work(checkpoint)) {
  const OwnState own;
  try {
    if (!checkpoint || !own.is_outermost()) return work(checkpoint);
    return work([&checkpoint] {
      const HostState host;
      return checkpoint();
    });
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("");
  }
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_NUMBERS_GUEST_H_
