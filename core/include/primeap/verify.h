// Checks anyone's triple, p = 2 included. The input may be built to deceive:
// no bound here assumes that it was drawn at random.
//
//   absl::StatusOr<Verifier> verifier = Verifier::Create({});
//   absl::StatusOr<Verdict> verdict = verifier->Verify({11, 23, 2});
//   if (verdict->defect) std::cout << DescribeDefect(*verdict->defect);
//
// A Verifier is immutable, so threads may share one.

#ifndef PRIMEAP_VERIFY_H_
#define PRIMEAP_VERIFY_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/evidence.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

// A property that a triple lacks. Of several, the first here is reported.
enum class Defect : uint8_t {
  kPNotPrime,
  kQNotPrime,
  kPDoesNotDivide,   // p does not divide q - 1.
  kOmegaOutOfRange,  // omega is 0, or at least q.
  kWrongOrder,       // omega is 1, or omega^p is not.
};

// For people: "q is composite", "omega does not have order p".
std::string_view DescribeDefect(Defect defect);

struct Verdict {
  // Empty for a valid triple. A reported defect is certain.
  std::optional<Defect> defect;

  // The rest is meaningful for a valid triple only.
  Evidence p_evidence = Evidence::kDeterministic;
  Evidence q_evidence = Evidence::kDeterministic;
  // The most that the chance of this verdict could be if p or q were
  // composite; 0 where both are proved.
  Bound composite = {0, Basis::kProven};
};

struct VerifyOptions {
  Primality primality = Primality::kProbable;
  // The most that Verdict::composite may be, in [2^-1022, 1).
  double composite_probability = 0x1p-64;
};

class Verifier {
 public:
  // INVALID_ARGUMENT, naming the field, for bad options.
  static absl::StatusOr<Verifier> Create(const VerifyOptions& options,
                                         const PlanLimits& limits = {});

  // INVALID_ARGUMENT, naming the field, if a number is over the limit on q, or
  // too large for the chosen proof. It takes no time.
  absl::Status CheckSizes(const Triple& triple) const;

  // Fails as CheckSizes does, or with CANCELLED. Takes a few microseconds for
  // word-size numbers. For larger ones it calls `checkpoint` between tests.
  absl::StatusOr<Verdict> Verify(const Triple& triple,
                                 const Checkpoint& checkpoint = {}) const;

 private:
  Verifier(Primality primality, uint32_t rounds, PlanLimits limits);

  Primality primality_;
  uint32_t rounds_;
  PlanLimits limits_;
};

}  // namespace primeap

#endif  // PRIMEAP_VERIFY_H_
