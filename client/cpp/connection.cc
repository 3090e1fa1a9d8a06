#include "primeap/client/connection.h"

#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/generic/generic_stub.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <optional>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "client/cpp/channel.h"
#include "client/cpp/result_stream.h"
#include "client/cpp/retrier.h"
#include "client/cpp/sharing.h"
#include "core/numbers/status_macros.h"
#include "deploy/compat/protobuf.h"
#include "primeap/distinct.h"
#include "primeap/v1/primeap.grpc.pb.h"

namespace primeap::client {
namespace {

using Stub = v1::TripleService::Stub;

// Replaces an empty seed with 256 bits from the operating system, in hex, so
// that a retry repeats the same work. Refuses a seed that the wire cannot
// carry.
absl::Status PrepareSeed(std::string* seed) {
  if (seed->empty()) {
    std::array<char, 32> bytes;
    if (getentropy(bytes.data(), bytes.size()) != 0) {
      return absl::ErrnoToStatus(errno, "cannot draw a seed");
    }
    *seed = absl::BytesToHexString({bytes.data(), bytes.size()});
  }
  if (seed->size() > 256) {
    return ToStatus({"seed", absl::StrCat("must have at most 256 bytes, not ",
                                          seed->size(), "; try a hash of it")});
  }
  if (!compat::IsUtf8(*seed)) {
    return ToStatus({"seed", "must be UTF-8 text; try its bytes in hex"});
  }
  return absl::OkStatus();
}

constexpr uint64_t kEndOfIndexes = uint64_t{1} << 63;

DistinctRule RuleOf(const Chunk& chunk) {
  if (chunk.distinct_rule == nullptr) return {};
  const v1::DistinctRule& sent = *chunk.distinct_rule;
  DistinctRule rule = {.patience = sent.patience(),
                       .patience_per_q = sent.patience_per_q(),
                       .advice = sent.advice()};
  if (sent.has_primes()) rule.primes = sent.primes();
  return rule;
}

// The q of result i, or nothing for a FAIL. It is in decimal even if it came
// packed, since the next replica may not pack.
const std::string& ModulusOf(const Chunk& chunk, size_t i,
                             std::string* scratch) {
  if (!chunk.results.empty()) return chunk.results[i]->triple().q();
  scratch->clear();
  if (!chunk.packed.failed(i)) AppendDecimal(chunk.packed.q(i), scratch);
  return *scratch;
}

// Gives `sink` each run of results that `filter` keeps, and then the last run,
// even if that is empty.
absl::Status PassNewModuli(const Chunk& chunk, DistinctFilter& filter,
                           const ChunkSink& sink) {
  std::string scratch;
  size_t run = 0;  // Where the present run starts.
  size_t i = 0;
  for (; i < chunk.size() && !filter.finished(); ++i) {
    if (filter.Keep(ModulusOf(chunk, i, &scratch))) continue;
    if (run < i) PRIMEAP_RETURN_IF_ERROR(sink(chunk.Slice(run, i - run)));
    run = i + 1;
  }
  return sink(chunk.Slice(run, i - run));
}

// Whether `message` holds whole primes, in a form and a number that `request`
// allows.
bool Answers(const v1::ListPrimesResponse& message, const PrimeChunk& chunk,
             const v1::ListPrimesRequest& request) {
  if (!chunk.packed_q.empty() &&
      (!request.packed() || !message.primes().empty() || chunk.q_words == 0 ||
       chunk.packed_q.size() % (8 * chunk.q_words) != 0)) {
    return false;
  }
  return !request.has_count() || chunk.size() <= request.count();
}

// Makes `request` ask for what follows `chunk`, which is not empty.
void MovePast(const PrimeChunk& chunk, v1::ListPrimesRequest* request) {
  if (request->has_count()) request->set_count(request->count() - chunk.size());
  request->clear_after();
  if (chunk.primes.empty()) {
    AppendDecimal(chunk.q(chunk.size() - 1), request->mutable_after());
  } else {
    request->set_after(chunk.primes.back()->q());
  }
}

}  // namespace

Chunk Chunk::Slice(size_t first, size_t count) const {
  Chunk slice = *this;
  if (results.empty()) {
    slice.packed = packed.Slice(first, count);
  } else {
    slice.results = results.subspan(first, count);
  }
  return slice;
}

absl::StatusOr<Connection> Connection::Open(std::string_view target,
                                            const Options& options) {
  absl::StatusOr<Dialer> dialer = Dialer::Create(target, options.tls);
  PRIMEAP_RETURN_IF_ERROR(dialer.status());
  Connection connection(dialer->ToAnyReplica(), std::string(target), options);
  connection.dialer_ = std::make_shared<Dialer>(*std::move(dialer));
  return connection;
}

Connection::Connection(std::shared_ptr<grpc::Channel> channel, std::string name,
                       Options options)
    : channel_(std::move(channel)),
      name_(std::move(name)),
      options_(std::move(options)) {}

Connection Connection::SharingTimeout() const {
  Connection copy = *this;
  copy.job_start_ = job_start_.value_or(std::chrono::steady_clock::now());
  return copy;
}

absl::Status Connection::Generate(v1::GenerateStreamRequest request,
                                  const ChunkSink& sink) const {
  PRIMEAP_RETURN_IF_ERROR(PrepareSeed(request.mutable_seed()));
  request.set_count(std::max<uint64_t>(request.count(), 1));
  const auto make_retrier = [&, start = SharingTimeout().job_start_] {
    return std::make_unique<Retrier>(name_, options_, start, &request);
  };

  // One call asks for everything. Its first message has the plan, which shows
  // whether the work is better shared out.
  ResultStream stream(request);
  bool may_share = options_.parallel_calls == 0 ? dialer_ != nullptr
                                                : options_.parallel_calls > 1;
  bool shares = false;
  const auto take = [&](const Received& received) {
    PRIMEAP_RETURN_IF_ERROR(sink(stream.ToChunk(received)));
    shares = std::exchange(may_share, false) && IsWorthSharing(stream);
    return shares ? absl::CancelledError() : absl::OkStatus();
  };
  absl::Status status = stream.Run(*make_retrier(), channel_, take);
  if (!shares) return status;

  absl::Status from_sink;
  status = ShareOut(
      {channel_, dialer_ ? dialer_->ToEachReplica() : Channels(),
       options_.parallel_calls, make_retrier},
      stream, [&](const Chunk& chunk) { return from_sink = sink(chunk); });
  if (!from_sink.ok() || !absl::IsResourceExhausted(status)) return status;
  // Replicas that had no room for several calls may have room for one.
  return stream.Run(*make_retrier(), channel_, take);
}

absl::Status Connection::GenerateDistinct(v1::GenerateStreamRequest request,
                                          const ChunkSink& sink) const {
  PRIMEAP_RETURN_IF_ERROR(PrepareSeed(request.mutable_seed()));
  const uint64_t wanted = std::max<uint64_t>(request.count(), 1);
  request.set_count(wanted);

  DistinctFilter filter({}, wanted);
  bool has_rule = false;
  absl::Status from_sink;
  const auto take = [&](const Chunk& chunk) {
    if (!std::exchange(has_rule, true)) filter = {RuleOf(chunk), wanted};
    from_sink = PassNewModuli(chunk, filter, sink);
    return filter.finished() ? absl::CancelledError() : from_sink;
  };

  const Connection connection = SharingTimeout();
  while (true) {
    const absl::Status status = connection.Generate(request, take);
    PRIMEAP_RETURN_IF_ERROR(from_sink);
    if (filter.finished()) return filter.status();
    PRIMEAP_RETURN_IF_ERROR(status);
    const uint64_t next = request.first_index() + request.count();
    if (next == kEndOfIndexes) return filter.status();
    // While no new q turns up, each call is as long as all since the last one
    // did, so that giving up takes few calls.
    request.set_first_index(next);
    request.set_count(std::min(std::max(filter.missing(), filter.dry_run()),
                               kEndOfIndexes - next));
  }
}

absl::StatusOr<uint64_t> Connection::ListPrimes(v1::ListPrimesRequest request,
                                                const PrimeSink& sink) const {
  Retrier retrier(name_, options_, job_start_, &request);
  bool has_head = false;
  std::string order;
  v1::Bound composite;
  uint64_t listed = 0;
  uint64_t listed_before_call = 0;
  bool done = false;
  const auto take = [&](const v1::ListPrimesResponse& message) {
    if (!std::exchange(has_head, true)) {
      order = message.order();
      composite = message.composite();
    }
    const PrimeChunk chunk = {
        order,
        composite,
        {message.primes().data(), static_cast<size_t>(message.primes_size())},
        message.packed_q(),
        message.q_words()};
    if (!Answers(message, chunk, request)) {
      return absl::DataLossError(
          "the server sent a list that was not asked for");
    }
    if (chunk.size() != 0) {
      listed += chunk.size();
      MovePast(chunk, &request);
      retrier.NoteProgress();
      done = request.has_count() && request.count() == 0;
    }
    if (message.has_total()) {
      if (request.total()) listed = message.total();
      if (listed - listed_before_call != message.total()) {
        return absl::DataLossError("the server miscounted the primes it sent");
      }
      done = true;
    }
    return sink(chunk);
  };

  Stub stub(channel_);
  absl::Status stopped;
  PRIMEAP_RETURN_IF_ERROR(retrier.Run([&](grpc::ClientContext* context) {
    listed_before_call = listed;
    const grpc::Status status = ReadStream(
        context, stub.ListPrimes(context, request).get(), take, &stopped);
    return JudgeStream(status, !stopped.ok() || done);
  }));
  PRIMEAP_RETURN_IF_ERROR(stopped);
  return listed;
}

template <class Response, class Request, class Method>
absl::StatusOr<Response> Connection::Call(Method method,
                                          const Request& request) const {
  Retrier retrier(name_, options_, job_start_, &request);
  Stub stub(channel_);
  Response response;
  PRIMEAP_RETURN_IF_ERROR(retrier.Run([&](grpc::ClientContext* context) {
    grpc::Status status = (stub.*method)(context, request, &response);
    // A server of version 0.1.0 ignores later fields, so its answer may be to
    // another question; it is known by the lack of `strict`. Answers that have
    // no such field are to RPCs that this version cannot serve at all.
    if constexpr (requires { response.strict(); }) {
      if (status.ok() && !response.strict() && retrier.needs_strict_server()) {
        return NotStrict();
      }
    }
    return status;
  }));
  return response;
}

absl::StatusOr<v1::Plan> Connection::ComputePlan(
    const v1::Parameters& parameters) const {
  v1::ComputePlanRequest request;
  *request.mutable_parameters() = parameters;
  auto response = Call<v1::ComputePlanResponse>(&Stub::ComputePlan, request);
  PRIMEAP_RETURN_IF_ERROR(response.status());
  return std::move(*response->mutable_plan());
}

absl::StatusOr<v1::FindRootResponse> Connection::FindRoot(
    const v1::FindRootRequest& request) const {
  return Call<v1::FindRootResponse>(&Stub::FindRoot, request);
}

absl::StatusOr<v1::GenerateModuliResponse> Connection::GenerateModuli(
    v1::GenerateModuliRequest request) const {
  PRIMEAP_RETURN_IF_ERROR(PrepareSeed(request.mutable_seed()));
  return Call<v1::GenerateModuliResponse>(&Stub::GenerateModuli, request);
}

absl::StatusOr<v1::VerifyResponse> Connection::Verify(
    const v1::VerifyRequest& request) const {
  auto response = Call<v1::VerifyResponse>(&Stub::Verify, request);
  if (response.ok() && response->verdicts_size() !=
                           request.triples_size() + request.claims_size()) {
    return absl::DataLossError("the server sent the wrong number of verdicts");
  }
  return response;
}

absl::Status Connection::MeasureDensity(v1::MeasureDensityRequest request,
                                        const DensitySink& sink) const {
  if (!request.seed().empty()) {
    PRIMEAP_RETURN_IF_ERROR(PrepareSeed(request.mutable_seed()));
  }
  Retrier retrier(name_, options_, job_start_);
  uint32_t pieces = 0;
  uint32_t next = 0;  // The `pieces_done` of the first message not yet seen.
  const auto take = [&](const v1::MeasureDensityResponse& response) {
    if (next == 0) {
      pieces = response.pieces();
      request.set_seed(response.seed());
    }
    if (response.pieces() != pieces || response.pieces_done() > next) {
      return absl::DataLossError("the server sent pieces out of sequence");
    }
    if (response.pieces_done() < next) return absl::OkStatus();
    if (next++ != 0) retrier.NoteProgress();
    return sink(response);
  };

  Stub stub(channel_);
  absl::Status stopped;
  PRIMEAP_RETURN_IF_ERROR(retrier.Run([&](grpc::ClientContext* context) {
    const grpc::Status status = ReadStream(
        context, stub.MeasureDensity(context, request).get(), take, &stopped);
    return JudgeStream(status, !stopped.ok() || next > pieces);
  }));
  return stopped;
}

absl::StatusOr<bool> Connection::IsServing(const std::string& service) const {
  // On the wire these are the health protocol's two messages. Generating those
  // here would clash with any program that has its own copy.
  using Question = google::protobuf::StringValue;
  using Answer = google::protobuf::Int32Value;
  constexpr int kServing = 1;

  Question question;
  question.set_value(service);
  Answer answer;
  grpc::TemplatedGenericStub<Question, Answer> stub(channel_);
  const absl::Status asked =
      Retrier(name_, options_, job_start_)
          .RunOnce([&](grpc::ClientContext* context) {
            grpc::CompletionQueue queue;
            grpc::Status status;
            const auto call = stub.PrepareUnaryCall(
                context, "/grpc.health.v1.Health/Check", question, &queue);
            call->StartCall();
            call->Finish(&answer, &status, &answer);
            void* tag = nullptr;
            bool ok = false;
            queue.Next(&tag, &ok);
            return status;
          });
  if (absl::IsNotFound(asked)) {
    return ToStatus({"service",
                     "must be one that the server knows",
                     {{"service", "primeap.v1.TripleService"}}});
  }
  PRIMEAP_RETURN_IF_ERROR(asked);
  return answer.value() == kServing;
}

}  // namespace primeap::client
