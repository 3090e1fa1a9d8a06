#include "primeap/verify.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/numbers/modular.h"
#include "core/numbers/refusals.h"
#include "core/numbers/status_macros.h"
#include "core/primality/exact.h"
#include "core/proof/certificate.h"
#include "core/proof/checker/checker.h"
#include "core/proof/ecpp/ecpp.h"
#include "core/verify/batches.h"
#include "core/verify/claim_check.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// A batch has as many claims as make this many words, each counted by its
// longest number: 128 of word size, and 8 of the default size. Fewer would
// leave lanes empty. More would take more memory, and keep fewer threads busy.
constexpr size_t kBatchWords = 128;

// A longer number fills the lanes with its own rounds, and takes long enough to
// be worth a thread.
constexpr size_t kMostBatchedWords = 16;

absl::Status CheckSizeOf(const char* field, const Integer& number,
                         const Limit& limit) {
  // The first test spares most numbers the call to GMP.
  if (64 * mpz_size(Mpz(number)) < limit.bits || BitsOf(number) <= limit.bits)
    return absl::OkStatus();
  return ToStatus(
      {field, absl::StrCat("has ", BitsOf(number), " bits, over the limit of ",
                           DescribeLimit(limit))});
}

CertifiedRange RangeOfOne(const Claim& claim) {
  const Integer& q = claim.triple.q;
  // Only an order whose primes the check finds has them in its certificate.
  const bool has_primes =
      claim.has_order && (claim.has_omega || !claim.any_order);
  const Integer p = claim.safe   ? Integer(q / 2)
                    : has_primes ? claim.triple.p
                                 : Integer(1);
  const bool has_twos = q > 1 && p > 0;
  const Integer stride =
      has_twos ? lcm(p, Integer(1) << lsb(Integer(q - 1))) : Integer(1);
  return {stride, p, q, !claim.any_order};
}

// The other reading of an invalid triple with a prime p, if it is worth a test.
std::optional<std::pair<Hint, Claim>> OtherReading(const Triple& triple,
                                                   Defect defect) {
  const auto& [p, q, omega] = triple;
  if (q > 1 && p > q && p % q == 1) {
    return std::pair(Hint::kSwapped, Claim{{q, p, omega}});
  }
  if (defect != Defect::kPNotPrime) return std::nullopt;
  return std::pair(Hint::kAnyOrder, Claim{triple, true});
}

// The verdict, with its hint, on a claim whose sizes have been checked.
absl::StatusOr<Verdict> Judge(const Claim& claim, LaneAnswers answers,
                              const VerifyOptions& options,
                              const PlanLimits& limits,
                              const Checkpoint& checkpoint) {
  absl::StatusOr<Verdict> verdict =
      CheckClaim(claim, options, limits, checkpoint, answers);
  if (!verdict.ok() || !verdict->defect || claim.any_order ||
      !claim.is_triple() || claim.safe) {
    return verdict;
  }

  if (const auto other = OtherReading(claim.triple, *verdict->defect)) {
    // A hint is only advice, so it is worth no proof, and a refusal is no hint.
    const VerifyOptions quick = {.composite_probability = 0.5,
                                 .kernel = options.kernel};
    const absl::StatusOr<Verdict> second =
        CheckClaim(other->second, quick, limits, checkpoint);
    if (absl::IsCancelled(second.status())) return second.status();
    if (!second.ok() || second->defect) return verdict;
    verdict->hint = other->first;
    verdict->reason += other->first == Hint::kSwapped
                           ? "; it is valid with p and q swapped"
                           : "; it is valid as any order";
  }
  return verdict;
}

}  // namespace

Claim Claim::Prime(Integer q, std::optional<Integer> order) {
  const bool has_order = order.has_value();
  return {
      .triple = {has_order ? *std::move(order) : Integer(), std::move(q), {}},
      .any_order = true,
      .has_order = has_order,
      .has_omega = false};
}

Claim Claim::SafePrime(Integer q, std::optional<Integer> g) {
  Claim claim = Prime(std::move(q));
  claim.safe = true;
  claim.has_omega = g.has_value();
  if (g) claim.triple.omega = *std::move(g);
  return claim;
}

Claim Claim::PrimitiveRoot(Integer q, Integer g) {
  Claim claim = Prime(std::move(q));
  claim.extras.generator = std::move(g);
  return claim;
}

absl::StatusOr<Claim> Claim::Certificate(std::string text) {
  return AsGuest({}, [&](const Checkpoint& none) -> absl::StatusOr<Claim> {
    absl::StatusOr<ParsedCertificate> parsed = ParseCertificate(text, none);
    if (!parsed.ok()) {
      return ToStatus({"certificate", absl::StrCat("cannot be checked: ",
                                                   parsed.status().message())});
    }
    Claim claim = Prime(std::move(parsed->subject));
    claim.has_q = false;
    claim.extras.certificate = std::move(text);
    return claim;
  });
}

std::string_view DescribeDefect(Defect defect) {
  return DescribeDefect(defect, false);
}

std::string_view DescribeDefect(Defect defect, bool any_order) {
  switch (defect) {
    case Defect::kPNotPrime:
      return "p is not prime";
    case Defect::kQNotPrime:
      return "q is composite";
    case Defect::kPDoesNotDivide:
      return any_order ? "the order does not divide q - 1"
                       : "p does not divide q - 1";
    case Defect::kOmegaOutOfRange:
      return "omega is not between 1 and q";
    case Defect::kWrongOrder:
      return any_order ? "omega does not have that order"
                       : "omega does not have order p";
    case Defect::kWrongTwoAdicRoot:
      return "the order of two_adic_root is not a power of two above 1";
    case Defect::kWrongLiftedOmega:
      return "lifted_omega is not the lift of omega";
    case Defect::kWrongGenerator:
      return "generator is not a primitive root that gives omega, nor the "
             "least one";
    case Defect::kWrongCertificate:
      return "the certificate is wrong";
    case Defect::kNotSafe:
      return "q is not a safe prime, as (q - 1)/2 is not prime";
  }
  return "unknown defect";
}

Verifier::Verifier(VerifyOptions options, PlanLimits limits)
    : options_(std::move(options)), limits_(std::move(limits)) {}

absl::StatusOr<Verifier> Verifier::Create(const VerifyOptions& options,
                                          const PlanLimits& limits) {
  const OwnState own;
  if (const auto refusal =
          CheckCompositeProbability(options.composite_probability)) {
    return ToStatus(*refusal);
  }
  PRIMEAP_RETURN_IF_ERROR(CheckKernel(options.kernel));
  PRIMEAP_RETURN_IF_ERROR(CheckKnownFactorCount(options.factors.size()));
  PlanLimits capped = limits;
  if (capped.q.bits > kMaxQBits) capped.q = {kMaxQBits};
  return Verifier(options, std::move(capped));
}

absl::Status Verifier::CheckSizes(const Triple& triple) const {
  return CheckClaimSizes({triple});
}

absl::Status Verifier::CheckClaimSizes(const Claim& claim) const {
  const auto& [p, q, omega] = claim.triple;
  if (claim.has_omega && !claim.has_order && !claim.safe) {
    return ToStatus({"omega", "needs a `p` or an `order`, or `safe`"});
  }
  if (claim.extras.lifted_omega && !claim.is_triple()) {
    return ToStatus({"lifted_omega", "needs an omega and its order"});
  }
  PRIMEAP_RETURN_IF_ERROR(
      CheckSizeOf(claim.any_order ? "order" : "p", p, limits_.q));
  PRIMEAP_RETURN_IF_ERROR(CheckSizeOf("q", q, limits_.q));
  PRIMEAP_RETURN_IF_ERROR(CheckSizeOf("omega", omega, limits_.q));
  if (claim.extras.lifted_omega) {
    PRIMEAP_RETURN_IF_ERROR(
        CheckSizeOf("lifted_omega", *claim.extras.lifted_omega, limits_.lift));
  }
  std::optional<Refusal> refusal;
  if (options_.primality != Primality::kProbable) {
    const int64_t bits = std::max(BitsOf(p), BitsOf(q));
    // The primes of an order are not known yet, and are checked when they are.
    const int64_t p_bits = claim.any_order ? 0 : BitsOf(p);
    const bool root_proves = claim.is_triple() && RootAloneProves(claim.triple);
    refusal = CheckPrimalityLimit(options_.primality, bits,
                                  claim.safe    ? bits - 1
                                  : root_proves ? p_bits
                                                : bits,
                                  limits_);
  }
  if (!refusal && options_.certificate && q > 1) {
    refusal = CheckCertificateLimit(RangeOfOne(claim), limits_);
  }
  return refusal ? ToStatus(*refusal) : absl::OkStatus();
}

size_t Verifier::MaxCertificateSize(const Claim& claim) const {
  // A triple whose p is above its q gets none, however large that p is.
  return options_.certificate && claim.triple.p < claim.triple.q
             ? MaxCertificateBytes(RangeOfOne(claim))
             : 0;
}

size_t Verifier::BatchSize(const Claim& claim) const {
  const auto& [p, q, omega] = claim.triple;
  const Extras& extras = claim.extras;
  size_t words = std::max(
      {size_t{1}, mpz_size(Mpz(p)), mpz_size(Mpz(q)), mpz_size(Mpz(omega))});
  const bool needs_proof =
      options_.certificate || options_.primality != Primality::kProbable;
  if (options_.primality == Primality::kAks || (needs_proof && words > 1)) {
    return 1;
  }
  for (const auto* extra :
       {&extras.two_adic_root, &extras.lifted_omega, &extras.generator}) {
    if (*extra) words = std::max(words, mpz_size(Mpz(**extra)));
  }
  // A certificate of a word has some 100 characters, and adds little to it.
  if (extras.certificate) {
    words = std::max(words, extras.certificate->size() / 128);
  }
  return words > kMostBatchedWords ? 1 : kBatchWords / std::bit_ceil(words);
}

size_t Verifier::WorkingBytes(const Claim& claim) const {
  const Extras& extras = claim.extras;
  // Each of 8 lanes keeps about 32 numbers, most of them in a table of powers.
  // The power of a lift keeps a table of only 2.
  const int64_t bits = std::max(BitsOf(claim.triple.p), BitsOf(claim.triple.q));
  size_t bytes = 40 * std::max<int64_t>(bits, 512);
  if (extras.lifted_omega) bytes += 2 * BitsOf(*extras.lifted_omega);
  if (extras.certificate) bytes += CheckerBytes(*extras.certificate);
  if (options_.certificate || options_.primality == Primality::kProven) {
    bytes += ProverBytes(bits);
  }
  return bytes;
}

absl::StatusOr<Verdict> Verifier::Verify(const Triple& triple,
                                         const Checkpoint& checkpoint) const {
  return VerifyClaim({triple}, checkpoint);
}

absl::StatusOr<Verdict> Verifier::VerifyClaim(
    const Claim& claim, const Checkpoint& checkpoint) const {
  return AsGuest(checkpoint,
                 [&](const Checkpoint& own) -> absl::StatusOr<Verdict> {
                   PRIMEAP_RETURN_IF_ERROR(CheckClaimSizes(claim));
                   std::vector<Integer> unused = options_.factors;
                   DropFactorsOf(claim.triple.q, unused);
                   PRIMEAP_RETURN_IF_ERROR(RefuseUnusedFactors(unused));
                   return Judge(claim, {}, options_, limits_, own);
                 });
}

absl::Status Verifier::VerifyClaims(std::span<const Claim> claims,
                                    std::vector<Verdict>* verdicts,
                                    const Checkpoint& host_checkpoint) const {
  return AsGuest(
      host_checkpoint, [&](const Checkpoint& checkpoint) -> absl::Status {
        absl::Status refusal;
        Batches batches;
        for (const Claim& claim : claims) {
          refusal = CheckClaimSizes(claim);
          if (!refusal.ok()) break;
          batches.Add(BatchSize(claim));
        }
        for (size_t b = 0; b < batches.size(); ++b) {
          PRIMEAP_RETURN_IF_STOPPED(checkpoint);
          const auto batch =
              claims.subspan(batches.first(b), batches.length(b));
          // One power in a vector of them is slower than one alone.
          std::vector<LaneAnswers> answers(1);
          if (batch.size() > 1) {
            PRIMEAP_ASSIGN_OR_RETURN(answers,
                                     TestInLanes(batch, options_, checkpoint));
          }
          for (size_t i = 0; i < batch.size(); ++i) {
            absl::StatusOr<Verdict> verdict =
                Judge(batch[i], answers[i], options_, limits_, checkpoint);
            if (!verdict.ok()) return verdict.status();
            verdicts->push_back(*std::move(verdict));
          }
        }
        return refusal;
      });
}

}  // namespace primeap
