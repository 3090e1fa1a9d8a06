// Checks one claim: the tests that it goes through, and their order.

#ifndef PRIMEAP_CORE_VERIFY_CLAIM_CHECK_H_
#define PRIMEAP_CORE_VERIFY_CLAIM_CHECK_H_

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
struct LaneAnswers {
  std::optional<bool> half_is_prime;  // (q - 1) / 2, for a safe prime.
  std::optional<bool> p_is_prime;
  std::optional<bool> power_is_one;  // omega^p modulo q.
  std::optional<bool> q_is_prime;
};

// Runs, together in the lanes, the tests that CheckClaim is going to need for
// `claims` and that suit the lanes.
absl::StatusOr<std::vector<LaneAnswers>> TestInLanes(
    std::span<const Claim> claims, const VerifyOptions& options,
    const Checkpoint& checkpoint);

// The verdict, without a hint, on a claim whose sizes have been checked.
absl::StatusOr<Verdict> CheckClaim(const Claim& claim,
                                   const VerifyOptions& options,
                                   const PlanLimits& limits,
                                   const Checkpoint& checkpoint,
                                   LaneAnswers answers = {});

}  // namespace primeap

#endif  // PRIMEAP_CORE_VERIFY_CLAIM_CHECK_H_
