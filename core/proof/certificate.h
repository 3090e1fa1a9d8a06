// Proofs of primality, for the layers above: the prover of proven mode, and
// certificates for callers that have factored the order already.

#ifndef PRIMEAP_CORE_PROOF_CERTIFICATE_H_
#define PRIMEAP_CORE_PROOF_CERTIFICATE_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/primality/policy.h"
#include "core/proof/checker/checker.h"
#include "primeap/certificate.h"
#include "primeap/checkpoint.h"
#include "primeap/evidence.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"
#include "primeap/parameters.h"

namespace primeap {

// Proofs by elliptic curves that will be needed again: that of a q which is
// proved first and certified later, and that of a p which many q share.
//
// Thread-safe. Threads that want the same new proof each make it.
class KeptProofs {
 public:
  // As EllipticBlocks, but it keeps the proof, and answers at once for an n
  // whose proof it has kept.
  absl::StatusOr<std::string> BlocksFor(const Integer& n, Kernel kernel,
                                        const Checkpoint& checkpoint,
                                        CertificateChecker& checker);

  void Forget(const Integer& n);
  void KeepOnly(std::span<const Integer> primes);

 private:
  struct Proof {
    Checkpoint none;
    CertificateChecker witness{&none};  // Has passed the blocks.
    std::string blocks;
  };

  std::mutex mutex_;
  std::map<Integer, std::shared_ptr<const Proof>> proofs_;
};

// The policy whose prover is that of elliptic curves. It leaves its proofs in
// `kept`, if there is one.
PrimePolicy PolicyOf(Primality mode, uint32_t rounds,
                     Kernel kernel = Kernel::kAuto, KeptProofs* kept = nullptr);

// The distinct probable primes of an order >= 1, ascending, or a Refusal.
absl::StatusOr<std::vector<Integer>> PrimesOfOrder(
    const Integer& order, const Checkpoint& checkpoint);

// As the public Certify, given those primes. With `kept`, it uses the proofs
// there, and leaves those of the order's primes but not that of q.
absl::StatusOr<std::string> Certify(const Integer& order,
                                    std::span<const Integer> order_primes,
                                    const Integer& q, Kernel kernel,
                                    const Checkpoint& checkpoint,
                                    KeptProofs* kept = nullptr);

// The primes that certificates are wanted for: each q is at most q_max, and is
// 1 modulo a stride 2^t m, for an order m.
struct CertifiedRange {
  Integer least_stride;
  Integer greatest_order;
  Integer q_max;
  bool order_is_prime = false;
};

CertifiedRange CertifiedRangeOf(const Parameters& parameters,
                                const Ranges& ranges);

// Whether each certificate needs only the factors of q - 1, and no elliptic
// curves. It is then one block, which takes a few exponentiations.
bool CertificatesAreCheap(const CertifiedRange& range);

// A refusal, if the certificates are not cheap and q may exceed the limit on
// them.
std::optional<Refusal> CheckCertificateLimit(const CertifiedRange& range,
                                             const PlanLimits& limits);

// No certificate is longer. Elliptic ones are as a rule a third as long.
size_t MaxCertificateBytes(const CertifiedRange& range);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_CERTIFICATE_H_
