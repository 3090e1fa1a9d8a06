// The roots of one order that q alone determines: least, generator and first.
//
//   const CanonicalRoots roots(Root::kLeast, 256, {2});
//   uint64_t q = 3329, omega, generator;
//   absl::Status status = roots.Find({&q, 1}, {&omega, 1}, &generator, {});

#ifndef PRIMEAP_CORE_ROOTS_CANONICAL_ROOTS_H_
#define PRIMEAP_CORE_ROOTS_CANONICAL_ROOTS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "core/primality/policy.h"
#include "core/roots/root_search.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"
#include "primeap/parameters.h"
#include "primeap/refusal.h"
#include "primeap/types.h"

namespace primeap {

// Immutable, so threads may share one. Making one costs a few allocations.
class CanonicalRoots {
 public:
  // `kind` is not kRandom, and `primes` are the distinct primes of `order`,
  // ascending. `test` is for the other factors of q - 1, which kGenerator
  // needs.
  CanonicalRoots(Root kind, Integer order, std::vector<Integer> primes,
                 PrimePolicy test = {});

  // The same, but it factors the order. Fails with a Refusal or CANCELLED.
  static absl::StatusOr<CanonicalRoots> Create(Root kind, const Integer& order,
                                               const PrimePolicy& test,
                                               const Checkpoint& checkpoint);

  // Set if every prime from q_min up is certain to be past the limits. Its
  // field is "root", and it suggests "first".
  std::optional<Refusal> CheckRange(const Integer& q_min) const;

  // For a prime q that is 1 modulo the order, writes the root to `omega`, which
  // is as wide as q, and for kGenerator the least primitive root to
  // `*generator`. Fails with CANCELLED, or with a Refusal like CheckRange's, to
  // whose reason the caller may add an index.
  absl::Status Find(Words q, std::span<uint64_t> omega, uint64_t* generator,
                    const Checkpoint& checkpoint) const;

  // Roughly the nanoseconds that Find takes near q, for sizing pieces of work.
  double Cost(const Integer& q) const;

 private:
  template <class Field>
  absl::StatusOr<typename Field::Number> FindIn(
      Field& field, const FactoredOrder<typename Field::Number>& order,
      uint64_t* generator, const Checkpoint& checkpoint) const;

  Root kind_;
  PrimePolicy test_;
  FactoredOrder<Integer> order_;
  FactoredOrder<uint64_t> word_order_ = {};  // The same, if it fits a word.
  Integer totient_;  // How many roots of the order there are.
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_ROOTS_CANONICAL_ROOTS_H_
