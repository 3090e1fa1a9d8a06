// ModuliWalk::Create: from a request for a set to the request that is walked.

#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/moduli/set_bounds.h"
#include "core/numbers/bits.h"
#include "core/numbers/status_macros.h"
#include "core/plan/analysis.h"
#include "core/plan/field_checks.h"
#include "core/plan/objection.h"
#include "primeap/moduli.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// clang-format off
constexpr char kAboutTheSet[] = "The set";
constexpr std::array kModuliFields = {
    MakeField<&ModuliParameters::product_bits>({.name = "product_bits", .value = "B",
        .help = "Stop once the product of the q is at least 2^B", .example = "1000",
        .least = 1, .most = kMaxProductBits, .section = kAboutTheSet}),
    MakeField<&ModuliParameters::avoid>({.name = "avoid", .value = "N",
        .help = "Skip any q that divides N; may be repeated", .example = "30030",
        .rule = "a whole number from 1 to 2^1048576 - 1", .section = kAboutTheSet}),
    MakeField<&ModuliParameters::shared_p>({.name = "shared_p", .value = "",
        .help = "Draw one p, and use it for every q", .example = "true",
        .section = kAboutTheSet}),
};
// clang-format on

absl::Status CheckSet(const ModuliParameters& set, const Limit& product) {
  const Limit limit =
      product.bits > kMaxProductBits ? Limit{kMaxProductBits} : product;
  if (set.product_bits < 1 || set.product_bits > limit.bits) {
    return ToStatus(
        {"product_bits",
         "must be from 1 to " + DescribeLimit(limit),
         {{"product_bits",
           set.product_bits < 1 ? std::min(1000U, limit.bits) : limit.bits}}});
  }
  uint64_t bits = 0;
  for (const Integer& number : set.avoid) {
    if (number == 0)
      return ToStatus({"avoid", "must not be 0, which every q divides"});
    bits += BitsOf(number);
  }
  if (bits > kMaxAvoidedBits) {
    return ToStatus({"avoid", absl::StrCat("may hold ", kMaxAvoidedBits,
                                           " bits in all; bound the chance for "
                                           "a larger number with `k_bits`")});
  }
  return absl::OkStatus();
}

struct SetPlan {
  Plan plan;  // Of the request that is walked.
  SetBounds bounds;
};

// Plans a set, and the variants of it that a refusal's advice must try.
class SetPlanner {
 public:
  SetPlanner(const ModuliParameters& set, std::string_view seed,
             const PlanLimits& limits, Kernel kernel,
             const Checkpoint& checkpoint)
      : set_(set),
        seed_(seed),
        limits_(limits),
        kernel_(kernel),
        checkpoint_(checkpoint) {}

  absl::StatusOr<SetPlan> PlanOrRefuse(const Parameters& in) {
    std::optional<SetPlan> planned;
    const MaybeObjection objection = Try(in, &planned);
    if (!objection) return *std::move(planned);
    PRIMEAP_RETURN_IF_ERROR(error_);
    const Refusal refusal = Explain(
        *objection, in,
        [&](const Parameters& changed) { return Try(changed, &planned); });
    return absl::IsCancelled(error_) ? error_ : ToStatus(refusal);
  }

 private:
  // Sets `*planned`, unless it objects. An error that is no refusal goes to
  // error_, and gives an objection with no remedy.
  MaybeObjection Try(const Parameters& in, std::optional<SetPlan>* planned) {
    absl::StatusOr<SetPlan> made = Make(in);
    if (!made.ok()) {
      const std::optional<Refusal> refusal = GetRefusal(made.status());
      if (refusal && absl::IsInvalidArgument(made.status()))
        return ToObjection(*refusal);
      error_ = made.status();
      return Objection{};
    }
    const Plan& plan = planned->emplace(*std::move(made)).plan;
    MaybeObjection objection = CheckSupply(plan, set_.product_bits);
    if (objection && plan.parameters().p && !in.p) {
      objection->reason += ", for the p that `shared_p` drew";
    }
    return objection ? objection
                     : CheckSetTargets(in, plan.ranges(), (*planned)->bounds);
  }

  absl::StatusOr<SetPlan> Make(Parameters in) const {
    absl::StatusOr<Plan> one = Plan::Create(in, limits_, checkpoint_);
    // Where one index misses a target, the refusal should still give the set's
    // bound.
    if (absl::IsInvalidArgument(one.status()) && (in.mu || in.nu) &&
        !CheckFields(in, {kMaxQBits})) {
      in.mu = in.nu = std::nullopt;
      one = Plan::Create(in, limits_, checkpoint_);
    }
    PRIMEAP_ASSIGN_OR_RETURN(Plan plan, std::move(one));
    std::optional<Bound> shared_p_divides;
    if (set_.shared_p && !plan.fixed_p_evidence()) {
      const SetBounds first = BoundsOfSet(plan, {.product_bits = 1});
      shared_p_divides = first.p_divides;
      PRIMEAP_ASSIGN_OR_RETURN(in, FixFirstP(plan, first.max_indexes));
      PRIMEAP_ASSIGN_OR_RETURN(plan, Plan::Create(in, limits_, checkpoint_));
    }

    SetBounds bounds = BoundsOfSet(plan, set_);
    const double target = in.composite_probability;
    if (bounds.composite.at_most > target) {
      // A power of two above the cap leaves room for rounding.
      in.composite_probability =
          std::ldexp(target, -1 - std::ilogb(bounds.max_indexes));
      if (in.composite_probability < kLeastBound) {
        return ToStatus(
            {"composite_probability",
             "is too small to be shared among the indexes of the set",
             {{"composite_probability", "2^-960"}}});
      }
      PRIMEAP_ASSIGN_OR_RETURN(plan, Plan::Create(in, limits_, checkpoint_));
      bounds = BoundsOfSet(plan, set_);
    }
    if (shared_p_divides) bounds.p_divides = shared_p_divides;
    return SetPlan{std::move(plan), bounds};
  }

  // The request of `plan`, with the p of its first triple fixed. The targets
  // go: they no longer size anything, and are checked for the set.
  absl::StatusOr<Parameters> FixFirstP(const Plan& plan,
                                       uint64_t max_indexes) const {
    Parameters in = plan.parameters();
    // The same search, without its costly extras.
    Parameters bare = in;
    bare.root = Root::kRandom;
    bare.lift_power = 0;
    bare.certificate = false;
    PRIMEAP_ASSIGN_OR_RETURN(Plan search,
                             Plan::Create(bare, limits_, checkpoint_));
    PRIMEAP_ASSIGN_OR_RETURN(
        const Generator generator,
        Generator::Create(std::move(search), seed_, kernel_));
    for (uint64_t index = 0; index < max_indexes; ++index) {
      PRIMEAP_ASSIGN_OR_RETURN(const Results results,
                               generator.Generate(index, 1, checkpoint_));
      const std::optional<Triple> triple = results.triple(0);
      if (!triple) continue;
      in.p = triple->p;
      in.q_max = plan.ranges().q_max;
      if (plan.ranges().q_min != 0) in.q_min = plan.ranges().q_min;
      in.rule = std::nullopt;
      in.lambda_bound = std::nullopt;
      in.p_bits = in.q_bits = in.q_exponent = std::nullopt;
      in.mu = in.nu = std::nullopt;
      in.d_bits = 0;
      return in;
    }
    return ToStatus(
        {"", absl::StrCat("found no p to share in ", max_indexes, " indexes. ",
                          FailureAdvice(plan, Step::kQ))},
        absl::StatusCode::kOutOfRange);
  }

  const ModuliParameters& set_;
  const std::string_view seed_;
  const PlanLimits& limits_;
  const Kernel kernel_;
  const Checkpoint& checkpoint_;
  absl::Status error_;
};

}  // namespace

FieldTable<ModuliParameters> ModuliFields() { return kModuliFields; }

absl::StatusOr<ModuliWalk> ModuliWalk::Create(
    const Parameters& parameters, ModuliParameters set, std::string_view seed,
    const ModuliLimits& limits, Kernel kernel, const Checkpoint& checkpoint) {
  PRIMEAP_RETURN_IF_ERROR(CheckSet(set, limits.product));
  PRIMEAP_RETURN_IF_ERROR(CheckSeed(seed));
  PRIMEAP_RETURN_IF_ERROR(CheckKernel(kernel));
  PRIMEAP_ASSIGN_OR_RETURN(
      SetPlan planned, SetPlanner(set, seed, limits.plan, kernel, checkpoint)
                           .PlanOrRefuse(parameters));
  const uint64_t max_size = MostModuli(planned.plan, set.product_bits);
  PRIMEAP_ASSIGN_OR_RETURN(
      Generator generator,
      Generator::Create(std::move(planned.plan), seed, kernel));
  return ModuliWalk(std::move(generator), std::move(set), planned.bounds,
                    max_size);
}

}  // namespace primeap
