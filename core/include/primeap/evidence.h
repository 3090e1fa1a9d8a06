// The grounds on which a number is held to be prime.

#ifndef PRIMEAP_EVIDENCE_H_
#define PRIMEAP_EVIDENCE_H_

#include <cstdint>

namespace primeap {

enum class Evidence : uint8_t {
  // A proof: strong tests to bases that no composite below 2^64 passes.
  kDeterministic,
  // A proof, given that p is prime: omega has order p and q < (2p + 1)^2.
  kPocklington,
  // Probable: Miller-Rabin rounds, with random bases unless fixed ones decide.
  kMillerRabin,
  // Probable: omega has order p, which few composites allow, and q passed as
  // many rounds as the plan's `composite` bound then needs.
  kRootWitness,
  // A proof by the Adleman-Pomerance-Rumely test. Only servers before version
  // 0.3.0 give it.
  kAprcl,
  // A proof by the Agrawal-Kayal-Saxena test.
  kAks,
  // A proof by elliptic curves.
  kEcpp,
  // A proof, given that p is prime: omega has order p, q <= (2p)^3, and the
  // digits of q in base 2p rule out any factors.
  kCubeRoot,
  // A proof: a certificate, which has been checked.
  kCertificate,
};

}  // namespace primeap

#endif  // PRIMEAP_EVIDENCE_H_
