#include "core/verify/claim_check.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/refusals.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/primality/exact.h"
#include "core/primality/worst_case.h"
#include "core/proof/certificate.h"
#include "core/proof/checker/checker.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// The true order of a wrong root takes an exponentiation for each prime of
// q - 1. Within these limits that adds at most a second or so to a verdict.
constexpr int64_t kMostBitsForTrueOrder = 4096;
constexpr size_t kMostPrimesForTrueOrder = 64;

// The tests of primality/exact.h do not hold for an even q, as 9 has order 3
// modulo 28; nor, with no gcd, for p = 2, as 8 has order 2 modulo 9.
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

// ---- Orders modulo a prime q ----

// The order of x, given a multiple of it and the primes of that.
absl::StatusOr<Integer> OrderOf(const Integer& x, const Integer& q,
                                Integer multiple,
                                std::span<const Integer> primes,
                                const Checkpoint& checkpoint) {
  for (const Integer& prime : primes) {
    size_t removed = mpz_remove(Mpz(multiple), Mpz(multiple), Mpz(prime));
    PRIMEAP_ASSIGN_OR_RETURN(Integer power,
                             PowerMod(x, multiple, q, checkpoint));
    for (; power != 1 && removed > 0; --removed) {
      PRIMEAP_ASSIGN_OR_RETURN(power, PowerMod(power, prime, q, checkpoint));
      multiple *= prime;
    }
  }
  return multiple;
}

// `primes` are all those of q - 1.
absl::StatusOr<bool> GeneratesAllUnits(const Integer& g, const Integer& q,
                                       std::span<const Integer> primes,
                                       const Checkpoint& checkpoint) {
  for (const Integer& prime : primes) {
    PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                             PowerMod(g, (q - 1) / prime, q, checkpoint));
    if (power == 1) return false;
  }
  return true;
}

// Whether the primitive root g belongs with the triple: omega is g^((q - 1)/p),
// or g is the least.
absl::StatusOr<bool> BelongsWith(const Integer& g, const Triple& triple,
                                 std::span<const Integer> primes,
                                 const Checkpoint& checkpoint) {
  const auto& [p, q, omega] = triple;
  PRIMEAP_ASSIGN_OR_RETURN(const Integer root,
                           PowerMod(g, (q - 1) / p, q, checkpoint));
  if (root == omega) return true;
  for (Integer smaller = 2; smaller < g; ++smaller) {
    PRIMEAP_ASSIGN_OR_RETURN(const bool is_too,
                             GeneratesAllUnits(smaller, q, primes, checkpoint));
    if (is_too) return false;
  }
  return true;
}

// Whether the order of x is a power of two above 1.
absl::StatusOr<bool> IsTwoAdicRoot(const Integer& x, const Integer& q,
                                   const Checkpoint& checkpoint) {
  if (x <= 1 || x >= q) return false;
  PRIMEAP_ASSIGN_OR_RETURN(
      const Integer power,
      PowerMod(x, Integer(1) << lsb(Integer(q - 1)), q, checkpoint));
  return power == 1;
}

Integer LeastPowerAbove(const Integer& x, const Integer& q) {
  long exponent = 0;  // NOLINT(google-runtime-int): GMP's type.
  const double log_q = std::log2(mpz_get_d_2exp(&exponent, Mpz(q))) + exponent;
  // At most x, and within a few factors q of it.
  Integer power = pow(q, static_cast<unsigned>((BitsOf(x) - 1) / log_q));
  while (power <= x) power *= q;
  return power;
}

// Whether x is omega modulo q, and has omega's order modulo the least power of
// q above x.
absl::StatusOr<bool> IsLiftOfOmega(const Integer& x, const Triple& triple,
                                   const Checkpoint& checkpoint) {
  if (x % triple.q != triple.omega) return false;
  PRIMEAP_ASSIGN_OR_RETURN(
      const Integer power,
      PowerMod(x, triple.p, LeastPowerAbove(x, triple.q), checkpoint));
  return power == 1;
}

// ---- One claim ----

// Whether the claim says that its p is prime, and `safe` has not said so too.
bool NeedsTestOfP(const Claim& claim) {
  return claim.has_order && !claim.any_order &&
         !(claim.safe && claim.triple.p == claim.triple.q / 2);
}

class ClaimCheck {
 public:
  // All references must outlive this.
  ClaimCheck(const Claim& claim, const VerifyOptions& options,
             const PlanLimits& limits, const Checkpoint& checkpoint,
             LaneAnswers answers)
      : claim_(claim),
        q_(claim.triple.q),
        options_(options),
        limits_(limits),
        checkpoint_(checkpoint),
        answers_(answers),
        is_certified_(IsCertified(claim, options)) {}
  ClaimCheck(const ClaimCheck&) = delete;

  // Call it once.
  absl::StatusOr<Verdict> Run();

 private:
  // A test may set the verdict's reason, if it has more to say than its defect.
  using Finding = absl::StatusOr<std::optional<Defect>>;

  Finding FindDefect();
  Finding TestSafety();
  Finding TestG();
  Finding TestRoot();
  Finding TestQ();
  Finding TestExtras();
  Finding TestGenerator(const Integer& g);
  Finding TestCertificate(const std::string& text);
  // `defect`, or kQNotPrime if Baillie-PSW shows that.
  Finding UnlessQIsComposite(Defect defect);

  // The order of an x in (0, q), unless it would take long to find.
  absl::StatusOr<std::optional<Integer>> CheapOrderOf(const Integer& x);

  // Whether n is prime; if so, `*evidence` says why. `is_certified` if a
  // certificate is going to prove n, so that Baillie-PSW will do for now.
  // `found` is n's member of LaneAnswers, if it has one.
  absl::StatusOr<bool> Establish(const Integer& n, bool is_certified,
                                 Evidence* evidence,
                                 std::optional<bool> found = std::nullopt);

  const Claim& claim_;
  const Integer& q_;
  const VerifyOptions& options_;
  const PlanLimits& limits_;
  const Checkpoint& checkpoint_;
  LaneAnswers answers_;
  bool is_certified_;
  std::vector<Integer> factors_;  // Of any order that an omega has.
  // Those, or else p. A certificate must prove them too.
  std::span<const Integer> order_primes_;
  Verdict verdict_;
};

absl::StatusOr<Verdict> ClaimCheck::Run() {
  if (!claim_.has_q) verdict_.q = q_;
  verdict_.has_p_evidence = claim_.safe || claim_.is_triple() ||
                            (claim_.has_order && !claim_.any_order);
  PRIMEAP_ASSIGN_OR_RETURN(verdict_.defect, FindDefect());
  if (verdict_.defect) {
    if (verdict_.defect == Defect::kQNotPrime && q_ < 2) {
      verdict_.reason = "q is not prime, as it is below 2";
    } else if (verdict_.reason.empty()) {
      verdict_.reason = DescribeDefect(*verdict_.defect, claim_.any_order);
    }
  } else if (options_.certificate) {
    std::vector<Integer> primes(order_primes_.begin(), order_primes_.end());
    if (claim_.safe && std::ranges::count(primes, Integer(q_ / 2)) == 0) {
      primes.emplace_back(q_ / 2);
    }
    PRIMEAP_ASSIGN_OR_RETURN(
        verdict_.certificate,
        Certify(claim_.has_order ? claim_.triple.p : Integer(1), primes, q_,
                options_.kernel, checkpoint_));
  }
  return std::move(verdict_);
}

ClaimCheck::Finding ClaimCheck::FindDefect() {
  const Integer& p = claim_.triple.p;
  std::optional<Defect> defect;
  if (claim_.safe) {
    PRIMEAP_ASSIGN_OR_RETURN(defect, TestSafety());
    if (defect) return defect;
  }
  if (NeedsTestOfP(claim_)) {
    PRIMEAP_ASSIGN_OR_RETURN(
        const bool prime,
        Establish(p, is_certified_, &verdict_.p_evidence, answers_.p_is_prime));
    if (!prime) return Defect::kPNotPrime;
  }
  if (claim_.has_order && !claim_.any_order) order_primes_ = {&p, 1};
  if (claim_.is_triple()) {
    PRIMEAP_ASSIGN_OR_RETURN(defect, TestRoot());
    if (defect) {
      PRIMEAP_ASSIGN_OR_RETURN(defect, UnlessQIsComposite(*defect));
      if (defect == Defect::kWrongOrder) {
        PRIMEAP_ASSIGN_OR_RETURN(verdict_.omega_order,
                                 CheapOrderOf(claim_.triple.omega));
      }
      return defect;
    }
  }
  if (!claim_.safe) {
    PRIMEAP_ASSIGN_OR_RETURN(defect, TestQ());
    if (defect) return defect;
  }
  if (claim_.has_order != claim_.has_omega) {
    if (claim_.has_order && !DividesPredecessor(p, q_))
      return Defect::kPDoesNotDivide;
    if (claim_.has_omega) {
      PRIMEAP_ASSIGN_OR_RETURN(defect, TestG());
    }
  }
  return defect ? defect : TestExtras();
}

ClaimCheck::Finding ClaimCheck::UnlessQIsComposite(Defect defect) {
  PRIMEAP_ASSIGN_OR_RETURN(const bool prime, PassesBailliePsw(q_, checkpoint_));
  return q_ < 2 || prime ? defect : Defect::kQNotPrime;
}

// Let h = (q - 1)/2 be prime. If 4^h = 1 modulo q and 3 does not divide q, then
// 4 has order h modulo each prime factor of q, and only q itself is above h. So
// h gets the rounds, and q needs none (Pocklington).
ClaimCheck::Finding ClaimCheck::TestSafety() {
  if (q_ < 2) return Defect::kQNotPrime;
  if (q_ < 5 || mpz_even_p(Mpz(q_)) || mpz_divisible_ui_p(Mpz(q_), 3) != 0) {
    return UnlessQIsComposite(Defect::kNotSafe);
  }
  const Integer half = q_ / 2;
  PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                           PowerMod(4, half, q_, checkpoint_));
  if (power != 1) return Defect::kQNotPrime;
  // Someone else's certificate need prove h only if it is also their p.
  const bool is_p =
      claim_.has_order && !claim_.any_order && !NeedsTestOfP(claim_);
  PRIMEAP_ASSIGN_OR_RETURN(
      const bool prime,
      Establish(half, options_.certificate || (is_certified_ && is_p),
                &verdict_.p_evidence, answers_.half_is_prime));
  if (!prime) return UnlessQIsComposite(Defect::kNotSafe);
  verdict_.q_evidence = Evidence::kPocklington;
  return options_.primality == Primality::kAks ? TestQ() : std::nullopt;
}

// Modulo a safe prime, a square other than 1 has order (q - 1)/2, and any other
// number but -1 has order q - 1.
ClaimCheck::Finding ClaimCheck::TestG() {
  const Integer& g = claim_.triple.omega;
  if (g < 1 || g >= q_) {
    verdict_.reason = "g is not between 1 and q - 1";
    return Defect::kOmegaOutOfRange;
  }
  if (g == 1 || g == q_ - 1) {
    verdict_.omega_order = g == 1 ? 1 : 2;
    verdict_.reason = "g has order " + DecimalText(*verdict_.omega_order) +
                      ", and must lie strictly between 1 and q - 1";
    return Defect::kWrongOrder;
  }
  verdict_.omega_order = Jacobi(g, q_) == 1 ? Integer(q_ / 2) : Integer(q_ - 1);
  return std::nullopt;
}

// An order is factored only once the quick tests have passed.
ClaimCheck::Finding ClaimCheck::TestRoot() {
  const auto& [order, q, omega] = claim_.triple;
  if (!DividesPredecessor(order, q)) return Defect::kPDoesNotDivide;
  if (omega < 1 || omega >= q) return Defect::kOmegaOutOfRange;
  std::optional<bool> is_one = answers_.power_is_one;
  if (!is_one) {
    PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                             PowerMod(omega, order, q, checkpoint_));
    is_one = power == 1;
  }
  if (!*is_one || (omega == 1 && order != 1)) return Defect::kWrongOrder;
  if (!claim_.any_order) return std::nullopt;

  PRIMEAP_ASSIGN_OR_RETURN(
      factors_, FactorOrder(order, q, options_.factors, checkpoint_));
  order_primes_ = factors_;
  for (const Integer& prime : order_primes_) {
    PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                             PowerMod(omega, order / prime, q, checkpoint_));
    if (power == 1) return Defect::kWrongOrder;
    // The order must hold modulo each factor of q: 2 has order 40 modulo 561.
    if (gcd(power - 1, q) != 1) return Defect::kQNotPrime;
    // The primes of a safe prime's q - 1 are known to be prime.
    if (claim_.safe) continue;
    PRIMEAP_ASSIGN_OR_RETURN(
        const bool is_prime,
        Establish(prime, is_certified_, &verdict_.p_evidence));
    if (!is_prime) return RefuseFalseFactor();
  }
  return std::nullopt;
}

ClaimCheck::Finding ClaimCheck::TestQ() {
  const Triple& triple = claim_.triple;
  bool prime = true;
  const std::optional<Evidence> proof =
      claim_.is_triple() ? ProofByRoot(triple, options_.primality)
                         : std::nullopt;
  if (proof) {
    verdict_.q_evidence = *proof;
    if (*proof == Evidence::kCubeRoot) {
      prime = PassesCubeRootTest(StrideOfOrder(triple.p), q_);
    }
  } else if (q_ < 2) {
    prime = false;
  } else {
    PRIMEAP_ASSIGN_OR_RETURN(prime,
                             Establish(q_, is_certified_, &verdict_.q_evidence,
                                       answers_.q_is_prime));
  }
  return prime ? std::nullopt : std::optional(Defect::kQNotPrime);
}

ClaimCheck::Finding ClaimCheck::TestExtras() {
  const Extras& extras = claim_.extras;
  bool right = true;
  if (extras.two_adic_root) {
    PRIMEAP_ASSIGN_OR_RETURN(
        right, IsTwoAdicRoot(*extras.two_adic_root, q_, checkpoint_));
    if (!right) return Defect::kWrongTwoAdicRoot;
  }
  if (extras.lifted_omega) {
    PRIMEAP_ASSIGN_OR_RETURN(
        right, IsLiftOfOmega(*extras.lifted_omega, claim_.triple, checkpoint_));
    if (!right) return Defect::kWrongLiftedOmega;
  }
  if (extras.generator) {
    PRIMEAP_ASSIGN_OR_RETURN(const std::optional<Defect> defect,
                             TestGenerator(*extras.generator));
    if (defect) return defect;
  }
  return extras.certificate ? TestCertificate(*extras.certificate)
                            : std::nullopt;
}

ClaimCheck::Finding ClaimCheck::TestGenerator(const Integer& g) {
  const bool is_in_range = g >= 1 && g < q_;
  // Most wrong ones show without the factors of q - 1.
  bool right = is_in_range && (q_ == 2 || Jacobi(g, q_) == -1);
  if (right) {
    const Integer cofactor = order_primes_.empty()
                                 ? Integer(q_ - 1)
                                 : Integer((q_ - 1) / claim_.triple.p);
    PRIMEAP_ASSIGN_OR_RETURN(std::optional<std::vector<Integer>> primes,
                             PrimeFactors(cofactor, checkpoint_,
                                          Effort::kThorough, options_.factors));
    if (!primes) {
      return ToStatus({"generator", absl::StrCat("cannot be checked, as ",
                                                 kHardGroupReason)});
    }
    for (const Integer& prime : *primes) {
      if (claim_.safe) break;
      Evidence evidence = {};
      PRIMEAP_ASSIGN_OR_RETURN(const bool is_prime,
                               Establish(prime, false, &evidence));
      if (!is_prime) return RefuseFalseFactor();
    }
    primes->insert(primes->end(), order_primes_.begin(), order_primes_.end());
    PRIMEAP_ASSIGN_OR_RETURN(right,
                             GeneratesAllUnits(g, q_, *primes, checkpoint_));
    if (right && claim_.is_triple()) {
      PRIMEAP_ASSIGN_OR_RETURN(
          right, BelongsWith(g, claim_.triple, *primes, checkpoint_));
    }
  }
  if (right) return std::nullopt;
  if (claim_.is_triple()) return Defect::kWrongGenerator;
  verdict_.reason = "the generator is not a primitive root";
  if (!is_in_range) {
    verdict_.reason += " between 1 and q";
    return Defect::kWrongGenerator;
  }
  PRIMEAP_ASSIGN_OR_RETURN(const std::optional<Integer> order, CheapOrderOf(g));
  if (const auto text = order ? ShortText(*order) : std::nullopt) {
    verdict_.reason += "; its order is " + *text;
  }
  return Defect::kWrongGenerator;
}

ClaimCheck::Finding ClaimCheck::TestCertificate(const std::string& text) {
  absl::Status checked =
      CertificateChecker(&checkpoint_).Check(text, q_, order_primes_);
  if (checked.ok()) return std::nullopt;
  if (absl::IsCancelled(checked)) return checked;
  if (IsBeyondChecker(checked)) {
    return ToStatus({"certificate",
                     absl::StrCat("cannot be checked: ", checked.message())});
  }
  verdict_.reason =
      absl::StrCat(std::string(DescribeDefect(Defect::kWrongCertificate)), ": ",
                   checked.message());
  return Defect::kWrongCertificate;
}

absl::StatusOr<std::optional<Integer>> ClaimCheck::CheapOrderOf(
    const Integer& x) {
  if (x == 1) return Integer(1);
  if (BitsOf(q_) > kMostBitsForTrueOrder) return std::nullopt;
  // An order is factored only if it is a multiple of omega's.
  const bool divides_order = !factors_.empty();
  std::optional<std::vector<Integer>> primes = factors_;
  if (!divides_order) {
    std::vector<Integer> known = options_.factors;
    if (claim_.has_order) known.push_back(claim_.triple.p);
    PRIMEAP_ASSIGN_OR_RETURN(
        primes, PrimeFactors(q_ - 1, checkpoint_, Effort::kSlight, known));
  }
  if (!primes || primes->size() > kMostPrimesForTrueOrder) return std::nullopt;
  PRIMEAP_ASSIGN_OR_RETURN(
      Integer order,
      OrderOf(x, q_, divides_order ? claim_.triple.p : Integer(q_ - 1), *primes,
              checkpoint_));
  return order;
}

absl::StatusOr<bool> ClaimCheck::Establish(const Integer& n, bool is_certified,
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
absl::StatusOr<std::vector<LaneAnswers>> TestInLanes(
    std::span<const Claim> claims, const VerifyOptions& options,
    const Checkpoint& checkpoint) {
  const size_t count = claims.size();
  std::vector<LaneAnswers> answers(count);
  std::vector<const Integer*> numbers(count);
  // Tests number_of(i) for each claim i that has one.
  const auto test = [&](std::optional<bool> LaneAnswers::*answer,
                        const auto& number_of) {
    bool any = false;
    for (size_t i = 0; i < count; ++i) {
      const Integer* n = number_of(i);
      numbers[i] =
          n != nullptr && SuitsLanes(*n, claims[i], options) ? n : nullptr;
      any |= numbers[i] != nullptr;
    }
    if (!any) return absl::OkStatus();
    PRIMEAP_ASSIGN_OR_RETURN(
        const Answers is_prime,
        AreProbablePrimes(numbers, RoundsToMeet(options.composite_probability),
                          options.kernel, checkpoint));
    for (size_t i = 0; i < count; ++i) answers[i].*answer = is_prime[i];
    return absl::OkStatus();
  };

  std::deque<Integer> halves;
  PRIMEAP_RETURN_IF_ERROR(test(&LaneAnswers::half_is_prime, [&](size_t i) {
    return claims[i].safe ? &halves.emplace_back(claims[i].triple.q / 2)
                          : nullptr;
  }));
  PRIMEAP_RETURN_IF_ERROR(test(&LaneAnswers::p_is_prime, [&](size_t i) {
    return NeedsTestOfP(claims[i]) ? &claims[i].triple.p : nullptr;
  }));

  std::vector<const Triple*> triples(count);
  for (size_t i = 0; i < count; ++i) {
    if (claims[i].is_triple() && answers[i].p_is_prime.value_or(true)) {
      triples[i] = &claims[i].triple;
    }
  }
  PRIMEAP_ASSIGN_OR_RETURN(
      const Answers power_is_one,
      AreRootsOfUnity(triples, options.kernel, checkpoint));
  for (size_t i = 0; i < count; ++i) answers[i].power_is_one = power_is_one[i];

  PRIMEAP_RETURN_IF_ERROR(test(&LaneAnswers::q_is_prime, [&](size_t i) {
    const Claim& claim = claims[i];
    const bool needs_test =
        !claim.safe &&
        (!claim.is_triple() || (power_is_one[i].value_or(false) &&
                                !ProofByRoot(claim.triple, options.primality)));
    return needs_test ? &claim.triple.q : nullptr;
  }));
  return answers;
}

absl::StatusOr<Verdict> CheckClaim(const Claim& claim,
                                   const VerifyOptions& options,
                                   const PlanLimits& limits,
                                   const Checkpoint& checkpoint,
                                   LaneAnswers answers) {
  return ClaimCheck(claim, options, limits, checkpoint, answers).Run();
}

}  // namespace primeap
