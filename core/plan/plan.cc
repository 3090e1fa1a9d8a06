#include "primeap/plan.h"

#include <optional>

#include "core/numbers/bits.h"
#include "core/plan/analysis.h"
#include "core/plan/checks.h"
#include "core/plan/objection.h"
#include "core/plan/ranges.h"
#include "core/proof/worst_case.h"

namespace primeap {
namespace {

// Everything but the primality of a fixed p. Unless it refuses, it sets
// `*ranges` and `*analysis`.
MaybeObjection Analyse(const Parameters& parameters, const PlanLimits& limits,
                       Ranges* ranges, std::optional<Analysis>* analysis) {
  const Limit q_limit = limits.q.bits > kMaxQBits ? Limit{kMaxQBits} : limits.q;
  if (auto objection = CheckFields(parameters, q_limit)) return objection;
  if (auto objection = ChooseRanges(parameters, q_limit, ranges))
    return objection;
  if (auto objection = CheckRanges(parameters, *ranges, limits))
    return objection;
  return CheckTargets(parameters, *ranges,
                      analysis->emplace(parameters, *ranges));
}

absl::Status Refuse(const Objection& objection, const Parameters& parameters,
                    const PlanLimits& limits) {
  return ToStatus(
      Explain(objection, parameters, [&](const Parameters& changed) {
        Ranges ranges;
        std::optional<Analysis> analysis;
        MaybeObjection next = Analyse(changed, limits, &ranges, &analysis);
        // A large p is not worth the wait.
        if (!next && changed.p && BitsOf(*changed.p) <= 1024 &&
            !PassesBailliePsw(*changed.p)) {
          next = RefuseCompositeP(*changed.p);
        }
        return next;
      }));
}

Bounds BoundsOf(const Parameters& parameters, const Analysis& analysis,
                const Bound& composite) {
  const Analysis::Failure failure = analysis.failure();
  Bounds bounds;
  bounds.failure = RoundUp(failure.all_attempts, failure.basis);
  bounds.p_bias = RoundUp(failure.one_attempt, failure.basis);
  bounds.composite = composite;
  bounds.same_q = RoundUp(analysis.same_q());
  if (parameters.k_bits > 0) bounds.q_divides = RoundUp(analysis.q_divides());
  if (parameters.d_bits > 0) bounds.p_divides = RoundUp(analysis.p_divides());
  return bounds;
}

}  // namespace

absl::StatusOr<Plan> Plan::Create(const Parameters& parameters,
                                  const PlanLimits& limits,
                                  const Checkpoint& checkpoint) {
  FreeMpfrCacheAtThreadExit();
  Plan plan;
  std::optional<Analysis> analysis;
  if (auto objection = Analyse(parameters, limits, &plan.ranges_, &analysis)) {
    return Refuse(*objection, parameters, limits);
  }
  const Analysis::Composite composite = analysis->composite();
  plan.parameters_ = parameters;
  plan.budget_ = analysis->budget();
  plan.rounds_ = composite.rounds;
  plan.bounds_ = BoundsOf(parameters, *analysis, composite.bound);

  if (parameters.p) {
    const absl::StatusOr<std::optional<Evidence>> evidence = EstablishPrime(
        *parameters.p, parameters.primality, plan.rounds_.p, checkpoint);
    if (!evidence.ok()) return evidence.status();
    if (!evidence->has_value()) {
      return Refuse(RefuseCompositeP(*parameters.p), parameters, limits);
    }
    plan.fixed_p_evidence_ = *evidence;
    return plan;
  }

  const Ranges& ranges = plan.ranges_;
  const Integer lambda = ranges.p_min - 1;
  if (ranges.q_min == 0 && ranges.t == 1 &&
      ranges.q_max == pow(lambda, kPaperExponent)) {
    plan.theorem1_applies_ = lambda >= Theorem1Lambda(parameters.epsilon);
    plan.theorem2_applies_ = parameters.mu && parameters.max_attempts == 1 &&
                             lambda >= Theorem2Lambda(*parameters.mu);
  }
  return plan;
}

}  // namespace primeap
