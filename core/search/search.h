// The paper's Monte Carlo algorithm, for a batch of indexes at a time. Step 1
// draws p, step 2 draws q, and step 3 draws zeta, whose power is omega. A slot
// is the place of an index within the batch.

#ifndef PRIMEAP_CORE_SEARCH_SEARCH_H_
#define PRIMEAP_CORE_SEARCH_SEARCH_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/primality/policy.h"
#include "core/primality/screen.h"
#include "core/proof/certificate.h"
#include "core/random/key_stream.h"
#include "core/random/sampler.h"
#include "core/search/root_of_unity.h"
#include "primeap/checkpoint.h"
#include "primeap/kernel.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

// All that a Search fixes when it is made.
struct SearchShape {
  SearchShape(const Plan& plan, Kernel kernel);
  bool operator==(const SearchShape&) const = default;

  int p_bits;
  int q_bits;
  int cofactor_bits;  // Of (q - 1) / p.
  Primality mode;
  Kernel kernel;
};

// Not thread-safe. Keeps its memory from one batch to the next.
class Search {
 public:
  explicit Search(const SearchShape& shape);
  Search(const Search&) = delete;

  const SearchShape& shape() const { return shape_; }

  // Sets what the next Runs search for. `plan`, which must have this shape, and
  // `checkpoint` must outlive them.
  absl::Status Begin(const Plan* plan, const StreamKey& key,
                     const Checkpoint* checkpoint);

  // Searches `count` indexes. Like each [[nodiscard]] bool here, it returns
  // false only if the checkpoint stopped it, or the prover gave up.
  [[nodiscard]] bool Run(uint64_t first_index, size_t count);
  // After a Run that returned false: which of those it was.
  absl::Status TakeFailure() {
    absl::Status status = p_.test.TakeFailure();
    status.Update(q_.test.TakeFailure());
    return status.ok() ? absl::CancelledError("work was stopped") : status;
  }

  // Of the last Run, by slot. The numbers of a FAIL are 0.
  const std::vector<Outcome>& outcomes() const { return outcomes_; }
  const Rows& p() const { return p_.values; }
  const Rows& q() const { return q_.values; }
  const Rows& omega() const { return omega_; }
  Rows& mutable_omega() { return omega_; }

  // If the plan wants certificates: the proofs of the last Run, and any of a
  // fixed order's primes that Certify has left there.
  KeptProofs& kept_proofs() { return kept_proofs_; }

  const Arithmetic& q_arithmetic() const { return q_.arithmetic; }

  // How many Miller-Rabin rounds with random bases it has run in all.
  uint64_t random_rounds() const {
    return p_.test.random_rounds() + q_.test.random_rounds();
  }

 private:
  using Slots = std::vector<Slot>;

  // What it takes to find a prime of one size.
  struct PrimeSearch {
    PrimeSearch(int bits, Kernel kernel, Primality mode,
                const Checkpoint* checkpoint);

    Arithmetic arithmetic;
    Sampler sampler;
    Screen screen;
    PrimalityTest test;
    Rows values;
  };

  // Step 1. Removes from `slots` those that FAIL.
  [[nodiscard]] bool FindP(Slots& slots);
  // Steps 2 and 3.
  [[nodiscard]] bool FindQAndOmega(Slots slots);
  // Moves each slot on to its next draw that passes the screen. One that has
  // none left FAILs, and is removed from `slots`.
  [[nodiscard]] bool NextCandidates(PrimeSearch& prime, Step step,
                                    Slots& slots);
  // Sets is_prime_, by whatever test of q its root leaves to be done.
  [[nodiscard]] bool DecideQ(const Slots& slots);
  // For safe primes, step 1 comes after step 2: sets p to (q - 1) / 2, and
  // is_prime_ by its test. Leaves in `slots` those that pass.
  [[nodiscard]] bool TestHalves(Slots& slots);

  SearchShape shape_;
  const Plan* plan_ = nullptr;
  Checkpoint checkpoint_;
  BlockCipher cipher_;
  Streams streams_ = {};
  PrimeSearch p_;
  PrimeSearch q_;
  RootOfUnity root_;

  KeptProofs kept_proofs_;
  Rows omega_;
  std::vector<Outcome> outcomes_;
  std::vector<uint32_t> draws_;
  std::vector<RootVerdict> roots_;
  PassFlags is_prime_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_SEARCH_SEARCH_H_
