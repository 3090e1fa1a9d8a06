#include "core/proof/proof_limits.h"

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/plan/objection.h"
#include "core/proof/exact.h"

namespace primeap {

std::optional<Refusal> CheckCompositeProbability(double target) {
  if (target >= 0x1p-1022 && target < 1) return std::nullopt;
  return Refusal{"composite_probability",
                 "must lie in [2^-1022, 1); for 0, set `primality` to proven",
                 {{"composite_probability", "2^-64"}}};
}

std::optional<Refusal> CheckPrimalityLimit(Primality mode, int64_t bits,
                                           int64_t proved_bits,
                                           const PlanLimits& limits) {
  if (mode == Primality::kAks && bits > kMaxAksBits) {
    return Refusal{"primality",
                   absl::StrCat("aks is too slow for over ", kMaxAksBits,
                                " bits, and here a number has up to ", bits,
                                "; proven is as certain"),
                   {{"primality", "proven"}}};
  }
  if (mode == Primality::kProven && proved_bits > 64 &&
      proved_bits > limits.aprcl.bits) {
    return Refusal{"primality",
                   absl::StrCat("proven needs a proof at ", proved_bits,
                                " bits here, and its limit is ",
                                DescribeLimit(limits.aprcl)),
                   {{"primality", "probable"}}};
  }
  return std::nullopt;
}

std::optional<Refusal> CheckCertificateLimit(const CertifiedRange& range,
                                             const PlanLimits& limits) {
  const int64_t bits = OddBitsUpTo(range.q_max);
  if (bits <= limits.certificate.bits || CertificatesAreCheap(range)) {
    return std::nullopt;
  }
  return Refusal{"certificate",
                 absl::StrCat("q has up to ", bits,
                              " bits here, and the limit for a certificate is ",
                              DescribeLimit(limits.certificate)),
                 {{"certificate", ""}}};
}

}  // namespace primeap
