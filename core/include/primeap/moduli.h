// A set of triples for Chinese remaindering: their q all differ, divide none of
// the numbers to avoid, and have a product of at least 2^product_bits.
//
//   absl::StatusOr<ModuliWalk> walk = ModuliWalk::Create(
//       {.q_bits = 62, .order = 1}, {.product_bits = 1000}, "job-1");
//   if (walk->Run().ok()) Use(walk->moduli());
//
// The walk takes the indexes of a Generator from 0, and keeps what it can, so
// the set depends only on the parameters and the seed.

#ifndef PRIMEAP_MODULI_H_
#define PRIMEAP_MODULI_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/fields.h"
#include "primeap/generator.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

inline constexpr uint32_t kMaxProductBits = 1 << 24;

// The numbers to avoid have at most this many bits between them.
inline constexpr uint64_t kMaxAvoidedBits = 1 << 22;

struct ModuliParameters {
  uint64_t product_bits = 0;
  std::vector<Integer> avoid = {};  // None is 0, or depends on the seed.
  // Takes the p of the first index that gives a triple, and walks the request
  // that has this p fixed. It does nothing if p or the order is fixed already,
  // and is refused for safe primes.
  bool shared_p = false;
};

FieldTable<ModuliParameters> ModuliFields();

// What is guaranteed of the whole set.
struct SetBounds {
  uint64_t max_indexes = 0;        // The walk gives up after so many.
  Bound failure;                   // It does.
  Bound composite;                 // Some p or q is composite.
  std::optional<Bound> q_divides;  // Some q divides K. Set with k_bits.
  std::optional<Bound> p_divides;  // Some p divides D. Set with d_bits.
};

struct ModuliLimits {
  PlanLimits plan = {};
  Limit product = {kMaxProductBits};
};

// Not thread-safe, but threads may share its generator().
class ModuliWalk {
 public:
  // Here `composite_probability`, `mu` and `nu` are targets for the whole set.
  // Refuses as Plan::Create does, and also a product that the range is known to
  // be unable to supply. OUT_OF_RANGE if no p to share is found.
  static absl::StatusOr<ModuliWalk> Create(const Parameters& parameters,
                                           ModuliParameters set,
                                           std::string_view seed,
                                           const ModuliLimits& limits = {},
                                           Kernel kernel = Kernel::kAuto,
                                           const Checkpoint& checkpoint = {});

  // Of the request that is walked.
  const Generator& generator() const { return generator_; }
  const SetBounds& bounds() const { return bounds_; }
  // The set has no more triples than this.
  uint64_t max_size() const { return max_size_; }

  // Walks to the end on this thread, and returns status(), or an error of
  // Generator::Generate.
  absl::Status Run(const Checkpoint& checkpoint = {});

  // Or: until finished(), give this the generator's results, in index order
  // from next_index(). It ignores any that it does not need. Fails only with
  // CANCELLED.
  absl::Status Take(const Results& results, const Checkpoint& checkpoint = {});
  uint64_t next_index() const { return next_index_; }
  // How many more indexes it takes if none is wasted and each q is large.
  uint64_t indexes_wanted() const;
  bool finished() const;

  // Once finished: OK, or OUT_OF_RANGE if the walk gave up.
  absl::Status status() const;
  const Results& moduli() const { return moduli_; }

 private:
  ModuliWalk(Generator generator, ModuliParameters set, const SetBounds& bounds,
             uint64_t max_size);

  // Adds q, the last of moduli_, to the product.
  void Multiply(const Integer& q);

  Generator generator_;
  ModuliParameters set_;
  SetBounds bounds_;
  uint64_t max_size_;

  uint64_t next_index_ = 0;
  std::unordered_set<std::string> seen_;  // The bytes of each q, kept or not.
  Results moduli_;
  // The product of the q is about mantissa_ * 2^exponent_.
  double mantissa_ = 0.5;
  int64_t exponent_ = 1;
  bool is_complete_ = false;
};

}  // namespace primeap

#endif  // PRIMEAP_MODULI_H_
