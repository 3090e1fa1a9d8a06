#include "server/rpc/server.h"

#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <utility>

#include "deploy/compat/grpc_server.h"
#include "primeap/v1/primeap.grpc.pb.h"
#include "server/rpc/listener.h"
#include "server/rpc/request.h"
#include "server/rpc/service.h"
#include "server/scheduler/system.h"

namespace primeap::server {
namespace {

// What gRPC may hold besides the requests that the limits allow for: its own
// state for each call and connection, and requests on their way. Past its quota
// it ends calls at random, so Admission acts first.
constexpr size_t kTransportBytes = 2 * kMaxUnaccountedBytes;

// The same for the port of the probes, whose messages are a few bytes long.
constexpr size_t kProbeBytes = 16 << 20;

// Reflection ties a thread to each open call. With threads of its own, idle
// callers of it can shut out only each other.
constexpr int kReflectionThreads = 16;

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

// Starts `builder`'s server, with the health service and within about `bytes`
// of memory, on the connections that `listener` accepts.
std::unique_ptr<grpc::Server> Serve(
    grpc::ServerBuilder& builder, size_t bytes,
    const std::shared_ptr<grpc::ServerCredentials>& credentials,
    Listener& listener, Listener::Bound bound) {
  grpc::EnableDefaultHealthCheckService(true);
  builder.SetResourceQuota(
      grpc::ResourceQuota().Resize(bytes).SetMaxThreads(kReflectionThreads));
  // Probing would let every call send megabytes before it is admitted. Without
  // it that is 64 KiB, and more only once the request is being read.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  InflateWithinLimits(builder);
  Listener::Serve serve = compat::AddAcceptor(
      builder, credentials ? credentials : grpc::InsecureServerCredentials());
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (server != nullptr) listener.Start(std::move(bound), std::move(serve));
  return server;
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
  EnlargeThreadStacks();
  std::unique_ptr<Server> server(new Server(options));
  absl::Status status = server->StartService(options);
  if (status.ok() && !options.health_listen.empty())
    status = server->StartProbes(options.health_listen);
  if (!status.ok()) return status;
  server->UpdateHealth(/*takes_calls=*/true);
  return server;
}

absl::Status Server::StartService(const Options& options) {
  if (options.listen) {
    auto listener = Listener::Bind(*options.listen);
    if (!listener.ok()) return listener.status();
    main_.listener = *std::move(listener);
  }
  grpc::ServerBuilder builder;
  // The service comes first, as its queue keeps gRPC initialised. Otherwise
  // gRPC would start and stop all its threads for each temporary object below.
  service_ = std::make_unique<TripleService>(*scheduler_, options.kernel,
                                             options.observer, builder);
  Configure(options, builder);
  const Limits& limits = options.limits;
  main_.server = !main_.listener
                     ? builder.BuildAndStart()
                     : Serve(builder,
                             kTransportBytes + limits.max_buffered_bytes +
                                 limits.max_request_bytes,
                             options.credentials, *main_.listener,
                             {options.max_connections, limits.min_stall_seconds,
                              [this] { return service_->BusyCallers(); }});
  if (main_.server == nullptr) return absl::InternalError("gRPC did not start");
  service_->Start();
  return absl::OkStatus();
}

absl::Status Server::StartProbes(const std::string& address) {
  auto listener = Listener::Bind(address);
  if (!listener.ok()) return listener.status();
  probes_.listener = *std::move(listener);
  grpc::ServerBuilder builder;
  probes_.server = Serve(builder, kProbeBytes, nullptr, *probes_.listener, {});
  return probes_.server ? absl::OkStatus()
                        : absl::InternalError("gRPC did not start");
}

Server::~Server() {
  if (main_.server == nullptr) return;
  UpdateHealth(/*takes_calls=*/false);
  scheduler_->admission.Abort();
  // Without a deadline, a stalled reader or a health Watch would hold us here.
  const auto now = std::chrono::system_clock::now();
  if (main_.listener) main_.listener->Stop();
  main_.server->Shutdown(now + kFarewell);
  service_->Stop();
  if (probes_.listener) probes_.listener->Stop();
  if (probes_.server) probes_.server->Shutdown(now);
}

int Server::port() const { return main_.listener ? main_.listener->port() : 0; }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() {
  // The server's own limits bound a reply, and may allow over gRPC's 4 MiB.
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return main_.server->InProcessChannel(arguments);
}

bool Server::IsLive() const {
  return (!main_.listener || main_.listener->is_alive()) &&
         (!probes_.listener || probes_.listener->is_alive());
}

void Server::UpdateHealth(bool takes_calls) {
  const bool is_live = IsLive();
  for (const Transport* port : {&main_, &probes_}) {
    if (!port->listener || !port->server) continue;
    grpc::HealthCheckServiceInterface& health =
        *port->server->GetHealthCheckService();
    health.SetServingStatus("liveness", is_live);
    health.SetServingStatus("", is_live && takes_calls);
    health.SetServingStatus(v1::TripleService::service_full_name(),
                            is_live && takes_calls);
  }
}

void Server::Drain() {
  UpdateHealth(/*takes_calls=*/false);
  scheduler_->admission.Drain();
}

}  // namespace primeap::server
