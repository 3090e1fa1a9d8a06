// Generates triples (p, q, omega) from a plan and a seed.
//
//   absl::StatusOr<Plan> plan = Plan::Create({.q_bits = 62});
//   absl::StatusOr<Generator> generator = Generator::Create(*plan, "job-1");
//   absl::StatusOr<Results> results = generator->Generate(0, 100);
//   std::optional<Triple> first = results->triple(0);
//
// A result depends only on the plan, the seed and its index: not on the
// kernel, nor on how indexes are split among calls and threads. A Generator is
// immutable, so threads may share one; each call runs on its caller's thread.
//
// The arithmetic is not constant-time, and whoever knows the seed knows the
// triples: they are public parameters, not secrets.

#ifndef PRIMEAP_GENERATOR_H_
#define PRIMEAP_GENERATOR_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/kernel.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

inline constexpr size_t kMaxSeedBytes = 256;

// Indexes lie below this.
inline constexpr uint64_t kIndexEnd = uint64_t{1} << 63;

// 256 bits from the operating system, as 64 hex digits.
absl::StatusOr<std::string> RandomSeed();

// INVALID_ARGUMENT, naming the field, unless every index is below kIndexEnd.
absl::Status CheckIndexes(uint64_t first_index, uint64_t count);

// INVALID_ARGUMENT, naming the field, if the seed is empty or too long.
absl::Status CheckSeed(std::string_view seed);

class Generator {
 public:
  // Returns INVALID_ARGUMENT if the seed is empty or too long, or if this CPU
  // lacks the kernel.
  static absl::StatusOr<Generator> Create(Plan plan, std::string_view seed,
                                          Kernel kernel = Kernel::kAuto);

  // Computes `count` results, all held in memory: stream a large range in
  // calls of batch_size(). `checkpoint` is called at least every few tens
  // of milliseconds.
  absl::StatusOr<Results> Generate(uint64_t first_index, size_t count,
                                   const Checkpoint& checkpoint = {}) const;

  // The least count at which Generate runs at about its full speed.
  size_t batch_size() const;

  const Plan& plan() const { return plan_; }

 private:
  Generator(Plan plan, const std::array<uint8_t, 32>& key, Kernel kernel);

  absl::StatusOr<Results> Compute(uint64_t first_index, size_t count,
                                  const Checkpoint& checkpoint) const;

  Plan plan_;
  std::array<uint8_t, 32> key_;
  Kernel kernel_;
};

}  // namespace primeap

#endif  // PRIMEAP_GENERATOR_H_
