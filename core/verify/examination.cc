#include "core/verify/examination.h"

#include <cmath>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/primality/exact.h"
#include "core/primality/worst_case.h"
#include "core/proof/certificate.h"
#include "core/proof/checker/checker.h"
#include "core/verify/extras_check.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// The tests of root_proof.h do not hold for an even q, as 9 has order 3 modulo
// 28; nor, with no gcd, for p = 2, as 8 has order 2 modulo 9.
bool RootTestsApply(const Triple& triple) {
  return triple.p > 2 && mpz_odd_p(Mpz(triple.q));
}

// Word-size claims come by the million, and an Integer that is made on the way
// costs as much as a test in the lanes. So their arithmetic is done in words.
bool IsPositiveWord(const Integer& n) {
  return n.sign() > 0 && mpz_size(Mpz(n)) == 1;
}
uint64_t LowWordOf(const Integer& n) { return mpz_getlimbn(Mpz(n), 0); }

bool DividesPredecessor(const Integer& order, const Integer& q) {
  if (IsPositiveWord(order) && IsPositiveWord(q)) {
    return (LowWordOf(q) - 1) % LowWordOf(order) == 0;
  }
  return order > 0 && q > 0 && (q - 1) % order == 0;
}

// How the triple's root, if it is one, decides whether q is prime. Nothing if q
// needs a test of its own.
std::optional<Evidence> ProofByRoot(const Triple& triple, Primality mode) {
  if (mode != Primality::kAks && RootAloneProves(triple)) {
    return Evidence::kPocklington;
  }
  if (BitsOf(triple.q) > 64 && RootTestsApply(triple) &&
      WithinCubeRootTest(StrideOfOrder(triple.p), triple.q)) {
    return Evidence::kCubeRoot;
  }
  return std::nullopt;
}

bool IsCertified(const Claim& claim, const VerifyOptions& options) {
  return options.certificate || claim.extras.certificate;
}

// Whether the test that Establish gives n is that of AreProbablePrimes.
bool SuitsLanes(const Integer& n, const Claim& claim,
                const VerifyOptions& options) {
  const Evidence method = MethodOfTest(BitsOf(n), options.primality);
  return method == Evidence::kDeterministic ||
         (method == Evidence::kMillerRabin && !IsCertified(claim, options));
}

absl::Status RefuseFalseFactor() {
  return absl::InternalError("a factor passed Baillie-PSW, but is composite");
}

}  // namespace

bool RootAloneProves(const Triple& triple) {
  const auto& [p, q, omega] = triple;
  if (!RootTestsApply(triple)) return false;
  if (IsPositiveWord(q) && p <= UINT32_MAX) {
    const uint64_t stride = LowWordOf(p) << LowWordOf(p) % 2;
    return WithinPocklington<DoubleWord>(stride, LowWordOf(q));
  }
  return WithinPocklington(StrideOfOrder(p), q);
}

// A claim that fails one test is left out of the next.
absl::StatusOr<std::vector<Findings>> FindInLanes(
    std::span<const Claim> claims, const VerifyOptions& options,
    const Checkpoint& checkpoint) {
  const size_t count = claims.size();
  const uint32_t rounds = RoundsToMeet(options.composite_probability);
  std::vector<const Integer*> numbers(count);
  for (size_t i = 0; i < count; ++i) {
    const Integer& p = claims[i].triple.p;
    if (!claims[i].any_order && SuitsLanes(p, claims[i], options)) {
      numbers[i] = &p;
    }
  }
  PRIMEAP_ASSIGN_OR_RETURN(
      const Answers p_is_prime,
      AreProbablePrimes(numbers, rounds, options.kernel, checkpoint));

  std::vector<const Triple*> triples(count);
  for (size_t i = 0; i < count; ++i) {
    if (p_is_prime[i].value_or(true)) triples[i] = &claims[i].triple;
  }
  PRIMEAP_ASSIGN_OR_RETURN(
      const Answers power_is_one,
      AreRootsOfUnity(triples, options.kernel, checkpoint));

  for (size_t i = 0; i < count; ++i) {
    const Triple& triple = claims[i].triple;
    const bool needs_test = power_is_one[i].value_or(false) &&
                            !ProofByRoot(triple, options.primality) &&
                            SuitsLanes(triple.q, claims[i], options);
    numbers[i] = needs_test ? &triple.q : nullptr;
  }
  PRIMEAP_ASSIGN_OR_RETURN(
      const Answers q_is_prime,
      AreProbablePrimes(numbers, rounds, options.kernel, checkpoint));

  std::vector<Findings> findings(count);
  for (size_t i = 0; i < count; ++i) {
    findings[i] = {p_is_prime[i], power_is_one[i], q_is_prime[i]};
  }
  return findings;
}

Examination::Examination(const Claim& claim, const VerifyOptions& options,
                         const PlanLimits& limits, const Checkpoint& checkpoint,
                         Findings findings)
    : claim_(claim),
      options_(options),
      limits_(limits),
      checkpoint_(checkpoint),
      findings_(findings),
      is_certified_(IsCertified(claim, options)) {}

absl::StatusOr<Verdict> Examination::Run() {
  PRIMEAP_ASSIGN_OR_RETURN(verdict_.defect, FindDefect());
  if (verdict_.defect) {
    verdict_.reason.insert(0,
                           DescribeDefect(*verdict_.defect, claim_.any_order));
  } else if (options_.certificate) {
    PRIMEAP_ASSIGN_OR_RETURN(
        verdict_.certificate,
        Certify(claim_.triple.p, order_primes_, claim_.triple.q,
                options_.kernel, checkpoint_));
  }
  return std::move(verdict_);
}

Examination::Finding Examination::FindDefect() {
  const auto& [p, q, omega] = claim_.triple;
  if (!claim_.any_order) {
    PRIMEAP_ASSIGN_OR_RETURN(const bool prime,
                             Establish(p, is_certified_, &verdict_.p_evidence,
                                       findings_.p_is_prime));
    if (!prime) return Defect::kPNotPrime;
    order_primes_ = {&p, 1};
  }
  PRIMEAP_ASSIGN_OR_RETURN(std::optional<Defect> defect, TestRoot());
  if (defect) {
    PRIMEAP_ASSIGN_OR_RETURN(const bool prime,
                             PassesBailliePsw(q, checkpoint_));
    return q < 2 || prime ? *defect : Defect::kQNotPrime;
  }
  PRIMEAP_ASSIGN_OR_RETURN(defect, TestQ());
  return defect ? defect : TestExtras();
}

// An order is factored only once the quick tests have passed.
Examination::Finding Examination::TestRoot() {
  const auto& [order, q, omega] = claim_.triple;
  if (!DividesPredecessor(order, q)) return Defect::kPDoesNotDivide;
  if (omega < 1 || omega >= q) return Defect::kOmegaOutOfRange;
  std::optional<bool> is_one = findings_.power_is_one;
  if (!is_one) {
    PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                             PowerMod(omega, order, q, checkpoint_));
    is_one = power == 1;
  }
  if (!*is_one || (omega == 1 && order != 1)) return Defect::kWrongOrder;
  if (!claim_.any_order) return std::nullopt;

  PRIMEAP_ASSIGN_OR_RETURN(factors_, PrimesOfOrder(order, checkpoint_));
  order_primes_ = factors_;
  for (const Integer& prime : order_primes_) {
    PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                             PowerMod(omega, order / prime, q, checkpoint_));
    if (power == 1) return Defect::kWrongOrder;
    // The order must hold modulo each factor of q: 2 has order 40 modulo 561.
    if (gcd(power - 1, q) != 1) return Defect::kQNotPrime;
    PRIMEAP_ASSIGN_OR_RETURN(
        const bool is_prime,
        Establish(prime, is_certified_, &verdict_.p_evidence));
    if (!is_prime) return RefuseFalseFactor();
  }
  return std::nullopt;
}

Examination::Finding Examination::TestQ() {
  const Triple& triple = claim_.triple;
  bool prime = true;
  if (const auto proof = ProofByRoot(triple, options_.primality)) {
    verdict_.q_evidence = *proof;
    if (*proof == Evidence::kCubeRoot) {
      prime = PassesCubeRootTest(StrideOfOrder(triple.p), triple.q);
    }
  } else {
    PRIMEAP_ASSIGN_OR_RETURN(
        prime, Establish(triple.q, is_certified_, &verdict_.q_evidence,
                         findings_.q_is_prime));
  }
  return prime ? std::nullopt : std::optional(Defect::kQNotPrime);
}

Examination::Finding Examination::TestExtras() {
  const Triple& triple = claim_.triple;
  const Extras& extras = claim_.extras;
  bool right = true;
  if (extras.two_adic_root) {
    PRIMEAP_ASSIGN_OR_RETURN(
        right, IsTwoAdicRoot(*extras.two_adic_root, triple.q, checkpoint_));
    if (!right) return Defect::kWrongTwoAdicRoot;
  }
  if (extras.lifted_omega) {
    PRIMEAP_ASSIGN_OR_RETURN(
        right, IsLiftOfOmega(*extras.lifted_omega, triple, checkpoint_));
    if (!right) return Defect::kWrongLiftedOmega;
  }
  if (extras.generator) {
    PRIMEAP_ASSIGN_OR_RETURN(right, GeneratorIsRight(*extras.generator));
    if (!right) return Defect::kWrongGenerator;
  }
  if (!extras.certificate) return std::nullopt;
  absl::Status checked =
      CertificateChecker(&checkpoint_)
          .Check(*extras.certificate, triple.q, order_primes_);
  if (checked.ok()) return std::nullopt;
  if (absl::IsCancelled(checked)) return checked;
  verdict_.reason = absl::StrCat(": ", checked.message());
  return Defect::kWrongCertificate;
}

absl::StatusOr<bool> Examination::GeneratorIsRight(const Integer& g) {
  const auto& [order, q, omega] = claim_.triple;
  // Most wrong ones show without the factors of q - 1.
  if (q > 2 && Jacobi(g, q) != -1) return false;
  PRIMEAP_ASSIGN_OR_RETURN(
      std::optional<std::vector<Integer>> primes,
      PrimeFactors((q - 1) / order, checkpoint_, Effort::kThorough));
  if (!primes) {
    return ToStatus({"generator",
                     "cannot be checked, as q - 1 is too hard to factor",
                     {{"generator", ""}}});
  }
  for (const Integer& prime : *primes) {
    Evidence evidence = {};
    PRIMEAP_ASSIGN_OR_RETURN(const bool is_prime,
                             Establish(prime, false, &evidence));
    if (!is_prime) return RefuseFalseFactor();
  }
  primes->insert(primes->end(), order_primes_.begin(), order_primes_.end());
  return IsGeneratorFor(g, claim_.triple, *primes, checkpoint_);
}

absl::StatusOr<bool> Examination::Establish(const Integer& n, bool is_certified,
                                            Evidence* evidence,
                                            std::optional<bool> found) {
  const int64_t bits = BitsOf(n);
  if (const std::optional<Refusal> refusal =
          CheckPrimalityLimit(options_.primality, bits, bits, limits_)) {
    return ToStatus(*refusal);
  }
  if (is_certified && bits > 64) {
    *evidence = Evidence::kCertificate;
    return PassesBailliePsw(n, checkpoint_);
  }
  // To be wrongly accepted, a composite must pass its own rounds, whatever the
  // other numbers do. So each gets the whole target.
  const int rounds = RoundsToMeet(options_.composite_probability);
  if (!found) {
    PRIMEAP_ASSIGN_OR_RETURN(
        const std::optional<Evidence> established,
        EstablishPrime(n, PolicyOf(options_.primality, rounds, options_.kernel),
                       checkpoint_));
    found = established.has_value();
  }
  if (!*found) return false;
  *evidence = MethodOfTest(bits, options_.primality);
  if (*evidence == Evidence::kMillerRabin) {
    verdict_.composite.at_most = std::ldexp(1, -2 * rounds);
  }
  return true;
}

}  // namespace primeap
