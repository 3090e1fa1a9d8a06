// Proofs of primality that others can check, in Math::Prime::Util's format.

#ifndef PRIMEAP_CORE_PROOF_CERTIFICATE_H_
#define PRIMEAP_CORE_PROOF_CERTIFICATE_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "primeap/integer.h"

namespace primeap {

// MakeCertificate works for each prime q up to this that is 1 modulo 2^t p, for
// any odd prime p in [p_min, 2^64).
Integer GreatestCertifiable(const Integer& p_min, uint32_t t);

// A certificate for q, from the prime factor p < 2^64 of q - 1. Returns
// INVALID_ARGUMENT if q is too large for p, or is not prime.
absl::StatusOr<std::string> MakeCertificate(const Integer& p, const Integer& q);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_CERTIFICATE_H_
