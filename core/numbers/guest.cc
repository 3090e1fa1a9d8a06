#include "core/numbers/guest.h"

#include <utility>

namespace primeap {
namespace {

// The host's state, while the core's is in force on this thread; else null.
thread_local ArithmeticState* saved_host_state = nullptr;

// MPFR keeps constants for each thread. This frees them when the thread ends.
void FreeMpfrCacheAtThreadExit() {
  struct Cache {
    ~Cache() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };
  thread_local const Cache cache;
}

}  // namespace

ArithmeticState ArithmeticState::Current() {
  ArithmeticState state;
#ifdef __x86_64__
  asm volatile("stmxcsr %0; fnstcw %1" : "=m"(state.sse), "=m"(state.x87));
#else
  std::fegetenv(&state.environment);
#endif
  state.mpfr_least = mpfr_get_emin();
  state.mpfr_most = mpfr_get_emax();
  state.mpfr_flags = mpfr_flags_save();
  return state;
}

ArithmeticState ArithmeticState::Default() {
#ifdef __x86_64__
  // Round to nearest, and trap nothing. The flag "inexact" is set already, as
  // to raise it is slow on some processors.
  return {0x1fa0, 0x037f, MPFR_EMIN_DEFAULT, MPFR_EMAX_DEFAULT, 0};
#else
  ArithmeticState state = {{}, MPFR_EMIN_DEFAULT, MPFR_EMAX_DEFAULT, 0};
  std::fenv_t before;
  std::fegetenv(&before);
  std::fesetenv(FE_DFL_ENV);
  std::fegetenv(&state.environment);
  std::fesetenv(&before);
  return state;
#endif
}

void ArithmeticState::Apply() const {
#ifdef __x86_64__
  asm volatile("ldmxcsr %0; fldcw %1" : : "m"(sse), "m"(x87) : "memory");
#else
  std::fesetenv(&environment);
#endif
  mpfr_set_emin(mpfr_least);
  mpfr_set_emax(mpfr_most);
  mpfr_flags_restore(mpfr_flags, MPFR_FLAGS_ALL);
}

OwnState::OwnState() : is_outermost_(saved_host_state == nullptr) {
  if (!is_outermost_) return;
  FreeMpfrCacheAtThreadExit();
  host_ = ArithmeticState::Current();
  saved_host_state = &host_;
  ArithmeticState::Default().Apply();
}

OwnState::~OwnState() {
  if (!is_outermost_) return;
  saved_host_state = nullptr;
  host_.Apply();
}

HostState::HostState() : host_(std::exchange(saved_host_state, nullptr)) {
  if (host_ == nullptr) return;
  own_ = ArithmeticState::Current();
  host_->Apply();
}

HostState::~HostState() {
  if (host_ == nullptr) return;
  *host_ = ArithmeticState::Current();
  saved_host_state = host_;
  own_.Apply();
}

}  // namespace primeap
