// The tests that one claim goes through, in the order of Defect.

#ifndef PRIMEAP_CORE_PROOF_EXAMINATION_H_
#define PRIMEAP_CORE_PROOF_EXAMINATION_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/verify.h"

namespace primeap {

// Whether the triple's root, if it is one, proves q prime by its size alone.
bool RootAloneProves(const Triple& triple);

class Examination {
 public:
  // All arguments must outlive this.
  Examination(const Claim& claim, const VerifyOptions& options,
              const PlanLimits& limits, const Checkpoint& checkpoint);

  // The verdict, without a hint. Call it once.
  absl::StatusOr<Verdict> Run();

 private:
  using Finding = absl::StatusOr<std::optional<Defect>>;

  Finding FindDefect();
  Finding TestRoot();
  Finding TestQ();
  Finding TestExtras();
  absl::StatusOr<bool> GeneratorIsRight(const Integer& g);

  // Whether n is prime; if so, `*evidence` says why. `is_certified` if a
  // certificate is going to prove n, so that Baillie-PSW will do for now.
  absl::StatusOr<bool> Establish(const Integer& n, bool is_certified,
                                 Evidence* evidence);

  const Claim& claim_;
  const VerifyOptions& options_;
  const PlanLimits& limits_;
  const Checkpoint& checkpoint_;
  bool is_certified_;
  std::vector<Integer> order_primes_;
  Verdict verdict_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_EXAMINATION_H_
