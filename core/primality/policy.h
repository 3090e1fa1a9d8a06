// The one answer to "is it prime?": which test a number gets, and how sure that
// makes us. docs/guarantees.md and docs/rounds.md have the proofs.
//
//   mode      below 2^64    from 2^64
//   probable  fixed bases   Miller-Rabin rounds
//   proven    fixed bases   elliptic curves
//   aks       AKS, to 2^32  refused
//
// The rounds depend on where the number came from. One that someone chose gets
// Baillie-PSW, and then rounds with bases that nobody can foresee
// (EstablishPrime). A random candidate of a search gets the few that rounds.h
// allows (PrimalityTest), and none if its root of unity proves it (WeighRoot).

#ifndef PRIMEAP_CORE_PRIMALITY_POLICY_H_
#define PRIMEAP_CORE_PRIMALITY_POLICY_H_

#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/primality/exact.h"
#include "core/primality/worst_case.h"
#include "core/random/sampler.h"
#include "primeap/evidence.h"
#include "primeap/parameters.h"
#include "primeap/refusal.h"
#include "primeap/types.h"

namespace primeap {

// How sure a request asks to be. PolicyOf, in proof/certificate.h, makes one
// that has its prover.
struct PrimePolicy {
  Primality mode = Primality::kProbable;
  uint32_t rounds = 32;  // In probable mode, for a number that someone chose.
  Kernel kernel = Kernel::kAuto;
  // Proves an n >= 2^64 that has passed Baillie-PSW. Proven mode needs it.
  std::function<absl::Status(const Integer& n, const Checkpoint&)> prover = {};
};

// The least r for which 4^-r is at most `target`, which is in (0, 1).
inline uint32_t RoundsToMeet(double target) {
  return (1 - std::ilogb(target)) / 2;
}

// The test that this file's table gives to a number of `bits` bits.
inline Evidence MethodOfTest(int64_t bits, Primality mode) {
  if (mode == Primality::kAks) return Evidence::kAks;
  if (bits <= 64) return Evidence::kDeterministic;
  return mode == Primality::kProbable ? Evidence::kMillerRabin
                                      : Evidence::kEcpp;
}

// Roughly what it takes to prove a prime of `bits` bits by that method, beyond
// the exponentiations of any other test.
double ProofNanoseconds(int64_t bits, Primality mode);

// How n is shown to be prime; nothing if it is not.
absl::StatusOr<std::optional<Evidence>> EstablishPrime(
    const Integer& n, const PrimePolicy& policy, const Checkpoint& checkpoint);

// The same for q and p = (q - 1) / 2 together, given that 2^p is 1 or -1 modulo
// q. Then 4 is a root that proves q if p is prime, so the evidence is p's.
absl::StatusOr<std::optional<Evidence>> EstablishSafePrime(
    const Integer& q, const PrimePolicy& policy, const Checkpoint& checkpoint);

// The chance that EstablishPrime passes a given composite of `bits` bits.
Bound CompositeBound(const PrimePolicy& policy, int64_t bits);

// These two refuse a request that asks too much.
std::optional<Refusal> CheckCompositeProbability(double target);

// `bits` is the size of the largest number. `proved_bits` is that of the
// largest that needs a proof of its own, as q does not where its root is one.
std::optional<Refusal> CheckPrimalityLimit(Primality mode, int64_t bits,
                                           int64_t proved_bits,
                                           const PlanLimits& limits);

// What the search for a root omega of order m says of its modulus q. Here s is
// lcm(2, m), as in exact.h.
enum class Witness : uint8_t {
  kNoRoot,     // No omega had order m.
  kSilent,     // m is 1 or 2, so omega is 1 or -1 modulo any q.
  kComposite,  // omega^m != 1, or omega gave away a factor of q.
  kLikely,     // omega has order m.
  kProof,      // omega has order m, and q < (s + 1)^2, so q is prime.
};

// What is left to do for q, once its root has been weighed.
struct RootRuling {
  enum Next : uint8_t { kComposite, kPrime, kTestWithRoot, kTestWithoutRoot };
  Next next;
  Evidence evidence = Evidence::kDeterministic;  // If q turns out to be prime.
};

// Decides whether the random candidates that passed a search's screen are
// prime.
class PrimalityTest {
 public:
  // `arithmetic` must outlive this.
  PrimalityTest(const Arithmetic* arithmetic, PrimePolicy policy);

  // The test that Run gives to a number.
  Evidence MethodFor(const uint64_t* number) const;

  // Sets is_prime[slot] for numbers[slot], for each of `slots`. Where the
  // method is Miller-Rabin, it takes `rounds` bases from `stage`, unless fewer
  // fixed ones leave no doubt.
  [[nodiscard]] bool Run(const Rows& numbers, std::span<const Slot> slots,
                         uint32_t rounds, const Streams& streams, Stage stage,
                         std::span<uint8_t> is_prime);

  // Says what is left to do for q[slot], given the `witness` from its search
  // for a root of order orders[slot].
  RootRuling WeighRoot(Witness witness, const Rows& orders, const Rows& q,
                       Slot slot) const {
    // At word size nearly every q ends here.
    if (witness == Witness::kProof && policy_.mode != Primality::kAks) {
      return {RootRuling::kPrime, Evidence::kPocklington};
    }
    return WeighLesserRoot(witness, orders, q, slot);
  }

  void set_policy(PrimePolicy policy) { policy_ = std::move(policy); }

  // Why a proof made the last Run return false, if one did. Forgets it.
  absl::Status TakeFailure() {
    return std::exchange(failure_, absl::OkStatus());
  }

  // How many Miller-Rabin rounds with random bases it has run in all.
  uint64_t random_rounds() const { return random_rounds_; }

 private:
  RootRuling WeighLesserRoot(Witness witness, const Rows& orders, const Rows& q,
                             Slot slot) const;
  void AddFixedBases(std::span<const uint32_t> bases, Slot slot);

  const Arithmetic& arithmetic_;
  PrimePolicy policy_;
  Sampler sampler_;
  Sample bases_;  // One for each strong test.
  std::vector<Slot> owners_;
  std::vector<Slot> long_slots_;
  Rows moduli_;
  uint64_t random_rounds_ = 0;
  PassFlags verdicts_;
  absl::Status failure_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_PRIMALITY_POLICY_H_
