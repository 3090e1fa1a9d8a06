// The paper's experiment: for each prime p of some bit sizes, the share of
// primes among the numbers 2kp + 1. docs/experiment.md has the results.
//
//   absl::StatusOr<DensityExperiment> experiment =
//       DensityExperiment::Create({.min_bits = 10, .max_bits = 12});
//   DensityTable table;
//   for (size_t i = 0; i < experiment->pieces(); ++i) {
//     table.Add(*experiment->Measure(i));
//   }
//
// Pieces are independent and an experiment is immutable, so threads may measure
// them in any order. The results depend on the parameters alone.

#ifndef PRIMEAP_DENSITY_H_
#define PRIMEAP_DENSITY_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/kernel.h"

namespace primeap {

inline constexpr uint32_t kMinDensityBits = 2;
inline constexpr uint32_t kMaxDensityBits = 24;
inline constexpr uint32_t kMaxDensitySamples = 1'000'000;

// The values of k, for p of b bits.
enum class DensityRange {
  kListing,  // 0 <= k < floor(4^b / 2p), which gave the paper's table.
  kCaption,  // 1 <= k <= p / 2, as the table's caption says.
};

// The defaults redo the paper's table.
struct DensityParameters {
  // Inclusive.
  uint32_t min_bits = 10;
  uint32_t max_bits = 20;
  DensityRange range = DensityRange::kListing;
  // Counts every k. Excludes `samples`.
  bool exact = false;
  // Draws of k for each p; a range with no more k than that is counted in
  // full. 0 means the listing's 1000 (b - 9), and at least 1000.
  uint32_t samples = 0;
  // At most 256 bytes. The empty text is a seed like any other.
  std::string seed = {};
};

// What one prime gave.
struct PrimeDensity {
  uint32_t p = 0;
  uint32_t terms = 0;  // The values of k that were counted or drawn.
  uint32_t primes_found = 0;

  double share() const { return static_cast<double>(primes_found) / terms; }
  bool operator==(const PrimeDensity&) const = default;
};

// Up to 1,024 consecutive primes of one size.
struct DensityPiece {
  uint32_t bits = 0;
  std::vector<PrimeDensity> primes;
  bool ends_row = false;  // The last piece of this size.

  bool operator==(const DensityPiece&) const = default;
};

// One row of the table. Shares are fractions.
struct DensityRow {
  uint32_t bits = 0;
  uint64_t primes = 0;        // The number of p.
  uint64_t terms = 0;         // Summed over them.
  uint64_t primes_found = 0;  // Likewise.
  double min = 0;
  double mean = 0;
  double max = 0;
  double theory = 0;  // 1 / ((bits - 1) ln 2)
};

class DensityExperiment {
 public:
  // INVALID_ARGUMENT starts with the field's name. Takes a few milliseconds,
  // and some tens at the largest size.
  static absl::StatusOr<DensityExperiment> Create(
      const DensityParameters& parameters, Kernel kernel = Kernel::kAuto);

  // Pieces come in the order of p, and take about the same time, some tens of
  // milliseconds, so the share of them that is done measures progress.
  size_t pieces() const { return starts_.size() - 1; }

  // The number of p in all pieces.
  size_t primes() const { return starts_.back() - starts_.front(); }

  // Runs on the caller's thread, and calls `checkpoint` before each p. Returns
  // CANCELLED, or OUT_OF_RANGE unless piece < pieces().
  absl::StatusOr<DensityPiece> Measure(size_t piece,
                                       const Checkpoint& checkpoint = {}) const;

 private:
  DensityExperiment() = default;

  DensityParameters parameters_;
  Kernel kernel_ = Kernel::kAuto;
  std::vector<uint32_t> primes_;  // All below 2^max_bits.
  std::vector<size_t> starts_;    // Of the pieces in primes_, and their end.
};

// Sums pieces into rows.
class DensityTable {
 public:
  // Takes the pieces in order. After one with `ends_row`, rows().back() is
  // complete.
  void Add(const DensityPiece& piece);

  const std::vector<DensityRow>& rows() const { return rows_; }

 private:
  std::vector<DensityRow> rows_;
  double sum_of_shares_ = 0;  // In the last row.
};

}  // namespace primeap

#endif  // PRIMEAP_DENSITY_H_
