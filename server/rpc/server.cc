#include "server/rpc/server.h"

#include <grpcpp/resource_quota.h>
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

// Threads that stay to wait for calls. With gRPC's two, a few callers at once
// make it start and end a thread for most calls.
constexpr int kIdleThreads = 16;

// Threads beyond max_calls, which poll, refuse calls and send last replies.
constexpr int kSpareThreads = 4 * kIdleThreads;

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
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, kIdleThreads);
  builder.SetResourceQuota(grpc::ResourceQuota().SetMaxThreads(
      Saturated(limits.max_calls + double{kSpareThreads})));

  // Pings find the callers that vanished, and let callers find a frozen server.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(
      GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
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
          options.limits)),
      service_(std::make_unique<TripleService>(
          *scheduler_, options.kernel, options.limits, options.observer)) {}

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
  builder.RegisterService(server->service_.get());
  absl::StatusOr<std::unique_ptr<grpc::Server>> transport =
      options.listen ? Listen(builder, *options.listen, options.credentials,
                              &server->port_)
                     : builder.BuildAndStart();
  if (!transport.ok()) return transport.status();
  if (*transport == nullptr) return absl::InternalError("gRPC did not start");
  server->transport_ = *std::move(transport);
  return server;
}

Server::~Server() {
  if (transport_ == nullptr) return;
  ReportNotReady();
  scheduler_->Abort();
  // Without a deadline, a stalled reader or a health Watch would hold us here.
  transport_->Shutdown(std::chrono::system_clock::now() + kFarewell);
}

std::shared_ptr<grpc::Channel> Server::InProcessChannel() {
  return transport_->InProcessChannel(grpc::ChannelArguments());
}

void Server::ReportNotReady() { SetReady(*transport_, false); }

void Server::Drain() {
  ReportNotReady();
  scheduler_->Drain();
}

}  // namespace primeap::server
