#include "primeap/plan.h"

#include <cmath>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/numbers/status_macros.h"
#include "core/plan/analysis.h"
#include "core/plan/checks.h"
#include "core/plan/ranges.h"
#include "core/plan/violation.h"
#include "core/primality/rounds.h"
#include "core/primality/worst_case.h"
#include "core/progression/prime_finder.h"
#include "core/progression/progression.h"
#include "core/proof/certificate.h"

namespace primeap {
namespace {

// A longer p is not worth testing just to check a piece of advice.
constexpr int64_t kMostBitsOfAdvisedP = 1024;

// A congruence with nothing said of p has the order 1.
Parameters WithImpliedOrder(Parameters in) {
  if ((in.q_residue || in.q_modulus) && DrawsP(in) && !in.rule &&
      !in.lambda_bound && !in.p_bits) {
    in.order = 1;
  }
  return in;
}

// What a request comes to, but for the primality of a fixed p, or of an order's
// factors.
struct Draft {
  Ranges ranges;
  FixedOrder fixed;
};

// Drafts a request, and the variants of it that its advice must try.
class Planner {
 public:
  // Both must outlive the planner.
  Planner(const PlanLimits& limits, const Checkpoint& checkpoint)
      : limits_(limits), checkpoint_(checkpoint) {}

  // Spares it the factoring of this order.
  void KnowPrimes(const Integer& order, const std::vector<Integer>& primes) {
    factors_[order] = primes;
  }

  // Fills `*draft`, unless the request breaks a rule. One that is only tried as
  // advice is not `is_final`, and is spared any proofs.
  MaybeViolation Analyse(const Parameters& in, bool is_final, Draft* draft);

  // With `meet_epsilon`, the advice also brings the failure figure down to it.
  absl::StatusOr<Refusal> Advise(const Violation& violation,
                                 const Parameters& in, bool meet_epsilon);

  absl::Status Refuse(const Violation& violation, const Parameters& in);

 private:
  // A violation with no remedy ends the search for advice too.
  Violation Stop(const absl::Status& status);
  MaybeViolation FactorOrder(const Parameters& in, Draft* draft);
  MaybeViolation CountPrimes(const Parameters& in, bool is_final, Draft* draft);

  const PlanLimits& limits_;
  const Checkpoint& checkpoint_;
  absl::Status stopped_;
  std::map<Integer, std::optional<std::vector<Integer>>> factors_;
};

MaybeViolation Planner::Analyse(const Parameters& in, bool is_final,
                                Draft* draft) {
  const Limit q_limit =
      limits_.q.bits > kMaxQBits ? Limit{kMaxQBits} : limits_.q;
  MaybeViolation violation = CheckFields(in, q_limit);
  if (!violation) violation = ChooseRanges(in, q_limit, &draft->ranges);
  if (!violation) violation = CheckRoomForQ(in, draft->ranges);
  if (!violation) violation = FactorOrder(in, draft);
  if (!violation) violation = CountPrimes(in, is_final, draft);
  if (!violation)
    violation = CheckSizes(in, draft->ranges, draft->fixed, limits_);
  if (violation || !(in.mu || in.nu)) return violation;
  return CheckTargets(Analysis(in, draft->ranges, draft->fixed));
}

absl::StatusOr<Refusal> Planner::Advise(const Violation& violation,
                                        const Parameters& in,
                                        bool meet_epsilon) {
  Refusal refusal = Explain(violation, in, [&](const Parameters& tried) {
    const Parameters changed = WithImpliedOrder(tried);
    Draft draft;
    MaybeViolation next = Analyse(changed, /*is_final=*/false, &draft);
    if (!next && changed.p && BitsOf(*changed.p) <= kMostBitsOfAdvisedP &&
        !PassesBailliePsw(*changed.p)) {
      next = RefuseCompositeP(*changed.p);
    }
    // An order's range that is too long to count may yet be empty.
    const bool may_be_empty =
        (changed.order || draft.ranges.q_class) && !draft.fixed.q_count;
    if (next || !(meet_epsilon || may_be_empty)) return next;
    const Failure failure =
        ReportedFailure(Analysis(changed, draft.ranges, draft.fixed));
    return CheckFailure(changed, draft.ranges,
                        RoundUp(failure.all_attempts, failure.basis));
  });
  if (!stopped_.ok()) return stopped_;
  return refusal;
}

absl::Status Planner::Refuse(const Violation& violation, const Parameters& in) {
  const absl::StatusOr<Refusal> refusal = Advise(violation, in, false);
  return refusal.ok() ? ToStatus(*refusal) : refusal.status();
}

Violation Planner::Stop(const absl::Status& status) {
  stopped_.Update(status);
  return {};
}

MaybeViolation Planner::FactorOrder(const Parameters& in, Draft* draft) {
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

// For a request that stream format 1 could already make, without `order`,
// `q_min` or a class, a range with no prime gives FAILs, and no refusal.
MaybeViolation Planner::CountPrimes(const Parameters& in, bool is_final,
                                    Draft* draft) {
  if (DrawsP(in) && !in.q_min) return std::nullopt;
  const Ranges& ranges = draft->ranges;
  // With fewer than 4^8 candidates, these rounds leave the count wrong with a
  // chance below composite_probability. For a random p only 0 matters, which is
  // certain without any.
  const int rounds =
      DrawsP(in) ? 0 : 9 - std::ilogb(in.composite_probability) / 2;
  // In proven mode no bound may rest on rounds. Past the limit on proofs, the
  // count is dropped instead.
  const int64_t bits = OddBitsUpTo(in.safe ? ranges.p_max : ranges.q_max);
  const bool needs_proofs = in.primality == Primality::kProven && bits > 64;
  const bool proves =
      needs_proofs && is_final && !DrawsP(in) && bits <= limits_.aprcl.bits;
  const auto count = CountFewPrimes(
      ProgressionOfQ(ranges, DrawsP(in)), LeastCandidate(ranges), ranges.q_max,
      in.safe,
      PolicyOf(proves ? Primality::kProven : Primality::kProbable, rounds),
      checkpoint_);
  if (!count.ok()) return Stop(count.status());
  if (!DrawsP(in) && (proves || !needs_proofs || !is_final || *count == 0)) {
    draft->fixed.q_count = *count;
  }
  if (*count == 0 && (in.order || in.q_min || ranges.q_class)) {
    return RefuseEmptyRange(in, ranges);
  }
  return std::nullopt;
}

// Up to this size of q, a report waits until it is read, when nothing can
// interrupt it. For a longer q its advice may take long, and a triple costs
// more than the bounds do.
constexpr int64_t kMostBitsOfLateReport = 256;

Bounds BoundsOf(const Analysis& analysis, const Bound& composite) {
  const Failure failure = ReportedFailure(analysis);
  Bounds bounds;
  bounds.failure = RoundUp(failure.all_attempts, failure.basis);
  bounds.p_bias =
      analysis.is_fixed()
          ? RoundUp(analysis.ranges().safe ? analysis.NoRootChance() : Real(0))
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
bool HasPapersRanges(const Parameters& in, const Ranges& ranges) {
  return DrawsP(in) && ranges.q_min <= 2 && ranges.t == 1 &&
         ranges.q_max == pow(Integer(ranges.p_min - 1), kPaperExponent);
}

}  // namespace

struct Plan::Report {
  Report(PlanLimits plan_limits, const Bound& composite)
      : limits(std::move(plan_limits)) {
    bounds.composite = composite;
  }

  // Only the first call does anything. If it returns an error, the warning
  // lacks its advice.
  absl::Status Complete(const Plan& plan, const Checkpoint& checkpoint) {
    absl::Status status;
    std::call_once(once, [&] {
      const OwnState own;
      const Parameters& in = plan.parameters();
      bounds = BoundsOf(Analysis(in, plan.ranges(), plan.fixed_order()),
                        bounds.composite);
      const MaybeViolation violation =
          CheckFailure(in, plan.ranges(), bounds.failure);
      if (!violation) return;
      Planner planner(limits, checkpoint);
      if (in.order) planner.KnowPrimes(*in.order, plan.fixed_order().primes);
      const absl::StatusOr<Refusal> advised =
          planner.Advise(*violation, in, true);
      status = advised.status();
      warning = advised.value_or(Refusal{violation->field, violation->reason});
    });
    return status;
  }

  PlanLimits limits;
  std::once_flag once;
  Bounds bounds;
  std::optional<Refusal> warning;
};

const Plan::Report& Plan::report() const {
  report_->Complete(*this, {}).IgnoreError();
  return *report_;
}

const Bounds& Plan::bounds() const { return report().bounds; }

const std::optional<Refusal>& Plan::warning() const { return report().warning; }

absl::StatusOr<Plan> Plan::Create(const Parameters& parameters,
                                  const PlanLimits& limits,
                                  const Checkpoint& checkpoint) {
  return AsGuest(checkpoint, [&](const Checkpoint& own) {
    return Make(parameters, limits, own);
  });
}

absl::StatusOr<Plan> Plan::Make(const Parameters& given,
                                const PlanLimits& limits,
                                const Checkpoint& checkpoint) {
  Plan plan;
  plan.parameters_ = WithImpliedOrder(given);
  const Parameters& parameters = plan.parameters_;
  Planner planner(limits, checkpoint);
  Draft draft;
  if (const MaybeViolation violation =
          planner.Analyse(parameters, /*is_final=*/true, &draft)) {
    return planner.Refuse(*violation, given);
  }
  plan.budget_ = BudgetOf(parameters.epsilon, draft.ranges, draft.fixed);
  Testing testing;
  if (NeedsRounds(parameters, draft.ranges)) {
    testing = ChooseRounds(
        parameters, draft.ranges, draft.fixed, plan.budget_,
        ToReal(FewestCandidates(draft.ranges)),
        DrawsP(parameters) ? Real(0) : PrimesOfSmallModulus(draft.ranges));
  }
  plan.rounds_ = testing.rounds;
  if (HasPapersRanges(parameters, draft.ranges)) {
    const Integer lambda = draft.ranges.p_min - 1;
    plan.theorem1_applies_ = lambda >= Theorem1Lambda(parameters.epsilon);
    plan.theorem2_applies_ = parameters.mu && parameters.max_attempts == 1 &&
                             lambda >= Theorem2Lambda(*parameters.mu);
  }
  plan.ranges_ = std::move(draft.ranges);
  plan.fixed_order_ = std::move(draft.fixed);

  if (parameters.order) plan.fixed_p_evidence_ = Evidence::kDeterministic;
  for (const Integer& prime : plan.fixed_order_.primes) {
    const absl::StatusOr<std::optional<Evidence>> evidence = EstablishPrime(
        prime, PolicyOf(parameters.primality, plan.rounds_.p), checkpoint);
    if (!evidence.ok()) return evidence.status();
    if (!evidence->has_value()) {
      return planner.Refuse(parameters.p ? RefuseCompositeP(prime)
                                         : RefuseHardOrder(*parameters.order),
                            parameters);
    }
    plan.fixed_p_evidence_ = *evidence;
  }

  plan.report_ = std::make_shared<Report>(limits, testing.composite);
  if (BitsOf(plan.ranges_.q_max) > kMostBitsOfLateReport) {
    PRIMEAP_RETURN_IF_ERROR(plan.report_->Complete(plan, checkpoint));
  }
  return plan;
}

}  // namespace primeap
