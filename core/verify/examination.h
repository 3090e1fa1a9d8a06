// The tests that one claim goes through, in the order of Defect.

#ifndef PRIMEAP_CORE_VERIFY_EXAMINATION_H_
#define PRIMEAP_CORE_VERIFY_EXAMINATION_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/verify.h"

namespace primeap {

// Whether the triple's root, if it is one, proves q prime by its size alone.
bool RootAloneProves(const Triple& triple);

// The answers to those slow tests of a claim that have been run already. A test
// is never run twice, as that would give a composite a second chance.
struct Findings {
  std::optional<bool> p_is_prime;
  std::optional<bool> power_is_one;  // omega^p modulo q.
  std::optional<bool> q_is_prime;
};

// Runs, together in the lanes, the tests that the examinations of `claims` are
// going to need and that suit the lanes.
absl::StatusOr<std::vector<Findings>> FindInLanes(std::span<const Claim> claims,
                                                  const VerifyOptions& options,
                                                  const Checkpoint& checkpoint);

class Examination {
 public:
  // All references must outlive this.
  Examination(const Claim& claim, const VerifyOptions& options,
              const PlanLimits& limits, const Checkpoint& checkpoint,
              Findings findings = {});
  Examination(const Examination&) = delete;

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
  // `found` is n's member of Findings, if it has one.
  absl::StatusOr<bool> Establish(const Integer& n, bool is_certified,
                                 Evidence* evidence,
                                 std::optional<bool> found = std::nullopt);

  const Claim& claim_;
  const VerifyOptions& options_;
  const PlanLimits& limits_;
  const Checkpoint& checkpoint_;
  Findings findings_;
  bool is_certified_;
  std::vector<Integer> factors_;           // Of any order.
  std::span<const Integer> order_primes_;  // Those, or else p.
  Verdict verdict_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_VERIFY_EXAMINATION_H_
