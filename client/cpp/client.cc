#include "primeap/client.h"

#include <iterator>

#include "absl/strings/str_cat.h"
#include "client/cpp/messages.h"
#include "client/cpp/verify_batch.h"
#include "core/numbers/status_macros.h"

namespace primeap::client {
namespace {

// A message would silently read this 0 as 1.
absl::Status RefuseZero(const char* field, uint64_t value) {
  if (value != 0) return absl::OkStatus();
  return ToStatus({field, "must be at least 1", {{field, 1}}});
}

template <class Struct, class Message>
absl::StatusOr<Struct> Converted(const absl::StatusOr<Message>& answer) {
  PRIMEAP_RETURN_IF_ERROR(answer.status());
  Struct converted;
  PRIMEAP_RETURN_IF_ERROR(FromMessage(*answer, &converted));
  return converted;
}

template <class T>
void MoveToEnd(std::vector<T>& from, std::vector<T>* to) {
  to->insert(to->end(), std::make_move_iterator(from.begin()),
             std::make_move_iterator(from.end()));
}

absl::Status ToBatch(const Chunk& chunk, Batch* batch) {
  batch->seed = chunk.seed;
  PRIMEAP_RETURN_IF_ERROR(FromMessage(chunk.plan, &batch->plan));
  batch->results.reserve(chunk.size());
  for (const v1::Result* result : chunk.results) {
    PRIMEAP_RETURN_IF_ERROR(
        FromMessage(*result, &batch->results.emplace_back()));
  }
  for (size_t i = 0; i < chunk.packed.size(); ++i) {
    batch->results.push_back(chunk.packed.Unpack(i, batch->plan));
  }
  return absl::OkStatus();
}

absl::Status ToBatch(const PrimeChunk& chunk, PrimeBatch* batch) {
  PRIMEAP_RETURN_IF_ERROR(FromMessage(chunk.composite, &batch->composite));
  batch->primes.reserve(chunk.size());
  for (const v1::Triple* prime : chunk.primes) {
    PRIMEAP_RETURN_IF_ERROR(FromMessage(*prime, &batch->primes.emplace_back()));
  }
  if (chunk.packed_q.empty()) return absl::OkStatus();
  Triple prime;
  prime.q_evidence = v1::EVIDENCE_DETERMINISTIC;
  PRIMEAP_RETURN_IF_ERROR(
      messages_internal::FromDecimal(chunk.order, &prime.order.emplace()));
  for (size_t i = 0; i < chunk.size(); ++i) {
    prime.q = ToInteger(chunk.q(i));
    if (chunk.order.empty()) prime.order = prime.q / 2;  // It is a safe prime.
    batch->primes.push_back(prime);
  }
  return absl::OkStatus();
}

// Makes a sink for chunks from one for batches, and gives it to `run`.
template <class ChunkType, class BatchType, class Run>
absl::Status InBatches(const std::function<bool(BatchType)>& sink,
                       const Run& run) {
  bool wants_more = true;
  const absl::Status status = run([&](const ChunkType& chunk) {
    if (chunk.size() == 0) return absl::OkStatus();
    BatchType batch;
    PRIMEAP_RETURN_IF_ERROR(ToBatch(chunk, &batch));
    wants_more = sink(std::move(batch));
    return wants_more ? absl::OkStatus() : absl::CancelledError();
  });
  return wants_more ? status : absl::OkStatus();
}

// Packed primes come without their evidence, which is known only below 2^64.
bool HasOnlyWords(const ListRequest& request) {
  return request.primality != v1::PRIMALITY_AKS &&
         (request.q_bits.value_or(65) <= 64 ||
          (request.q_max && *request.q_max <= UINT64_MAX));
}

// Adds a triple or a claim to `request`, and returns its weight.
absl::StatusOr<size_t> AddToCall(const Triple& triple,
                                 v1::VerifyRequest* request) {
  v1::Triple* message = request->add_triples();
  PRIMEAP_RETURN_IF_ERROR(ToMessage(request->check_extras()
                                        ? triple
                                        : Triple{.p = triple.p,
                                                 .q = triple.q,
                                                 .omega = triple.omega,
                                                 .order = triple.order},
                                    message));
  if (triple.order && triple.p == 0) message->clear_p();
  return VerifyWeight(*message);
}

absl::StatusOr<size_t> AddToCall(const Claim& claim,
                                 v1::VerifyRequest* request) {
  v1::Claim* message = request->add_claims();
  PRIMEAP_RETURN_IF_ERROR(ToMessage(claim, message));
  return VerifyWeight(*message);
}

// The refusal of one entry of `list`, in a call that began with entry `first`.
absl::Status Renumbered(RefusedClaim refused, const char* list, size_t first) {
  std::string& field = refused.refusal.field;
  const std::string entry =
      absl::StrCat(list, "[", first + refused.position, "].");
  if (field.empty()) return absl::InvalidArgumentError(entry + refused.cause);
  field.insert(0, entry);
  return ToStatus(refused.refusal);
}

// `list` is what errors call the triples or claims.
template <class Entry>
absl::StatusOr<std::vector<v1::Verdict>> VerifyInCalls(
    const Connection& connection, const char* list,
    std::span<const Entry> entries, const VerifyOptions& options) {
  std::vector<v1::Verdict> verdicts;
  while (verdicts.size() < entries.size()) {
    v1::VerifyRequest request;
    PRIMEAP_RETURN_IF_ERROR(ToMessage(options, &request));
    size_t weight = 0;
    for (const Entry& entry : entries.subspan(verdicts.size())) {
      PRIMEAP_ASSIGN_OR_RETURN(const size_t more, AddToCall(entry, &request));
      weight += more;
      if (weight >= kVerifyBatchWeight && options.factors.empty()) break;
    }
    PreferTriples(&request);
    const absl::StatusOr<v1::VerifyResponse> response =
        connection.Verify(request);
    if (const auto refused = FindRefusedClaim(response.status())) {
      return Renumbered(*refused, list, verdicts.size());
    }
    PRIMEAP_RETURN_IF_ERROR(response.status());
    verdicts.insert(verdicts.end(), response->verdicts().begin(),
                    response->verdicts().end());
  }
  return verdicts;
}

}  // namespace

absl::StatusOr<Client> Client::Connect(std::string_view target,
                                       const Options& options) {
  absl::StatusOr<Connection> connection = Connection::Open(target, options);
  PRIMEAP_RETURN_IF_ERROR(connection.status());
  return Client(*std::move(connection));
}

absl::StatusOr<Batch> Client::Generate(const Request& request) const {
  Batch all;
  PRIMEAP_RETURN_IF_ERROR(Stream(request, [&all](Batch batch) {
    if (all.results.empty()) {
      all = std::move(batch);
    } else {
      MoveToEnd(batch.results, &all.results);
    }
    return true;
  }));
  return all;
}

absl::Status Client::Stream(const Request& request,
                            const std::function<bool(Batch)>& sink) const {
  PRIMEAP_RETURN_IF_ERROR(RefuseZero("count", request.count));
  PRIMEAP_RETURN_IF_ERROR(
      RefuseZero("max_attempts", request.parameters.max_attempts));
  v1::GenerateStreamRequest message;
  PRIMEAP_RETURN_IF_ERROR(ToMessage(request, &message));
  message.set_packed(true);
  return InBatches<Chunk>(sink, [&](const ChunkSink& take) {
    return request.distinct ? connection_.GenerateDistinct(message, take)
                            : connection_.Generate(message, take);
  });
}

absl::StatusOr<Plan> Client::ComputePlan(const Parameters& parameters) const {
  PRIMEAP_RETURN_IF_ERROR(RefuseZero("max_attempts", parameters.max_attempts));
  v1::Parameters message;
  PRIMEAP_RETURN_IF_ERROR(ToMessage(parameters, &message));
  return Converted<Plan>(connection_.ComputePlan(message));
}

absl::StatusOr<PrimeBatch> Client::ListPrimes(
    const ListRequest& request) const {
  PrimeBatch all = {.composite = {0, v1::BASIS_PROVEN}, .primes = {}};
  PRIMEAP_RETURN_IF_ERROR(StreamPrimes(request, [&all](PrimeBatch batch) {
    all.composite = batch.composite;
    MoveToEnd(batch.primes, &all.primes);
    return true;
  }));
  return all;
}

absl::Status Client::StreamPrimes(
    const ListRequest& request,
    const std::function<bool(PrimeBatch)>& sink) const {
  v1::ListPrimesRequest message;
  PRIMEAP_RETURN_IF_ERROR(ToMessage(request, &message));
  message.set_packed(HasOnlyWords(request));
  return InBatches<PrimeChunk>(sink, [&](const PrimeSink& take) {
    return connection_.ListPrimes(message, take).status();
  });
}

absl::StatusOr<uint64_t> Client::CountPrimes(const ListRequest& request) const {
  v1::ListPrimesRequest message;
  PRIMEAP_RETURN_IF_ERROR(ToMessage(request, &message));
  message.set_total(true);
  return connection_.ListPrimes(
      message, [](const PrimeChunk& /*none*/) { return absl::OkStatus(); });
}

absl::StatusOr<FoundRoot> Client::FindRoot(const RootRequest& request) const {
  v1::FindRootRequest message;
  PRIMEAP_RETURN_IF_ERROR(ToMessage(request, &message));
  if (request.order == 0) message.clear_order();
  return Converted<FoundRoot>(connection_.FindRoot(message));
}

absl::StatusOr<Moduli> Client::GenerateModuli(
    const ModuliRequest& request) const {
  PRIMEAP_RETURN_IF_ERROR(
      RefuseZero("max_attempts", request.parameters.max_attempts));
  v1::GenerateModuliRequest message;
  PRIMEAP_RETURN_IF_ERROR(ToMessage(request, &message));
  return Converted<Moduli>(connection_.GenerateModuli(std::move(message)));
}

absl::StatusOr<std::vector<v1::Verdict>> Client::Verify(
    std::span<const Triple> triples, const VerifyOptions& options) const {
  return VerifyInCalls(connection_.SharingTimeout(), "triples", triples,
                       options);
}

absl::StatusOr<std::vector<v1::Verdict>> Client::VerifyClaims(
    std::span<const Claim> claims, const VerifyOptions& options) const {
  return VerifyInCalls(connection_.SharingTimeout(), "claims", claims, options);
}

}  // namespace primeap::client
