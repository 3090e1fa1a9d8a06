// How sure a request may ask to be, and which proofs are too large to try.

#ifndef PRIMEAP_CORE_PROOF_PROOF_LIMITS_H_
#define PRIMEAP_CORE_PROOF_PROOF_LIMITS_H_

#include <cstdint>
#include <optional>

#include "core/proof/certificate.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"
#include "primeap/refusal.h"

namespace primeap {

std::optional<Refusal> CheckCompositeProbability(double target);

// `bits` is the size of the largest number. `proved_bits` is that of the
// largest that needs a proof of its own, as q does not where its root is one.
std::optional<Refusal> CheckPrimalityLimit(Primality mode, int64_t bits,
                                           int64_t proved_bits,
                                           const PlanLimits& limits);

std::optional<Refusal> CheckCertificateLimit(const CertifiedRange& range,
                                             const PlanLimits& limits);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_PROOF_LIMITS_H_
