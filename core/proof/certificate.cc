#include "core/proof/certificate.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/numbers/modular.h"
#include "core/numbers/refusals.h"
#include "core/numbers/status_macros.h"
#include "core/primality/worst_case.h"
#include "core/progression/progression.h"
#include "core/proof/checker/checker.h"
#include "core/proof/ecpp/ecpp.h"
#include "core/proof/n_minus_one.h"
#include "primeap/refusal.h"
#include "primeap/types.h"

namespace primeap {
namespace {

absl::Status CheckOrderAndQ(const Integer& order, const Integer& q) {
  if (q < 2 || BitsOf(q) > kMaxQBits) {
    return ToStatus(
        {"q", absl::StrCat("must be a prime of at most ", kMaxQBits, " bits")});
  }
  if (order < 1 || (q - 1) % order != 0) {
    return ToStatus({"order", "must divide q - 1", {{"order", 1}}});
  }
  return absl::OkStatus();
}

// The blocks for a probable prime n, given some primes of n - 1.
absl::StatusOr<std::string> BlocksFor(const Integer& n,
                                      std::span<const Integer> known,
                                      Kernel kernel,
                                      const Checkpoint& checkpoint,
                                      CertificateChecker& checker,
                                      KeptProofs& kept) {
  if (BitsOf(n) <= 64)
    return absl::StrCat("\nType Small\nN ", DecimalText(n), "\n");
  PRIMEAP_ASSIGN_OR_RETURN(std::optional<std::string> cheap,
                           NMinusOneBlock(n, known, checkpoint));
  if (cheap) return *std::move(cheap);
  return kept.BlocksFor(n, kernel, checkpoint, checker);
}

// F is at least the stride, so theorem 5 reaches past 2 stride^3.
bool WithinTheorem5(const CertifiedRange& range) {
  return range.q_max <= Integer(1) << 64 ||
         range.q_max <= 2 * pow(range.least_stride, 3);
}

size_t MaxDigits(const Integer& n) { return mpz_sizeinbase(Mpz(n), 10); }

// Of a BLS5 block for n that names `primes` primes, whose product is at most
// `product`. Each has two lines, with a witness of one word.
size_t MaxBls5Bytes(const Integer& n, int64_t primes, const Integer& product) {
  return 20 + MaxDigits(n) + MaxDigits(product) + 40 * primes;
}

// Of the blocks for any number up to n. A BLS5 block stops at the cube root.
size_t MaxBlocksBytes(const Integer& n) {
  const int64_t bits = BitsOf(n);
  if (bits <= 64) return 0;
  return std::max(MaxEllipticBytes(bits), MaxBls5Bytes(n, bits / 3 + 2, n));
}

}  // namespace

absl::StatusOr<std::vector<Integer>> PrimesOfOrder(
    const Integer& order, const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(auto primes, PrimeFactors(order, checkpoint));
  if (primes) return *std::move(primes);
  return ToStatus({"order", kHardOrderReason});
}

absl::StatusOr<std::string> Certify(const Integer& order,
                                    std::span<const Integer> order_primes,
                                    const Integer& q, Kernel kernel,
                                    const Checkpoint& checkpoint,
                                    KeptProofs* kept) {
  PRIMEAP_RETURN_IF_ERROR(CheckOrderAndQ(order, q));
  PRIMEAP_ASSIGN_OR_RETURN(const bool passed, PassesBailliePsw(q, checkpoint));
  if (!passed) return ToStatus({"q", "is not prime"});

  KeptProofs own;
  if (kept == nullptr) kept = &own;
  CertificateChecker checker(&checkpoint);
  PRIMEAP_ASSIGN_OR_RETURN(
      std::string blocks,
      BlocksFor(q, order_primes, kernel, checkpoint, checker, *kept));
  kept->Forget(q);
  for (const Integer& p : order_primes) {
    if (BitsOf(p) <= 64) continue;
    PRIMEAP_ASSIGN_OR_RETURN(
        const std::string more,
        BlocksFor(p, {}, kernel, checkpoint, checker, *kept));
    blocks += more;
  }
  std::string text = absl::StrCat(
      "[MPU - Primality Certificate]\nVersion 1.0\n\nProof for:\nN ",
      DecimalText(q), "\n", blocks);
  absl::Status checked = checker.Check(text, q, order_primes);
  if (checked.ok()) return text;
  if (absl::IsCancelled(checked)) return checked;
  return absl::InternalError(
      absl::StrCat("a new certificate failed its check: ", checked.message()));
}

absl::StatusOr<std::string> Certify(const Integer& order, const Integer& q,
                                    Kernel kernel,
                                    const Checkpoint& checkpoint) {
  return AsGuest(
      checkpoint, [&](const Checkpoint& own) -> absl::StatusOr<std::string> {
        PRIMEAP_RETURN_IF_ERROR(CheckKernel(kernel));
        PRIMEAP_RETURN_IF_ERROR(CheckOrderAndQ(order, q));
        PRIMEAP_ASSIGN_OR_RETURN(const auto primes, PrimesOfOrder(order, own));
        return Certify(order, primes, q, kernel, own);
      });
}

absl::Status CheckCertificate(std::string_view text, const Integer& order,
                              const Integer& q, const Checkpoint& checkpoint) {
  return AsGuest(checkpoint, [&](const Checkpoint& own) -> absl::Status {
    PRIMEAP_RETURN_IF_ERROR(CheckOrderAndQ(order, q));
    PRIMEAP_ASSIGN_OR_RETURN(const auto primes, PrimesOfOrder(order, own));
    absl::Status checked = CertificateChecker(&own).Check(text, q, primes);
    if (!absl::IsInvalidArgument(checked)) return checked;
    return ToStatus({"certificate", absl::StrCat(checked.message())});
  });
}

CertifiedRange CertifiedRangeOf(const Parameters& parameters,
                                const Ranges& ranges) {
  // The stride of a safe prime is all of q - 1.
  return {ranges.safe ? ranges.q_max : LeastStride(ranges),
          parameters.order.value_or(Integer((ranges.p_max - 1) | 1)),
          ranges.q_max, !parameters.order};
}

bool CertificatesAreCheap(const CertifiedRange& range) {
  return BitsOf(range.greatest_order) <= 64 && WithinTheorem5(range);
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

size_t MaxCertificateBytes(const CertifiedRange& range) {
  constexpr size_t kHeadBytes = 57;
  const Integer& q = range.q_max;
  const Integer& order = range.greatest_order;
  // One large prime of the order needs more than any several would.
  const size_t rest = kHeadBytes + MaxDigits(q) + MaxBlocksBytes(order);
  if (!WithinTheorem5(range)) return rest + MaxBlocksBytes(q);
  const int64_t primes = range.order_is_prime ? 2 : BitsOf(order) / 2 + 2;
  return rest + MaxBls5Bytes(q, primes, order);
}

absl::StatusOr<std::string> KeptProofs::BlocksFor(const Integer& n,
                                                  Kernel kernel,
                                                  const Checkpoint& checkpoint,
                                                  CertificateChecker& checker) {
  std::shared_ptr<const Proof> proof;
  {
    const std::lock_guard lock(mutex_);
    if (const auto kept = proofs_.find(n); kept != proofs_.end()) {
      proof = kept->second;
    }
  }
  if (proof == nullptr) {  // A checkpoint may block, so no lock is held.
    auto made = std::make_shared<Proof>();
    CertificateChecker own(&checkpoint);
    PRIMEAP_ASSIGN_OR_RETURN(made->blocks,
                             EllipticBlocks(n, kernel, checkpoint, own));
    made->witness.Trust(own);
    proof = std::move(made);
    const std::lock_guard lock(mutex_);
    proofs_.emplace(n, proof);
  }
  checker.Trust(proof->witness);
  return proof->blocks;
}

PrimePolicy PolicyOf(Primality mode, uint32_t rounds, Kernel kernel,
                     KeptProofs* kept) {
  return {mode, rounds, kernel,
          [kernel, kept](const Integer& n, const Checkpoint& checkpoint) {
            CertificateChecker checker(&checkpoint);
            return (kept != nullptr
                        ? kept->BlocksFor(n, kernel, checkpoint, checker)
                        : EllipticBlocks(n, kernel, checkpoint, checker))
                .status();
          }};
}

void KeptProofs::Forget(const Integer& n) {
  const std::lock_guard lock(mutex_);
  proofs_.erase(n);
}

void KeptProofs::KeepOnly(std::span<const Integer> primes) {
  const std::lock_guard lock(mutex_);
  std::erase_if(proofs_, [&](const auto& entry) {
    return std::ranges::find(primes, entry.first) == primes.end();
  });
}

}  // namespace primeap
