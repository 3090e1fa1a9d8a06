// A validated request: its ranges, its budgets, and the bounds that they
// guarantee for one index. docs/guarantees.md has the proofs and premises.
//
//   absl::StatusOr<Plan> plan = Plan::Create({.p_bits = 31, .q_bits = 62});
//   if (plan.ok()) std::cout << plan->bounds().failure.at_most;
//
// A Plan is immutable, so threads may share one.

#ifndef PRIMEAP_PLAN_H_
#define PRIMEAP_PLAN_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/evidence.h"
#include "primeap/integer.h"
#include "primeap/parameters.h"
#include "primeap/refusal.h"
#include "primeap/types.h"

namespace primeap {

// What one index takes, roughly: for sharing work out among threads and
// replicas. It changes no result, and may differ between releases.
struct Cost {
  double seconds = 0;  // The mean time on one core of a current server.
  uint64_t bytes = 0;  // The most that a result holds, its extras included.
  uint64_t batch = 1;  // To compute more indexes together gains no speed.
};

class Plan {
 public:
  // Returns INVALID_ARGUMENT with a message that starts with the field's name
  // and gives the rule and a value that works; GetRefusal has its parts. It
  // calls `checkpoint` where it takes long: to factor an order, to test a fixed
  // p, or to count the primes of a short range.
  static absl::StatusOr<Plan> Create(const Parameters& parameters,
                                     const PlanLimits& limits = {},
                                     const Checkpoint& checkpoint = {});

  // As they were given, but a congruence with no order has the order 1.
  const Parameters& parameters() const { return parameters_; }
  const Ranges& ranges() const { return ranges_; }
  // The most draws that one attempt may spend on each step.
  const Draws& budget() const { return budget_; }
  const Bounds& bounds() const;
  const Rounds& rounds() const { return rounds_; }
  Cost cost() const;

  // Set if p or the order is fixed: how it, or its greatest prime factor, was
  // found to be prime.
  std::optional<Evidence> fixed_p_evidence() const { return fixed_p_evidence_; }
  const FixedOrder& fixed_order() const { return fixed_order_; }

  // Set if bounds().failure is above epsilon: why, and what to change.
  const std::optional<Refusal>& warning() const;

  // Whether the request meets the conditions of the paper's theorems.
  bool theorem1_applies() const { return theorem1_applies_; }
  bool theorem2_applies() const { return theorem2_applies_; }

 private:
  // The bounds and the warning. No search needs them, and for a short q they
  // cost more than a triple, so there they are worked out when first read.
  struct Report;

  Plan() = default;
  static absl::StatusOr<Plan> Make(const Parameters& given,
                                   const PlanLimits& limits,
                                   const Checkpoint& checkpoint);
  const Report& report() const;

  Parameters parameters_;
  Ranges ranges_;
  Draws budget_;
  Rounds rounds_;
  std::optional<Evidence> fixed_p_evidence_;
  FixedOrder fixed_order_;
  std::shared_ptr<Report> report_;
  bool theorem1_applies_ = false;
  bool theorem2_applies_ = false;
};

}  // namespace primeap

#endif  // PRIMEAP_PLAN_H_
