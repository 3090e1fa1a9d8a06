#include "primeap/density.h"

#include <algorithm>
#include <bit>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "core/density/progression_sampler.h"
#include "core/numbers/guest.h"
#include "core/numbers/small_primes.h"
#include "core/progression/sieve.h"
#include "primeap/generator.h"

namespace primeap {
namespace {

constexpr size_t kMostPrimesInPiece = 1024;
// A piece's work, in sieved terms: about 20 ms.
constexpr uint64_t kPieceWork = uint64_t{1} << 23;
// A drawn term costs about as much as so many sieved ones.
constexpr uint64_t kWorkOfSample = 4;

// How one prime is measured.
struct Measurement {
  uint32_t terms;
  uint32_t last_k;
  bool sampled;
};

Measurement MeasurementOf(const DensityParameters& parameters, uint32_t p) {
  const uint32_t bits = std::bit_width(p);
  const bool listing = parameters.range == DensityRange::kListing;
  const uint32_t size = listing ? (uint64_t{1} << 2 * bits) / (2 * p) : p / 2;
  const uint32_t samples = parameters.samples != 0
                               ? parameters.samples
                               : 1000 * (std::max(bits, 10U) - 9);
  // The listing draws k from 1 to its size, but counts from 0 to one less.
  if (!parameters.exact && size > samples) return {samples, size, true};
  return {size, listing ? size - 1 : size, false};
}

absl::Status CheckDensityParameters(const DensityParameters& in) {
  const auto refuse = [](const auto&... words) {
    return absl::InvalidArgumentError(absl::StrCat(words...));
  };
  if (in.min_bits < kMinDensityBits || in.min_bits > kMaxDensityBits) {
    return refuse(
        "min_bits: must be from ", kMinDensityBits, " to ", kMaxDensityBits,
        "; try min_bits = ", std::clamp(in.max_bits, kMinDensityBits, 10U));
  }
  if (in.max_bits < in.min_bits || in.max_bits > kMaxDensityBits) {
    return refuse("max_bits: must be from min_bits, which is ", in.min_bits,
                  ", to ", kMaxDensityBits, "; try max_bits = ",
                  std::clamp(in.max_bits, in.min_bits, kMaxDensityBits));
  }
  if (in.exact && in.samples != 0) {
    return refuse("samples: an exact count draws none; try no samples");
  }
  if (in.samples > kMaxDensitySamples) {
    return refuse("samples: must be at most ", kMaxDensitySamples,
                  "; try samples = 10000");
  }
  if (in.seed.size() > kMaxSeedBytes) {
    return refuse("seed: must have at most ", kMaxSeedBytes, " bytes");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<DensityExperiment> DensityExperiment::Create(
    const DensityParameters& parameters, Kernel kernel) {
  const OwnState own;
  absl::Status status = CheckDensityParameters(parameters);
  status.Update(CheckKernel(kernel));
  if (!status.ok()) return status;

  DensityExperiment experiment;
  experiment.parameters_ = parameters;
  experiment.kernel_ = kernel;
  experiment.primes_ = PrimesBelow(uint32_t{1} << parameters.max_bits);
  const std::vector<uint32_t>& primes = experiment.primes_;
  std::vector<size_t>& starts = experiment.starts_;
  uint64_t work = 0;
  uint32_t bits = 0;
  for (size_t i = 0; i < primes.size(); ++i) {
    const uint32_t own_bits = std::bit_width(primes[i]);
    if (own_bits < parameters.min_bits) continue;
    if (own_bits != bits || work >= kPieceWork ||
        i - starts.back() == kMostPrimesInPiece) {
      starts.push_back(i);
      bits = own_bits;
      work = 0;
    }
    const Measurement measurement = MeasurementOf(parameters, primes[i]);
    work += measurement.terms * (measurement.sampled ? kWorkOfSample : 1);
  }
  starts.push_back(primes.size());
  return experiment;
}

absl::StatusOr<DensityPiece> DensityExperiment::Measure(
    size_t piece, const Checkpoint& host_checkpoint) const {
  return AsGuest(
      host_checkpoint,
      [&](const Checkpoint& checkpoint) -> absl::StatusOr<DensityPiece> {
        if (piece >= pieces())
          return absl::OutOfRangeError("there is no such piece");
        const size_t end = starts_[piece + 1];
        DensityPiece result;
        result.bits = std::bit_width(primes_[end - 1]);
        result.ends_row =
            end == primes_.size() || primes_[end] >> result.bits != 0;
        CountingSieve sieve(primes_);
        absl::StatusOr<ProgressionSampler> sampler =
            ProgressionSampler::Create(parameters_.seed, result.bits, kernel_);
        if (!sampler.ok()) return sampler.status();
        for (size_t i = starts_[piece]; i < end; ++i) {
          if (!MayContinue(checkpoint))
            return absl::CancelledError("cancelled");
          const uint32_t p = primes_[i];
          const auto [terms, last_k, sampled] = MeasurementOf(parameters_, p);
          result.primes.push_back(
              {p, terms,
               sampled ? sampler->CountPrimes(p, last_k, terms)
                       : sieve.CountPrimes(OneModulo(2 * p), last_k)});
        }
        return result;
      });
}

void DensityTable::Add(const DensityPiece& piece) {
  if (piece.primes.empty()) return;
  const OwnState own;
  if (rows_.empty() || rows_.back().bits != piece.bits) {
    rows_.push_back({.bits = piece.bits,
                     .min = 1,
                     .theory = 1 / ((piece.bits - 1) * std::numbers::ln2)});
    sum_of_shares_ = 0;
  }
  DensityRow& row = rows_.back();
  for (const PrimeDensity& prime : piece.primes) {
    ++row.primes;
    row.terms += prime.terms;
    row.primes_found += prime.primes_found;
    row.min = std::min(row.min, prime.share());
    row.max = std::max(row.max, prime.share());
    sum_of_shares_ += prime.share();
  }
  row.mean = sum_of_shares_ / static_cast<double>(row.primes);
}

}  // namespace primeap
