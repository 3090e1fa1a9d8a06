// Proves a number prime by elliptic curves, after Atkin and Morain. The method
// is in docs/certificates.md.

#ifndef PRIMEAP_CORE_PROOF_ECPP_ECPP_H_
#define PRIMEAP_CORE_PROOF_ECPP_ECPP_H_

#include <cstddef>
#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "core/proof/checker/checker.h"
#include "core/proof/ecpp/descent.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"

namespace primeap {

// The ECPP blocks of a certificate for n >= 2^64, which has passed Baillie-PSW.
// Each has passed `checker`, and the last rests on a prime below 2^64, so OK
// means that n is prime. Fails as Descend does.
absl::StatusOr<std::string> EllipticBlocks(const Integer& n, Kernel kernel,
                                           const Checkpoint& checkpoint,
                                           CertificateChecker& checker,
                                           const DescentEffort& effort = {});

// The most that those blocks take for a number of up to `bits` bits.
size_t MaxEllipticBytes(int64_t bits);

// About the memory that making them takes: 1 MiB at 4,096 bits.
inline size_t ProverBytes(int64_t bits) { return bits * bits / 16; }

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_ECPP_ECPP_H_
