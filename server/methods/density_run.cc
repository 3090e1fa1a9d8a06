#include <algorithm>
#include <utility>

#include "primeap/density.h"
#include "server/convert/from_proto.h"
#include "server/methods/methods.h"
#include "server/scheduler/spread.h"

namespace primeap::server {
namespace {

// An experiment should give the same table each time, unless asked not to.
constexpr char kDefaultDensitySeed[] = "1";

// A piece has up to 1,024 primes, each with three numbers of 32 bits.
constexpr uint64_t kDensityPieceBytes = 24 << 10;

absl::StatusOr<DensityParameters> DensityFromProto(
    const v1::MeasureDensityRequest& request, const Limits& limits) {
  DensityParameters parameters = {
      .range = request.range() == v1::DENSITY_RANGE_CAPTION
                   ? DensityRange::kCaption
                   : DensityRange::kListing,
      .exact = request.exact(),
      .samples = request.samples(),
      .seed = request.seed().empty() ? kDefaultDensitySeed : request.seed()};
  if (request.has_min_bits()) parameters.min_bits = request.min_bits();
  if (request.has_max_bits()) parameters.max_bits = request.max_bits();
  // Past the core's own limit, no flag would help.
  if (parameters.max_bits > limits.max_density_bits &&
      limits.max_density_bits < kMaxDensityBits) {
    return OverLimit("max_bits", parameters.max_bits, "bits",
                     "--max-density-bits", limits.max_density_bits);
  }
  return parameters;
}

void WriteRow(const DensityRow& row, v1::DensityRow* proto) {
  proto->set_bits(row.bits);
  proto->set_primes(row.primes);
  proto->set_terms(row.terms);
  proto->set_primes_found(row.primes_found);
  proto->set_min(row.min);
  proto->set_mean(row.mean);
  proto->set_max(row.max);
  proto->set_theory(row.theory);
}

void WritePiece(const DensityPiece& piece, DensityTable& table,
                v1::MeasureDensityResponse* response) {
  for (const PrimeDensity& prime : piece.primes) {
    v1::PrimeDensity* proto = response->add_primes();
    proto->set_p(prime.p);
    proto->set_terms(prime.terms);
    proto->set_primes_found(prime.primes_found);
  }
  table.Add(piece);
  if (piece.ends_row) WriteRow(table.rows().back(), response->mutable_row());
}

}  // namespace

absl::Status MeasureDensity(const Backend& backend,
                            const v1::MeasureDensityRequest& request, Job& job,
                            const Sink<v1::MeasureDensityResponse>& send) {
  const auto parameters = DensityFromProto(request, backend.limits);
  if (!parameters.ok()) return parameters.status();
  // The experiment lists the primes below 2^max_bits, in about this many bytes.
  absl::Status status = job.Reserve(
      (uint64_t{1} << std::min(parameters->max_bits, kMaxDensityBits)) / 4);
  if (!status.ok()) return status;
  const auto experiment =
      DensityExperiment::Create(*parameters, backend.kernel);
  if (!experiment.ok()) return experiment.status();

  v1::MeasureDensityResponse header;
  header.set_seed(parameters->seed);
  header.set_pieces(experiment->pieces());
  status = send(header);
  if (!status.ok()) return status;

  DensityTable table;
  return Spread(job, experiment->pieces(), kDensityPieceBytes,
                [&](uint64_t i,
                    const Checkpoint& checkpoint) -> absl::StatusOr<Delivery> {
                  absl::StatusOr<DensityPiece> piece =
                      experiment->Measure(i, checkpoint);
                  if (!piece.ok()) return piece.status();
                  return [&, i, made = *std::move(piece)] {
                    v1::MeasureDensityResponse response;
                    response.set_pieces_done(i + 1);
                    response.set_pieces(experiment->pieces());
                    WritePiece(made, table, &response);
                    return send(response);
                  };
                });
}

}  // namespace primeap::server
