// A set of moduli: from its request to the one that is walked, and then which
// results are kept.

#include "primeap/moduli.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/moduli/set_bounds.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/plan/analysis.h"
#include "core/plan/checks.h"
#include "core/plan/violation.h"
#include "primeap/distinct.h"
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
        .rule = "an integer other than 0, of at most 1048576 bits", .section = kAboutTheSet,
        .is_signed = true}),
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
    const MaybeViolation violation = Try(in, &planned);
    if (!violation) return *std::move(planned);
    PRIMEAP_RETURN_IF_ERROR(error_);
    const Refusal refusal = Explain(
        *violation, in,
        [&](const Parameters& changed) { return Try(changed, &planned); });
    return absl::IsCancelled(error_) ? error_ : ToStatus(refusal);
  }

 private:
  // Sets `*planned`, unless it objects. An error that is no refusal goes to
  // error_, and gives a violation with no remedy.
  MaybeViolation Try(const Parameters& in, std::optional<SetPlan>* planned) {
    absl::StatusOr<SetPlan> made = Make(in);
    if (!made.ok()) {
      const std::optional<Refusal> refusal = GetRefusal(made.status());
      if (refusal && absl::IsInvalidArgument(made.status()))
        return ToViolation(*refusal);
      error_ = made.status();
      return Violation{};
    }
    const Plan& plan = planned->emplace(*std::move(made)).plan;
    MaybeViolation violation = CheckSupply(plan, set_.product_bits);
    if (violation && plan.parameters().p && !in.p) {
      violation->reason += ", for the p that `shared_p` drew";
    }
    return violation ? violation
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

// The product in doubles errs by far less than this share. Nearer than that to
// the goal, the exact product decides.
constexpr double kUncertainShare = 1e-3;

// By halves, which keeps it from taking quadratic time.
Integer ProductOfQ(const Results& results, size_t first, size_t end) {
  if (end - first == 1) return IntegerOf(results.q(first));
  const size_t middle = first + (end - first) / 2;
  return ProductOfQ(results, first, middle) * ProductOfQ(results, middle, end);
}

}  // namespace

FieldTable<ModuliParameters> ModuliFields() { return kModuliFields; }

absl::StatusOr<ModuliWalk> ModuliWalk::Create(
    const Parameters& parameters, ModuliParameters set, std::string_view seed,
    const ModuliLimits& limits, Kernel kernel,
    const Checkpoint& host_checkpoint) {
  return AsGuest(
      host_checkpoint,
      [&](const Checkpoint& checkpoint) -> absl::StatusOr<ModuliWalk> {
        PRIMEAP_RETURN_IF_ERROR(CheckSet(set, limits.product));
        if (set.shared_p && parameters.safe) {
          return ToStatus(
              {"shared_p",
               "does not go with `safe`, where each q has its own p",
               {{"shared_p", ""}}});
        }
        PRIMEAP_RETURN_IF_ERROR(CheckSeed(seed));
        PRIMEAP_RETURN_IF_ERROR(CheckKernel(kernel));
        PRIMEAP_ASSIGN_OR_RETURN(
            SetPlan planned,
            SetPlanner(set, seed, limits.plan, kernel, checkpoint)
                .PlanOrRefuse(parameters));
        const uint64_t max_size = MostModuli(planned.plan, set.product_bits);
        PRIMEAP_ASSIGN_OR_RETURN(
            Generator generator,
            Generator::Create(std::move(planned.plan), seed, kernel));
        return ModuliWalk(std::move(generator), std::move(set), planned.bounds,
                          max_size);
      });
}

ModuliWalk::ModuliWalk(Generator generator, ModuliParameters set,
                       const SetBounds& bounds, uint64_t max_size)
    : generator_(std::move(generator)),
      set_(std::move(set)),
      bounds_(bounds),
      max_size_(max_size) {}

uint64_t ModuliWalk::indexes_wanted() const {
  const int64_t missing_bits =
      static_cast<int64_t>(set_.product_bits) + 1 - exponent_;
  const int64_t q_bits = OddBitsUpTo(generator_.plan().ranges().q_max);
  return std::max<int64_t>((missing_bits + q_bits - 1) / q_bits, 1);
}

absl::Status ModuliWalk::Run(const Checkpoint& checkpoint) {
  while (!finished()) {
    const uint64_t count =
        std::min<uint64_t>(indexes_wanted(), generator_.batch_size());
    PRIMEAP_ASSIGN_OR_RETURN(
        const Results results,
        generator_.Generate(next_index_, count, checkpoint));
    PRIMEAP_RETURN_IF_ERROR(Take(results, checkpoint));
  }
  return status();
}

absl::Status ModuliWalk::Take(const Results& results,
                              const Checkpoint& host_checkpoint) {
  return AsGuest(
      host_checkpoint, [&](const Checkpoint& checkpoint) -> absl::Status {
        for (size_t i = 0; i < results.size() && !finished(); ++i) {
          PRIMEAP_RETURN_IF_STOPPED(checkpoint);
          ++next_index_;
          const Words words = results.q(i);
          if (results.outcome(i).failed_step ||
              !seen_
                   .emplace(reinterpret_cast<const char*>(words.data()),
                            words.size_bytes())
                   .second) {
            continue;
          }
          const Integer q = IntegerOf(words);
          if (std::none_of(set_.avoid.begin(), set_.avoid.end(),
                           [&](const Integer& number) {
                             return mpz_divisible_p(Mpz(number), Mpz(q)) != 0;
                           })) {
            moduli_.Append(results, i);
            Multiply(q);
          }
        }
        return absl::OkStatus();
      });
}

void ModuliWalk::Multiply(const Integer& q) {
  long q_exponent = 0;  // GMP's type.
  int shift = 0;
  mantissa_ =
      std::frexp(mantissa_ * mpz_get_d_2exp(&q_exponent, Mpz(q)), &shift);
  exponent_ += q_exponent + shift;
  const int64_t excess = exponent_ - static_cast<int64_t>(set_.product_bits);
  const double ratio = std::ldexp(
      mantissa_, static_cast<int>(std::clamp<int64_t>(excess, -2, 2)));
  is_complete_ =
      std::abs(ratio - 1) > kUncertainShare
          ? ratio > 1
          : msb(ProductOfQ(moduli_, 0, moduli_.size())) >= set_.product_bits;
}

bool ModuliWalk::finished() const {
  return is_complete_ || next_index_ == bounds_.max_indexes ||
         seen_.size() == generator_.plan().fixed_order().q_count;
}

absl::Status ModuliWalk::status() const {
  if (is_complete_) return absl::OkStatus();
  const Plan& plan = generator_.plan();
  return ToStatus(
      {"",
       absl::StrCat(
           seen_.size() == plan.fixed_order().q_count
               ? absl::StrCat("only ", seen_.size(),
                              " primes exist in this range")
               : absl::StrCat("gave up after ", next_index_, " indexes"),
           ", and the ", moduli_.size(), " usable q have a product below 2^",
           set_.product_bits, ". ", DistinctRuleFor(plan).advice,
           set_.avoid.empty() ? ""
                              : " If `avoid` holds moduli of this seed, take "
                                "another `seed`.")},
      absl::StatusCode::kOutOfRange);
}

}  // namespace primeap
