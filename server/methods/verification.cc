#include "server/methods/verification.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "primeap/verify.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "server/scheduler/spread.h"

namespace primeap::server {
namespace {

// Word-size triples take microseconds each; any other is worth a hand-off.
constexpr size_t kWordSizeTriplesPerPiece = 256;

constexpr size_t kMaxVerdictBytes = 64;

absl::StatusOr<Verifier> VerifierFromProto(const v1::VerifyRequest& request,
                                           const Limits& limits) {
  const absl::StatusOr<Primality> primality =
      PrimalityFromProto(request.primality());
  if (!primality.ok()) return primality.status();
  VerifyOptions options = {.primality = *primality};
  if (request.has_composite_probability()) {
    options.composite_probability = request.composite_probability();
  }
  return Verifier::Create(options, CoreLimits(limits));
}

absl::StatusOr<Triple> TripleFromProto(const v1::Triple& proto,
                                       const Limits& limits) {
  auto p = IntegerFromProto("p", proto.p(), limits);
  if (!p.ok()) return p.status();
  auto q = IntegerFromProto("q", proto.q(), limits);
  if (!q.ok()) return q.status();
  auto omega = IntegerFromProto("omega", proto.omega(), limits);
  if (!omega.ok()) return omega.status();
  return Triple{*std::move(p), *std::move(q), *std::move(omega)};
}

size_t WordsOf(const Triple& triple) {
  return mpz_size(triple.p.backend().data()) +
         mpz_size(triple.q.backend().data()) +
         mpz_size(triple.omega.backend().data());
}

absl::StatusOr<std::vector<Triple>> ReadTriples(
    const v1::VerifyRequest& request, const Verifier& verifier,
    const Limits& limits, Job& job) {
  const size_t count = request.triples_size();
  if (count > limits.max_verify_triples) {
    return OverLimit("triples", count, "in one call", "--max-verify-triples",
                     limits.max_verify_triples, "send them in several calls");
  }
  std::vector<Triple> triples;
  triples.reserve(count);
  for (const v1::Triple& proto : request.triples()) {
    if (!job.checkpoint()()) return absl::CancelledError();
    absl::StatusOr<Triple> triple = TripleFromProto(proto, limits);
    absl::Status status =
        triple.ok() ? verifier.CheckSizes(*triple) : triple.status();
    if (!status.ok()) {
      return absl::InvalidArgumentError(
          absl::StrCat("triples[", triples.size(), "].", status.message()));
    }
    // A number such as 2^16000 is far larger than its text.
    status = job.Reserve(8 * WordsOf(*triple) + kMaxVerdictBytes);
    if (!status.ok()) return status;
    triples.push_back(*std::move(triple));
  }
  return triples;
}

}  // namespace

absl::Status Verify(const Backend& backend, const v1::VerifyRequest& request,
                    Job& job, const Sink<v1::VerifyResponse>& send) {
  const Limits& limits = backend.limits;
  const absl::StatusOr<Verifier> verifier = VerifierFromProto(request, limits);
  if (!verifier.ok()) return verifier.status();
  const auto triples = ReadTriples(request, *verifier, limits, job);
  if (!triples.ok()) return triples.status();

  v1::VerifyResponse header;
  header.set_strict(true);
  if (absl::Status sent = send(header); !sent.ok()) return sent;

  const bool quick =
      request.primality() != v1::PRIMALITY_AKS &&
      std::all_of(triples->begin(), triples->end(),
                  [](const Triple& triple) { return WordsOf(triple) <= 3; });
  const size_t size = quick ? kWordSizeTriplesPerPiece : 1;
  return Spread(
      job, (triples->size() + size - 1) / size, size * kMaxVerdictBytes,
      [&](uint64_t piece,
          const Checkpoint& checkpoint) -> absl::StatusOr<Delivery> {
        std::vector<Verdict> verdicts;
        const size_t end = std::min((piece + 1) * size, triples->size());
        for (size_t i = piece * size; i < end; ++i) {
          const auto verdict = verifier->Verify((*triples)[i], checkpoint);
          if (!verdict.ok()) return verdict.status();
          verdicts.push_back(*verdict);
        }
        return [&send, made = std::move(verdicts)] {
          v1::VerifyResponse part;
          for (const Verdict& verdict : made) {
            *part.add_verdicts() = VerdictToProto(verdict);
          }
          return send(part);
        };
      });
}

}  // namespace primeap::server
