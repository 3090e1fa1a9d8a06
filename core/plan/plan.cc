#include "primeap/plan.h"

#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "core/list/count.h"
#include "core/numbers/bits.h"
#include "core/numbers/factor.h"
#include "core/plan/analysis.h"
#include "core/plan/checks.h"
#include "core/plan/failure.h"
#include "core/plan/field_checks.h"
#include "core/plan/objection.h"
#include "core/plan/ranges.h"
#include "core/plan/stride.h"
#include "core/proof/worst_case.h"

namespace primeap {
namespace {

// A longer p is not worth testing just to check a piece of advice.
constexpr int64_t kMostBitsOfAdvisedP = 1024;

// All of a plan but the primality of a fixed p, or of an order's factors.
struct Draft {
  Ranges ranges;
  FixedOrder fixed;
  std::optional<Analysis> analysis;
};

// Drafts a request, and the variants of it that its advice must try.
class Planner {
 public:
  Planner(const PlanLimits& limits, const Checkpoint& checkpoint)
      : limits_(limits), checkpoint_(checkpoint) {}

  // Fills `*draft`, unless it objects.
  MaybeObjection Analyse(const Parameters& in, Draft* draft) {
    const Limit q_limit =
        limits_.q.bits > kMaxQBits ? Limit{kMaxQBits} : limits_.q;
    MaybeObjection objection = CheckFields(in, q_limit);
    if (!objection) objection = ChooseRanges(in, q_limit, &draft->ranges);
    if (!objection) objection = CheckRoomForQ(in, draft->ranges);
    if (!objection) objection = FactorOrder(in, draft);
    if (!objection) objection = CountPrimes(in, draft);
    if (objection) return objection;
    draft->analysis.emplace(in, draft->ranges, draft->fixed);
    objection = CheckSizes(*draft->analysis, limits_);
    return objection ? objection : CheckTargets(*draft->analysis);
  }

  // With `meet_epsilon`, the advice also brings the failure figure down to it.
  absl::StatusOr<Refusal> Advise(const Objection& objection,
                                 const Parameters& in, bool meet_epsilon) {
    Refusal refusal = Explain(objection, in, [&](const Parameters& changed) {
      Draft draft;
      MaybeObjection next = Analyse(changed, &draft);
      if (!next && changed.p && BitsOf(*changed.p) <= kMostBitsOfAdvisedP &&
          !PassesBailliePsw(*changed.p)) {
        next = RefuseCompositeP(*changed.p);
      }
      // An order's range that is too long to count may yet be empty.
      const bool may_be_empty = changed.order && !draft.fixed.q_count;
      if (next || !(meet_epsilon || may_be_empty)) return next;
      const Failure failure = ReportedFailure(*draft.analysis);
      return CheckFailure(changed, draft.ranges,
                          RoundUp(failure.all_attempts, failure.basis));
    });
    if (!stopped_.ok()) return stopped_;
    return refusal;
  }

  absl::Status Refuse(const Objection& objection, const Parameters& in) {
    const absl::StatusOr<Refusal> refusal = Advise(objection, in, false);
    return refusal.ok() ? ToStatus(*refusal) : refusal.status();
  }

 private:
  // An objection with no remedy ends the search for advice too.
  Objection Stop(const absl::Status& status) {
    stopped_.Update(status);
    return {};
  }

  MaybeObjection FactorOrder(const Parameters& in, Draft* draft) {
    if (in.p) draft->fixed.primes = {*in.p};
    if (!in.order) return std::nullopt;
    if (!factors_.contains(*in.order)) {
      auto primes = PrimeFactors(*in.order, checkpoint_);
      if (!primes.ok()) return Stop(primes.status());
      factors_[*in.order] = *std::move(primes);
    }
    if (!factors_[*in.order]) return RefuseHardOrder(*in.order);
    draft->fixed.primes = *factors_[*in.order];
    return std::nullopt;
  }

  // Without `order` and `q_min`, a range with no prime gives FAILs, as in
  // stream format 1, and no refusal.
  MaybeObjection CountPrimes(const Parameters& in, Draft* draft) {
    const bool is_fixed = FixedOrderOf(in).has_value();
    if (!is_fixed && !in.q_min) return std::nullopt;
    const Ranges& ranges = draft->ranges;
    // With fewer than 4^8 candidates, these rounds leave the count wrong with a
    // chance below composite_probability.
    const int rounds = 9 - std::ilogb(in.composite_probability) / 2;
    const auto count =
        CountFewPrimes(is_fixed ? LeastStride(ranges) : StrideFactor(ranges),
                       LeastCandidate(ranges), ranges.q_max,
                       is_fixed ? rounds : 0, checkpoint_);
    if (!count.ok()) return Stop(count.status());
    if (is_fixed) draft->fixed.q_count = *count;
    if (*count == 0 && (in.order || in.q_min))
      return RefuseEmptyRange(in, ranges);
    return std::nullopt;
  }

  const PlanLimits& limits_;
  const Checkpoint& checkpoint_;
  absl::Status stopped_;
  std::map<Integer, std::optional<std::vector<Integer>>> factors_;
};

Bounds BoundsOf(const Analysis& analysis, const Bound& composite) {
  const Failure failure = ReportedFailure(analysis);
  Bounds bounds;
  bounds.failure = RoundUp(failure.all_attempts, failure.basis);
  bounds.p_bias = analysis.is_fixed()
                      ? Bound{0, Basis::kProven}
                      : RoundUp(failure.one_attempt, failure.basis);
  bounds.composite = composite;
  bounds.same_q = RoundUp(analysis.same_q());
  if (analysis.parameters().k_bits > 0) {
    bounds.q_divides = RoundUp(analysis.q_divides());
    bounds.q_divides_given_p = RoundUp(analysis.q_divides_given_p());
  }
  if (analysis.parameters().d_bits > 0) {
    bounds.p_divides = RoundUp(analysis.p_divides());
  }
  return bounds;
}

// Whether the ranges are the paper's: a random p, and q up to lambda^6.
bool HasPapersRanges(const Analysis& analysis) {
  const Ranges& ranges = analysis.ranges();
  return !analysis.is_fixed() && ranges.q_min <= 2 && ranges.t == 1 &&
         ranges.q_max == pow(Integer(ranges.p_min - 1), kPaperExponent);
}

}  // namespace

absl::StatusOr<Plan> Plan::Create(const Parameters& parameters,
                                  const PlanLimits& limits,
                                  const Checkpoint& checkpoint) {
  FreeMpfrCacheAtThreadExit();
  Planner planner(limits, checkpoint);
  Draft draft;
  if (const MaybeObjection objection = planner.Analyse(parameters, &draft)) {
    return planner.Refuse(*objection, parameters);
  }
  const Analysis::Composite composite = draft.analysis->composite();
  Plan plan;
  plan.parameters_ = parameters;
  plan.budget_ = draft.analysis->budget();
  plan.rounds_ = composite.rounds;
  plan.bounds_ = BoundsOf(*draft.analysis, composite.bound);
  if (HasPapersRanges(*draft.analysis)) {
    const Integer lambda = draft.ranges.p_min - 1;
    plan.theorem1_applies_ = lambda >= Theorem1Lambda(parameters.epsilon);
    plan.theorem2_applies_ = parameters.mu && parameters.max_attempts == 1 &&
                             lambda >= Theorem2Lambda(*parameters.mu);
  }
  plan.ranges_ = std::move(draft.ranges);
  plan.fixed_order_ = std::move(draft.fixed);

  if (parameters.order) plan.fixed_p_evidence_ = Evidence::kDeterministic;
  for (const Integer& prime : plan.fixed_order_.primes) {
    const absl::StatusOr<std::optional<Evidence>> evidence =
        EstablishPrime(prime, parameters.primality, plan.rounds_.p, checkpoint);
    if (!evidence.ok()) return evidence.status();
    if (!evidence->has_value()) {
      return planner.Refuse(parameters.p ? RefuseCompositeP(prime)
                                         : RefuseHardOrder(*parameters.order),
                            parameters);
    }
    plan.fixed_p_evidence_ = *evidence;
  }

  if (const MaybeObjection objection =
          CheckFailure(parameters, plan.ranges_, plan.bounds_.failure)) {
    absl::StatusOr<Refusal> warning =
        planner.Advise(*objection, parameters, true);
    if (!warning.ok()) return warning.status();
    plan.warning_ = *std::move(warning);
  }
  return plan;
}

}  // namespace primeap
