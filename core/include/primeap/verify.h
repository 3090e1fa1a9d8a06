// Checks anyone's claim about a prime: by itself, with an order and a root, as
// a safe prime, with a generator or with a certificate. The input may be built
// to deceive: no bound here assumes that it is random.
//
//   absl::StatusOr<Verifier> verifier = Verifier::Create({});
//   absl::StatusOr<Verdict> verdict = verifier->Verify({11, 23, 2});
//   if (verdict->defect) std::cout << verdict->reason;
//   verdict = verifier->VerifyClaim({{256, 3329, 17}, /*any_order=*/true});
//   verdict = verifier->VerifyClaim(Claim::Prime(97));
//
// VerifyClaims gives the same verdicts on many claims, several times as fast.
// A Verifier is immutable, so threads may share one.

#ifndef PRIMEAP_VERIFY_H_
#define PRIMEAP_VERIFY_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/evidence.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

// That triple.q is prime, and whatever else is stated: by default, a triple.
struct Claim {
  // q is prime, and `order`, if there is one, divides q - 1.
  static Claim Prime(Integer q, std::optional<Integer> order = {});
  // q and (q - 1) / 2 are prime, and any g lies strictly between 1 and q - 1.
  static Claim SafePrime(Integer q, std::optional<Integer> g = {});
  // g is a primitive root modulo the prime q.
  static Claim PrimitiveRoot(Integer q, Integer g);
  // The text proves its own number. INVALID_ARGUMENT if it is unreadable.
  static absl::StatusOr<Claim> Certificate(std::string text);

  bool is_triple() const { return has_order && has_omega; }

  Triple triple;
  // Whether triple.p is any order, rather than a prime.
  bool any_order = false;
  // Those that are set are checked. A lifted_omega needs a whole triple.
  Extras extras = {};

  // Which of the triple's numbers are stated. An omega needs an order or
  // `safe`.
  bool has_order = true;
  bool has_omega = true;
  bool has_q = true;  // If not, triple.q has been taken from the certificate.
  bool safe = false;  // (q - 1) / 2 is prime too.
};

// A property that a claim lacks. Of several, the first here is reported, except
// that a safe prime is judged before all else.
enum class Defect : uint8_t {
  kPNotPrime,
  kQNotPrime,
  kPDoesNotDivide,    // p does not divide q - 1.
  kOmegaOutOfRange,   // omega is 0, or at least q.
  kWrongOrder,        // The order of omega is not exactly p.
  kWrongTwoAdicRoot,  // Its order is not a power of two above 1.
  // It is not omega modulo q, or lacks omega's order modulo the least power of
  // q above it.
  kWrongLiftedOmega,
  // It is no primitive root; or, beside a whole triple, it is neither the least
  // nor one that gives omega.
  kWrongGenerator,
  // It is damaged, or does not prove q and each prime of p from 2^64.
  kWrongCertificate,
  kNotSafe,  // (q - 1) / 2 is not prime.
};

// How an invalid triple with a prime p would be valid.
enum class Hint : uint8_t {
  kAnyOrder,  // With p as any order.
  kSwapped,   // With p and q swapped, as DSA names them.
};

// For people: "q is composite", "omega does not have order p".
std::string_view DescribeDefect(Defect defect);
// The same, in words that suit any order if `any_order`.
std::string_view DescribeDefect(Defect defect, bool any_order);

struct Verdict {
  // Empty for a valid claim. A reported defect is certain.
  std::optional<Defect> defect;

  // These three are meaningful for a valid claim only. For any order,
  // p_evidence speaks of its greatest prime, and for a safe prime with no p, of
  // (q - 1) / 2.
  Evidence p_evidence = Evidence::kDeterministic;
  Evidence q_evidence = Evidence::kDeterministic;
  // The most that the chance of this verdict could be if p or q were composite,
  // or a generator wrong; 0 where all is proved.
  Bound composite = {0, Basis::kProven};

  // With a defect: its description, with any detail and the hint.
  std::string reason = {};
  std::optional<Hint> hint = {};
  // For a valid claim, if the options ask: see primeap/certificate.h.
  std::optional<std::string> certificate = {};

  // False where the claim needs no prime but q.
  bool has_p_evidence = true;
  // The order that omega really has: for the g of a safe prime, and with
  // kWrongOrder where it is cheap to know.
  std::optional<Integer> omega_order = {};
  std::optional<Integer> q = {};  // Of a claim that left it to its certificate.
};

struct VerifyOptions {
  Primality primality = Primality::kProbable;
  // The most that Verdict::composite may be, in [2^-1022, 1).
  double composite_probability = 0x1p-64;
  // Proves each valid claim, and gives the certificate.
  bool certificate = false;
  // The arithmetic. It changes no verdict.
  Kernel kernel = Kernel::kAuto;
  // Divisors of a q - 1 that is too hard to factor. They change no verdict.
  std::vector<Integer> factors = {};
};

class Verifier {
 public:
  // INVALID_ARGUMENT, naming the field, for bad options.
  static absl::StatusOr<Verifier> Create(const VerifyOptions& options,
                                         const PlanLimits& limits = {});

  // INVALID_ARGUMENT, naming the field, if a number is over the limit on q, or
  // too large for the chosen proof, or lacks the one that it goes with. It
  // takes no time.
  absl::Status CheckSizes(const Triple& triple) const;
  absl::Status CheckClaimSizes(const Claim& claim) const;

  // Fails as CheckSizes does, or with CANCELLED. Takes a few microseconds for
  // word-size numbers. For larger ones it calls `checkpoint` every few
  // milliseconds.
  absl::StatusOr<Verdict> Verify(const Triple& triple,
                                 const Checkpoint& checkpoint = {}) const;
  // Also INVALID_ARGUMENT for what cannot be judged: an order, or for a
  // generator q - 1, that is too hard to factor, or a certificate of a kind
  // that we lack. So is one of the options' factors that does not divide q - 1.
  absl::StatusOr<Verdict> VerifyClaim(const Claim& claim,
                                      const Checkpoint& checkpoint = {}) const;

  // Appends the verdict of each claim to `*verdicts`, in order. It tests a
  // batch of claims at a time, in the kernel's lanes. It ends at the first
  // claim on which VerifyClaim would fail, with that error: the claims before
  // it have their verdicts. If it is cancelled, only some of them may have.
  // A factor that does not divide some claim's q - 1 is just not used for it.
  absl::Status VerifyClaims(std::span<const Claim> claims,
                            std::vector<Verdict>* verdicts,
                            const Checkpoint& checkpoint = {}) const;

  // How many claims like this one make a batch. To pass more at once gains no
  // speed, so a caller with threads can share them out in runs of this many.
  size_t BatchSize(const Claim& claim) const;

  // The most bytes that the certificate in the claim's verdict could have.
  size_t MaxCertificateSize(const Claim& claim) const;
  // About the memory that its verification takes, or that of a batch of its
  // like, for a caller that runs many.
  size_t WorkingBytes(const Claim& claim) const;

  const VerifyOptions& options() const { return options_; }

 private:
  Verifier(VerifyOptions options, PlanLimits limits);

  VerifyOptions options_;
  PlanLimits limits_;
};

}  // namespace primeap

#endif  // PRIMEAP_VERIFY_H_
