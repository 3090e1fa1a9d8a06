#include "server/rpc/server.h"

#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <utility>

#include "server/rpc/listener.h"
#include "server/rpc/service.h"
#include "server/scheduler/scheduler.h"
#include "server/scheduler/usable_cpus.h"

namespace primeap::server {
namespace {

// What gRPC may hold besides the requests that the limits allow for: its own
// state for each call and connection, and requests on their way. Past its quota
// it ends calls at random, so Admission acts first.
constexpr size_t kTransportBytes = 2 * kMaxUnaccountedBytes;

// How many calls beyond max_calls one connection may have open, to be served or
// refused; the client keeps further ones back. gRPC holds about 45 KiB for
// each, and takes them in faster than they can be answered.
constexpr int kExtraCallsPerConnection = 1024;

// How often the server pings, to find the callers that vanished.
constexpr int kPingPeriodMs = 60'000;

// A caller that pings more often than this is cut off. Ours ping every 10 s.
constexpr int kLeastCallerPingPeriodMs = 5'000;

// How long the last statuses and replies have to reach their callers.
constexpr std::chrono::milliseconds kFarewell{1000};

int Saturated(double value) {
  return static_cast<int>(std::min<double>(value, INT_MAX));
}

void Configure(const Options& options, grpc::ServerBuilder& builder) {
  const Limits& limits = options.limits;
  // Up to here our own refusal names the flag; gRPC's says RESOURCE_EXHAUSTED.
  builder.SetMaxReceiveMessageSize(
      Saturated(limits.max_request_bytes + double{4 << 20}));
  BoundTransport(builder, kTransportBytes + limits.max_buffered_bytes +
                              limits.max_request_bytes);

  builder.AddChannelArgument(
      GRPC_ARG_MAX_CONCURRENT_STREAMS,
      Saturated(limits.max_calls + double{kExtraCallsPerConnection}));

  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kPingPeriodMs);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(
      GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
      kLeastCallerPingPeriodMs);
  if (options.max_connection_age_seconds > 0) {
    builder.AddChannelArgument(
        GRPC_ARG_MAX_CONNECTION_AGE_MS,
        Saturated(1000 * options.max_connection_age_seconds));
  }
}

}  // namespace

Server::Server(const Options& options)
    : scheduler_(std::make_unique<Scheduler>(
          options.threads > 0 ? options.threads : UsableCpus(),
          options.limits)) {}

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const Options& options) {
  if (options.threads < 0 || options.threads > kMaxThreads) {
    return absl::InvalidArgumentError("threads: must be from 1 to " +
                                      std::to_string(kMaxThreads) +
                                      ", or 0 for one on each CPU");
  }
  if (absl::Status status = CheckKernel(options.kernel); !status.ok()) {
    return status;
  }
  std::unique_ptr<Server> server(new Server(options));
  grpc::ServerBuilder builder;
  Configure(options, builder);
  server->service_ = std::make_unique<TripleService>(
      *server->scheduler_, options.kernel, options.observer, builder);
  absl::StatusOr<std::unique_ptr<grpc::Server>> transport =
      options.listen ? Listen(builder, *options.listen, options.credentials,
                              &server->port_)
                     : builder.BuildAndStart();
  if (!transport.ok()) return transport.status();
  if (*transport == nullptr) return absl::InternalError("gRPC did not start");
  server->transport_ = *std::move(transport);
  server->service_->Start();
  return server;
}

Server::~Server() {
  if (transport_ == nullptr) return;
  ReportNotReady();
  scheduler_->admission.Abort();
  // Without a deadline, a stalled reader or a health Watch would hold us here.
  transport_->Shutdown(std::chrono::system_clock::now() + kFarewell);
  service_->Stop();
}

std::shared_ptr<grpc::Channel> Server::InProcessChannel() {
  // The server's own limits bound a reply, and may allow over gRPC's 4 MiB.
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return transport_->InProcessChannel(arguments);
}

void Server::ReportNotReady() { SetReady(*transport_, false); }

void Server::Drain() {
  ReportNotReady();
  scheduler_->admission.Drain();
}

}  // namespace primeap::server
