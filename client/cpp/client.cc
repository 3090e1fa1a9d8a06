#include "primeap/client.h"

#include <iterator>

#include "absl/strings/str_cat.h"
#include "client/cpp/messages.h"
#include "client/cpp/status_macros.h"
#include "client/cpp/verify_batch.h"

namespace primeap::client {
namespace {

// Puts as many of `triples` into `request` as one call should carry.
void FillBatch(std::span<const Triple> triples, v1::VerifyRequest* request) {
  request->clear_triples();
  size_t weight = 0;
  for (size_t i = 0; i < triples.size() && weight < kVerifyBatchWeight; ++i) {
    v1::Triple* message = request->add_triples();
    message->set_p(triples[i].p.str());
    message->set_q(triples[i].q.str());
    message->set_omega(triples[i].omega.str());
    weight += VerifyWeight(*message);
  }
}

}  // namespace

absl::StatusOr<Client> Client::Connect(std::string_view target,
                                       const Options& options) {
  absl::StatusOr<Connection> connection = Connection::Open(target, options);
  PRIMEAP_CLIENT_TRY(connection.status());
  return Client(*std::move(connection));
}

absl::StatusOr<Batch> Client::Generate(const Request& request) const {
  Batch all;
  PRIMEAP_CLIENT_TRY(Stream(request, [&all](Batch batch) {
    if (all.results.empty()) {
      all = std::move(batch);
    } else {
      std::move(batch.results.begin(), batch.results.end(),
                std::back_inserter(all.results));
    }
    return true;
  }));
  return all;
}

absl::Status Client::Stream(const Request& request,
                            const std::function<bool(Batch)>& sink) const {
  v1::GenerateStreamRequest message;
  PRIMEAP_CLIENT_TRY(ToMessage(request, &message));
  bool wants_more = true;
  const auto convert = [&](const Chunk& chunk) {
    if (chunk.results.empty()) return absl::OkStatus();
    Batch batch;
    batch.seed = chunk.seed;
    PRIMEAP_CLIENT_TRY(FromMessage(chunk.plan, &batch.plan));
    batch.results.reserve(chunk.results.size());
    for (const v1::Result* result : chunk.results) {
      PRIMEAP_CLIENT_TRY(FromMessage(*result, &batch.results.emplace_back()));
    }
    wants_more = sink(std::move(batch));
    return wants_more ? absl::OkStatus() : absl::CancelledError();
  };
  const absl::Status status =
      request.distinct
          ? connection_.GenerateDistinct(std::move(message), convert)
          : connection_.Generate(std::move(message), convert);
  return wants_more ? status : absl::OkStatus();
}

absl::StatusOr<Plan> Client::ComputePlan(const Parameters& parameters) const {
  v1::Parameters message;
  PRIMEAP_CLIENT_TRY(ToMessage(parameters, &message));
  const absl::StatusOr<v1::Plan> answer = connection_.ComputePlan(message);
  PRIMEAP_CLIENT_TRY(answer.status());
  Plan plan;
  PRIMEAP_CLIENT_TRY(FromMessage(*answer, &plan));
  return plan;
}

absl::StatusOr<std::vector<v1::Verdict>> Client::Verify(
    std::span<const Triple> triples, const VerifyOptions& options) const {
  v1::VerifyRequest request;
  request.set_primality(options.primality);
  if (options.composite_probability) {
    request.set_composite_probability(*options.composite_probability);
  }
  const Connection connection = connection_.SharingTimeout();
  std::vector<v1::Verdict> verdicts;
  while (verdicts.size() < triples.size()) {
    FillBatch(triples.subspan(verdicts.size()), &request);
    const absl::StatusOr<v1::VerifyResponse> response =
        connection.Verify(request);
    if (const auto refused = FindRefusedTriple(response.status())) {
      return absl::InvalidArgumentError(
          absl::StrCat("triples[", verdicts.size() + refused->position, "].",
                       refused->cause));
    }
    PRIMEAP_CLIENT_TRY(response.status());
    verdicts.insert(verdicts.end(), response->verdicts().begin(),
                    response->verdicts().end());
  }
  return verdicts;
}

}  // namespace primeap::client
