#include "primeap/root.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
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
  const Integer& q = *in.q;
  if (in.order && *in.order < 1)
    return ToStatus({"order", "must be at least 1"});
  if (BitsOf(q) > limit.bits) {
    return ToStatus(
        {"q", absl::StrCat("has ", BitsOf(q), " bits, over the limit of ",
                           DescribeLimit(limit))});
  }
  PRIMEAP_ASSIGN_OR_RETURN(const bool passes, PassesBailliePsw(q, checkpoint));
  if (!passes) return CompositeQ(q);
  PRIMEAP_RETURN_IF_ERROR(CheckKnownFactorCount(in.factors.size()));
  std::vector<Integer> unused = in.factors;
  DropFactorsOf(q, unused);
  PRIMEAP_RETURN_IF_ERROR(RefuseUnusedFactors(unused));
  if (!in.order) return absl::OkStatus();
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

// The primes that the root needs: those of the order, or for a power of a
// generator all those of q - 1.
absl::StatusOr<std::vector<Integer>> PrimesForRoot(
    const RootParameters& in, const Integer& order, const PrimePolicy& policy,
    const Checkpoint& checkpoint) {
  const Integer& q = *in.q;
  absl::StatusOr<std::vector<Integer>> primes =
      FactorOrder(order, q, in.factors, checkpoint);
  if (absl::IsInvalidArgument(primes.status()) && order == q - 1) {
    return ToStatus({"", kHardGroupReason});
  }
  PRIMEAP_RETURN_IF_ERROR(primes.status());
  if (in.root == Root::kGenerator) {
    PRIMEAP_ASSIGN_OR_RETURN(const auto others,
                             PrimeFactors((q - 1) / order, checkpoint,
                                          Effort::kThorough, in.factors));
    if (!others) {
      return ToStatus(
          {"root",
           absl::StrCat("generator needs the factors of q - 1, but ",
                        kHardGroupReason),
           {{"root", "first"}}});
    }
    primes->insert(primes->end(), others->begin(), others->end());
    std::sort(primes->begin(), primes->end());
    primes->erase(std::unique(primes->begin(), primes->end()), primes->end());
  }
  for (const Integer& prime : *primes) {
    if (BitsOf(prime) <= 64) continue;
    PRIMEAP_ASSIGN_OR_RETURN(const auto evidence,
                             EstablishPrime(prime, policy, checkpoint));
    if (!evidence)
      return absl::InternalError(
          "a factor passed Baillie-PSW, but is composite");
  }
  return primes;
}

absl::StatusOr<FoundRoot> FindRootAsGuest(const RootParameters& in,
                                          const PlanLimits& limits,
                                          const Checkpoint& checkpoint) {
  if (const auto refusal =
          CheckCompositeProbability(in.composite_probability)) {
    return ToStatus(*refusal);
  }
  const PrimePolicy policy =
      PolicyOf(in.primality, RoundsToMeet(in.composite_probability));
  PRIMEAP_RETURN_IF_ERROR(CheckRootRequest(
      in, limits.q.bits > kMaxQBits ? Limit{kMaxQBits} : limits.q, checkpoint));
  const Integer& q = *in.q;
  if (const auto refusal =
          CheckPrimalityLimit(policy.mode, BitsOf(q), BitsOf(q), limits)) {
    return ToStatus(*refusal);
  }
  if (in.root == Root::kRandom) {
    return CanonicalRoots::Create(in.root, 1, policy, checkpoint).status();
  }
  const Integer order = in.order.value_or(Integer(q - 1));
  PRIMEAP_ASSIGN_OR_RETURN(std::vector<Integer> primes,
                           PrimesForRoot(in, order, policy, checkpoint));
  // The first root of order q - 1 is the least primitive root.
  const bool by_generator = in.root == Root::kGenerator || order == q - 1;
  const CanonicalRoots roots(by_generator ? Root::kFirst : in.root,
                             by_generator ? Integer(q - 1) : order,
                             std::move(primes));
  if (const auto refusal = roots.CheckRange(q)) return ToStatus(*refusal);
  PRIMEAP_ASSIGN_OR_RETURN(const std::optional<Evidence> evidence,
                           EstablishPrime(q, policy, checkpoint));
  if (!evidence) return CompositeQ(q);

  std::vector<uint64_t> words(WordsFor(BitsOf(q)));
  uint64_t unused = 0;
  PRIMEAP_RETURN_IF_ERROR(roots.Find({mpz_limbs_read(Mpz(q)), words.size()},
                                     words, &unused, checkpoint));
  FoundRoot found = {.triple = {order, q, IntegerOf(words)},
                     .generator = std::nullopt,
                     .q_evidence = *evidence,
                     .composite = CompositeBound(policy, BitsOf(q))};
  if (in.root == Root::kGenerator) {
    found.generator = found.triple.omega;
    PRIMEAP_ASSIGN_OR_RETURN(
        found.triple.omega,
        PowerMod(*found.generator, (q - 1) / order, q, checkpoint));
  }
  return found;
}

}  // namespace

FieldTable<RootParameters> RootFields() {
  using P = RootParameters;
  // clang-format off
  static constexpr std::array kFields = {
      MakeField<&P::q>({.name = "q", .value = "PRIME", .help = "The modulus",
          .example = "3329", .rule = "a prime below 2^16384"}),
      MakeField<&P::order>({.name = "order", .value = "M",
          .help = "The order of the root, which divides q - 1 (default q - 1)", .example = "256",
          .rule = "a divisor of q - 1"}),
      MakeField<&P::root>({.name = "root", .value = "least|generator|first",
          .help = "Which root of that order (default least)", .example = "first", .least = 1}),
      MakeField<&P::primality>({.name = "primality", .value = "probable|proven|aks",
          .help = "How q is tested (default probable, a proof below 2^64)", .example = "proven"}),
      MakeField<&P::composite_probability>({.name = "composite_probability", .value = "CHANCE",
          .help = "The most chance that a composite q passes (default 2^-64)",
          .example = "2^-64", .rule = "a number in (0, 1)"}),
      MakeField<&P::factors>({.name = "factors", .value = "F",
          .help = "A divisor of q - 1, if that is too hard to factor; may be repeated",
          .example = "13", .rule = "a divisor of q - 1", .flag = "--factor"}),
  };
  // clang-format on
  return kFields;
}

absl::StatusOr<FoundRoot> FindRoot(const RootParameters& parameters,
                                   const PlanLimits& limits,
                                   const Checkpoint& checkpoint) {
  return AsGuest(checkpoint, [&](const Checkpoint& own) {
    return FindRootAsGuest(parameters, limits, own);
  });
}

}  // namespace primeap
