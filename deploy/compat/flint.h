// The parts of FLINT that primeap-bench uses, for FLINT 2.9 and 3.
//
// FLINT fills the global namespace and defines the macros `ulong` and `slong`.
// So include this header last, and keep the file out of unity builds.

#ifndef PRIMEAP_DEPLOY_COMPAT_FLINT_H_
#define PRIMEAP_DEPLOY_COMPAT_FLINT_H_

// FLINT 3 declares its conversions from GMP's types only after this.
#include <gmp.h>

// clang-format off
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/ulong_extras.h>
// clang-format on

namespace primeap::compat {

inline void InitRandom(flint_rand_t state) {
#if __FLINT_RELEASE >= 30200
  flint_rand_init(state);
#else
  flint_randinit(state);
#endif
}

}  // namespace primeap::compat

#endif  // PRIMEAP_DEPLOY_COMPAT_FLINT_H_
