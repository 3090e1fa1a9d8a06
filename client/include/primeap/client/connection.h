// The service in terms of its own messages, with load balancing, retries and
// resumption. Client is built on this. Use it directly to move millions of
// word-size triples, where making big integers would cost more than finding
// the primes.
//
// Copies share one channel, and threads may share a Connection.

#ifndef PRIMEAP_CLIENT_CONNECTION_H_
#define PRIMEAP_CLIENT_CONNECTION_H_

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/client/options.h"
#include "primeap/client/packed.h"
#include "primeap/v1/primeap.pb.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace primeap::client {

class Dialer;

// The next results of a stream, perhaps none. It lives only during the call
// that receives it.
struct Chunk {
  const std::string& seed;
  const v1::Plan& plan;
  std::span<const v1::Result* const> results;
  // Takes the place of `results`, if the request has `packed` and the server
  // obliges. That may change from one chunk to the next.
  PackedRows packed = {};
  const v1::DistinctRule* distinct_rule = nullptr;  // Version 0.1.0 sends none.

  size_t size() const { return results.size() + packed.size(); }
  // The `count` results from position `first`.
  Chunk Slice(size_t first, size_t count) const;
};

// The next primes of a list, perhaps none. It lives as long as a Chunk does.
struct PrimeChunk {
  const std::string& order;  // Empty for safe primes: each has (q - 1) / 2.
  const v1::Bound& composite;
  std::span<const v1::Triple* const> primes;
  // Takes the place of `primes`, as Chunk::packed does of `results`.
  std::string_view packed_q;
  size_t q_words;

  size_t size() const {
    return packed_q.empty() ? primes.size() : packed_q.size() / (8 * q_words);
  }
  // Only if they are packed.
  Cell q(size_t i) const {
    return packed_q.substr(8 * q_words * i, 8 * q_words);
  }
};

// Sinks run on the caller's thread. An error cancels the stream, which returns
// it.
using ChunkSink = std::function<absl::Status(const Chunk&)>;
using PrimeSink = std::function<absl::Status(const PrimeChunk&)>;
using DensitySink =
    std::function<absl::Status(const v1::MeasureDensityResponse&)>;

class Connection {
 public:
  // `target` is one of:
  //   host:port          every address of the name; the port defaults to 50051
  //   dns:///host:port   the same
  //   a:port,b:port,...  a fixed list; names in it are looked up once, now
  //   unix:path
  // Calls take the replicas in turn. Nothing is dialled until the first call.
  static absl::StatusOr<Connection> Open(std::string_view target,
                                         const Options& options = {});

  // Uses a channel of the caller's making, such as an in-process one. `name`
  // stands for it in errors; `options.tls` is ignored. Requests are shared out
  // only if `options.parallel_calls` asks for that.
  Connection(std::shared_ptr<grpc::Channel> channel, std::string name,
             Options options = {});

  // A copy for one job of several calls: they share one `options.timeout`,
  // which starts now.
  Connection SharingTimeout() const;

  // Gives `sink` each result once, in index order, even if the stream breaks
  // and another replica takes over. Draws the seed if it is empty. A large
  // request is shared out over the replicas, in bounded memory.
  absl::Status Generate(v1::GenerateStreamRequest request,
                        const ChunkSink& sink) const;

  // The same, but skips FAILs and repeats of a q, and goes on to later indexes
  // until `sink` has had `count` triples. It remembers every q. It returns
  // OUT_OF_RANGE if it gives up, by the rule in primeap/distinct.h.
  absl::Status GenerateDistinct(v1::GenerateStreamRequest request,
                                const ChunkSink& sink) const;

  absl::StatusOr<v1::Plan> ComputePlan(const v1::Parameters& parameters) const;

  // Gives `sink` each prime once, in sequence, even if the stream breaks.
  // Returns how many there were, or for `total` how many were counted.
  absl::StatusOr<uint64_t> ListPrimes(v1::ListPrimesRequest request,
                                      const PrimeSink& sink) const;

  absl::StatusOr<v1::FindRootResponse> FindRoot(
      const v1::FindRootRequest& request) const;

  // Draws the seed if it is empty.
  absl::StatusOr<v1::GenerateModuliResponse> GenerateModuli(
      v1::GenerateModuliRequest request) const;

  // One call, with a verdict for each triple; the server limits its size.
  absl::StatusOr<v1::VerifyResponse> Verify(
      const v1::VerifyRequest& request) const;

  // Gives `sink` each message once, in order. If the stream breaks, another
  // replica starts the work again, with the same seed.
  absl::Status MeasureDensity(v1::MeasureDensityRequest request,
                              const DensitySink& sink) const;

  // Asks one replica's standard health service, once.
  absl::StatusOr<bool> IsServing(const std::string& service = {}) const;

 private:
  // Calls a unary `method` of the stub, with retries.
  template <class Response, class Request, class Method>
  absl::StatusOr<Response> Call(Method method, const Request& request) const;

  std::shared_ptr<grpc::Channel> channel_;
  std::shared_ptr<const Dialer> dialer_;  // Null for a caller's own channel.
  std::string name_;
  Options options_;
  std::optional<std::chrono::steady_clock::time_point> job_start_;
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CONNECTION_H_
