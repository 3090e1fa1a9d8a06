// The service in terms of its own messages, with load balancing, retries and
// resumption. Client is built on this. Use it directly to move millions of
// word-size triples, where making big integers would cost more than finding
// the primes.
//
// Copies share one channel, and threads may share a Connection.

#ifndef PRIMEAP_CLIENT_CONNECTION_H_
#define PRIMEAP_CLIENT_CONNECTION_H_

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/client/options.h"
#include "primeap/v1/primeap.pb.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace primeap::client {

// The next results of a stream, perhaps none. It lives only during the call
// that receives it.
struct Chunk {
  const std::string& seed;
  const v1::Plan& plan;
  std::span<const v1::Result* const> results;
};

// Sinks run on the caller's thread. An error cancels the stream, which returns
// it.
using ChunkSink = std::function<absl::Status(const Chunk&)>;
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
  // stands for it in errors; `options.tls` is ignored.
  Connection(std::shared_ptr<grpc::Channel> channel, std::string name,
             Options options = {});

  // A copy for one job of several calls: they share one `options.timeout`,
  // which starts now.
  Connection SharingTimeout() const;

  // Gives `sink` each result once, in index order, even if the stream breaks
  // and another replica takes over. Draws the seed if it is empty.
  absl::Status Generate(v1::GenerateStreamRequest request,
                        const ChunkSink& sink) const;

  // The same, but skips FAILs and repeats of a q, and goes on to later indexes
  // until `sink` has had `count` triples. It remembers every q. With n found,
  // it returns OUT_OF_RANGE once 1000 + 32 n indexes in a row bring no new one.
  absl::Status GenerateDistinct(v1::GenerateStreamRequest request,
                                const ChunkSink& sink) const;

  absl::StatusOr<v1::Plan> ComputePlan(const v1::Parameters& parameters) const;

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
  std::shared_ptr<grpc::Channel> channel_;
  std::string name_;
  Options options_;
  std::optional<std::chrono::steady_clock::time_point> job_start_;
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CONNECTION_H_
