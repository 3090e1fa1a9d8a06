#include "core/roots/prime_policy.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "core/list/tuning.h"
#include "core/numbers/bits.h"
#include "core/numbers/status_macros.h"
#include "core/plan/objection.h"
#include "core/proof/exact.h"
#include "core/proof/worst_case.h"
#include "primeap/refusal.h"

namespace primeap {

absl::StatusOr<PrimePolicy> PrimePolicy::Create(Primality primality,
                                                double composite_probability,
                                                bool certificate,
                                                const PlanLimits& limits) {
  if (!(composite_probability >= 0x1p-1022 && composite_probability < 1)) {
    return ToStatus(
        {"composite_probability",
         "must lie in [2^-1022, 1); for 0, set `primality` to proven",
         {{"composite_probability", "2^-64"}}});
  }
  if (certificate) return absl::UnimplementedError("certificate");
  PrimePolicy policy;
  policy.primality_ = primality;
  policy.rounds_ = (1 - std::ilogb(composite_probability)) / 2;
  policy.certificate_ = certificate;
  policy.limits_ = limits;
  return policy;
}

absl::Status PrimePolicy::CheckSize(int64_t bits) const {
  if (primality_ == Primality::kAks && bits > kMaxAksBits) {
    return ToStatus({"primality",
                     absl::StrCat("aks is too slow for q of over ", kMaxAksBits,
                                  " bits, and here q has up to ", bits),
                     {{"primality", "proven"}}});
  }
  if (primality_ == Primality::kProven && bits > 64 &&
      bits > limits_.aprcl.bits) {
    return ToStatus(
        {"primality",
         absl::StrCat("proven has a limit of ", DescribeLimit(limits_.aprcl),
                      ", and here q has up to ", bits),
         {{"primality", "probable"}}});
  }
  return absl::OkStatus();
}

Bound PrimePolicy::Composite(bool is_long) const {
  const bool is_proof = !is_long || primality_ != Primality::kProbable;
  return {is_proof ? 0 : std::ldexp(1, -2 * static_cast<int>(rounds_)),
          Basis::kProven};
}

absl::StatusOr<std::optional<PrimePolicy::Proof>> PrimePolicy::Finish(
    const Integer& q, const Integer& /*order*/, Evidence so_far,
    const Checkpoint& checkpoint) const {
  PRIMEAP_RETURN_IF_ERROR(CheckSize(BitsOf(q)));
  if (so_far != Evidence::kMillerRabin && primality_ != Primality::kAks) {
    return Proof{so_far, ""};
  }
  PRIMEAP_ASSIGN_OR_RETURN(const std::optional<Evidence> evidence,
                           EstablishPrime(q, primality_, rounds_, checkpoint));
  if (!evidence) return std::nullopt;
  return Proof{*evidence, ""};
}

double PrimePolicy::Cost(int64_t bits) const {
  if (primality_ == Primality::kAks || (bits > 64 && NeedsMore())) {
    return kPieceCost;
  }
  if (certificate_) return 1000;
  return LanePowerCost(bits) * (bits > 64 ? rounds_ : 2);
}

}  // namespace primeap
