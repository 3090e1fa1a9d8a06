// A root of unity that everyone agrees on, for a given prime q and order.
//
//   absl::StatusOr<FoundRoot> root = FindRoot({.q = 3329, .order = 256});
//   root->triple.omega;  // 17
//
// Each kind of root has a limit on its effort, which is the same on every
// machine; docs/lists-and-roots.md states them. Root::kFirst needs only that
// the order can be factored.

#ifndef PRIMEAP_ROOT_H_
#define PRIMEAP_ROOT_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/evidence.h"
#include "primeap/fields.h"
#include "primeap/integer.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

struct RootParameters {
  // A prime, and a divisor of q - 1. With no order, it is q - 1 itself, and
  // every kind of root is then the least primitive root.
  std::optional<Integer> q = {};
  std::optional<Integer> order = {};

  Root root = Root::kLeast;  // Any but kRandom.

  // How q is tested. It may have been built to deceive.
  Primality primality = Primality::kProbable;
  double composite_probability = 0x1p-64;

  // Divisors of q - 1, where that is too hard to factor. They are checked, and
  // change no result.
  std::vector<Integer> factors = {};
};

FieldTable<RootParameters> RootFields();

struct FoundRoot {
  Triple triple;                     // Its p is the order.
  std::optional<Integer> generator;  // Set for Root::kGenerator.
  Evidence q_evidence = Evidence::kDeterministic;
  // The most that the chance of this answer could be if q were composite, or a
  // number that was taken for a prime factor of q - 1.
  Bound composite;
};

// Fails with a Refusal, or with CANCELLED.
absl::StatusOr<FoundRoot> FindRoot(const RootParameters& parameters,
                                   const PlanLimits& limits = {},
                                   const Checkpoint& checkpoint = {});

}  // namespace primeap

#endif  // PRIMEAP_ROOT_H_
