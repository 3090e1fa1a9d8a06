#include "primeap/root.h"

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/numbers/modular.h"
#include "core/numbers/refusals.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/primality/worst_case.h"
#include "core/proof/certificate.h"
#include "core/roots/canonical_roots.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

absl::Status CompositeQ(const Integer& q) {
  return ToStatus({"q", q < 2 ? "must be a prime, and the least is 2"
                              : "is composite, and must be a prime"});
}

// The refusals that take no more than a quick test of q.
absl::Status CheckRootRequest(const RootParameters& in, const Limit& limit,
                              const Checkpoint& checkpoint) {
  if (!in.q) return ToStatus({"q", "is required"});
  if (!in.order) return ToStatus({"order", "is required"});
  const Integer& q = *in.q;
  if (*in.order < 1) return ToStatus({"order", "must be at least 1"});
  if (BitsOf(q) > limit.bits) {
    return ToStatus(
        {"q", absl::StrCat("has ", BitsOf(q), " bits, over the limit of ",
                           DescribeLimit(limit))});
  }
  PRIMEAP_ASSIGN_OR_RETURN(const bool passes, PassesBailliePsw(q, checkpoint));
  if (!passes) return CompositeQ(q);
  const Integer divisor = gcd(*in.order, q - 1);
  if (divisor == *in.order) return absl::OkStatus();
  const std::optional<std::string> text = ShortText(divisor);
  Refusal refusal = {
      "order",
      absl::StrCat("does not divide q - 1, so no root has it; its largest "
                   "divisor that does is ",
                   text.value_or("its gcd with q - 1"))};
  if (text) refusal.changes.emplace_back("order", *text);
  return ToStatus(refusal);
}

}  // namespace

FieldTable<RootParameters> RootFields() {
  using P = RootParameters;
  // clang-format off
  static constexpr std::array kFields = {
      MakeField<&P::q>({.name = "q", .value = "PRIME", .help = "The modulus",
          .example = "3329", .rule = "a prime below 2^16384"}),
      MakeField<&P::order>({.name = "order", .value = "M",
          .help = "The order of the root, which divides q - 1", .example = "256",
          .rule = "a divisor of q - 1"}),
      MakeField<&P::root>({.name = "root", .value = "least|generator|first",
          .help = "Which root of that order (default least)", .example = "first", .least = 1}),
      MakeField<&P::primality>({.name = "primality", .value = "probable|proven|aks",
          .help = "How q is tested (default probable, a proof below 2^64)", .example = "proven"}),
      MakeField<&P::composite_probability>({.name = "composite_probability", .value = "CHANCE",
          .help = "The most chance that a composite q passes (default 2^-64)",
          .example = "2^-64", .rule = "a number in (0, 1)"}),
  };
  // clang-format on
  return kFields;
}

absl::StatusOr<FoundRoot> FindRoot(const RootParameters& parameters,
                                   const PlanLimits& limits,
                                   const Checkpoint& host_checkpoint) {
  return AsGuest(
      host_checkpoint,
      [&](const Checkpoint& checkpoint) -> absl::StatusOr<FoundRoot> {
        if (const auto refusal =
                CheckCompositeProbability(parameters.composite_probability)) {
          return ToStatus(*refusal);
        }
        const PrimePolicy policy =
            PolicyOf(parameters.primality,
                     RoundsToMeet(parameters.composite_probability));
        PRIMEAP_RETURN_IF_ERROR(CheckRootRequest(
            parameters, limits.q.bits > kMaxQBits ? Limit{kMaxQBits} : limits.q,
            checkpoint));
        const Integer& q = *parameters.q;
        if (const auto refusal = CheckPrimalityLimit(policy.mode, BitsOf(q),
                                                     BitsOf(q), limits)) {
          return ToStatus(*refusal);
        }
        PRIMEAP_ASSIGN_OR_RETURN(
            const CanonicalRoots roots,
            CanonicalRoots::Create(parameters.root, *parameters.order, policy,
                                   checkpoint));
        if (const auto refusal = roots.CheckRange(q)) return ToStatus(*refusal);
        PRIMEAP_ASSIGN_OR_RETURN(const std::optional<Evidence> evidence,
                                 EstablishPrime(q, policy, checkpoint));
        if (!evidence) return CompositeQ(q);

        const int width = WordsFor(BitsOf(q));
        std::vector<uint64_t> omega(width);
        uint64_t generator = 0;
        PRIMEAP_RETURN_IF_ERROR(
            roots.Find({mpz_limbs_read(Mpz(q)), omega.size()}, omega,
                       &generator, checkpoint));
        return FoundRoot{.triple = {*parameters.order, q, IntegerOf(omega)},
                         .generator = parameters.root == Root::kGenerator
                                          ? std::optional<Integer>(generator)
                                          : std::nullopt,
                         .q_evidence = *evidence,
                         .composite = CompositeBound(policy, BitsOf(q))};
      });
}

}  // namespace primeap
