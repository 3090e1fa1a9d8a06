#include "server/daemon/daemon.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/server.h>

#include <chrono>
#include <csignal>
#include <functional>
#include <memory>
#include <utility>

#include "grpc/health/v1/health.pb.h"
#include "server/daemon/known_answers.h"
#include "server/daemon/log.h"
#include "server/daemon/metrics.h"
#include "server/daemon/tls.h"
#include "server/rpc/listener.h"

namespace primeap::server {
namespace {

// The memory for the port of the probes, whose messages are a few bytes long.
constexpr size_t kProbeBytes = 16 << 20;

// How often the TLS files are read. A change takes two readings.
constexpr timespec kTlsPoll = {.tv_sec = 0, .tv_nsec = 250'000'000};

// Blocks the signals that stop us, so that they can be waited for.
class StopSignals {
 public:
  StopSignals() {
    sigemptyset(&signals_);
    sigaddset(&signals_, SIGTERM);
    sigaddset(&signals_, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
    // A log pipe that has lost its reader is no reason to stop serving.
    std::signal(SIGPIPE, SIG_IGN);
  }

  // Whether a signal comes within `time`.
  bool ComeWithin(const timespec& time) const {
    return sigtimedwait(&signals_, nullptr, &time) > 0;
  }

  // Waits up to `seconds` for `done`. False if a signal comes first.
  bool Outlast(double seconds, const std::function<bool()>& done) const {
    const auto deadline = Clock::now() + std::chrono::duration<double>(seconds);
    constexpr timespec kPoll = {.tv_sec = 0, .tv_nsec = 10'000'000};
    while (Clock::now() < deadline && !done()) {
      if (ComeWithin(kPoll)) return false;
    }
    return true;
  }

 private:
  sigset_t signals_{};
};

class Daemon {
 public:
  explicit Daemon(const Settings& settings)
      : settings_(settings),
        kernel_(settings.server.kernel == Kernel::kAuto
                    ? WidestKernel()
                    : settings.server.kernel),
        metrics_(kernel_) {}

  ~Daemon() {
    // Now, or an open health Watch would keep it waiting.
    if (probes_) probes_->Shutdown(std::chrono::system_clock::now());
  }

  absl::Status Start() {
    absl::Status status =
        CheckKnownAnswers(settings_.server.kernel, KnownAnswers());
    if (status.ok()) status = StartService();
    if (status.ok()) status = StartMetrics();
    if (status.ok()) status = StartProbes();
    if (status.ok()) Announce();
    return status;
  }

  void ServeUntil(const StopSignals& signals) {
    while (!signals.ComeWithin(kTlsPoll)) {
      if (tls_) tls_->Refresh();
    }
  }

  void Drain(const StopSignals& signals) {
    const Admission& admission = server_->scheduler().admission;
    server_->ReportNotReady();
    if (probes_) SetReady(*probes_, false);
    Log(Severity::kInfo, "draining",
        {{"open_calls", static_cast<int>(admission.open_calls())}});
    if (!signals.Outlast(settings_.drain_delay_seconds, [] { return false; })) {
      return;
    }
    server_->Drain();
    signals.Outlast(settings_.drain_seconds,
                    [&] { return admission.open_calls() == 0; });
  }

 private:
  absl::Status StartService() {
    Options options = settings_.server;
    auto tls = Tls::Load(settings_.tls);
    if (!tls.ok()) return tls.status();
    tls_ = *std::move(tls);
    if (tls_) options.credentials = tls_->MakeCredentials();
    options.observer.call_ended = LogCall;
    if (!settings_.metrics_listen.empty()) {
      options.observer.call_ended = [this](const CallRecord& call) {
        LogCall(call);
        metrics_.CountCall(call);
      };
      options.observer.results_made =
          std::bind_front(&Metrics::CountResults, &metrics_);
      options.observer.primes_listed =
          std::bind_front(&Metrics::CountListed, &metrics_);
    }
    // Both are static initialisers that the linker would otherwise drop.
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    google::protobuf::LinkMessageReflection<
        grpc::health::v1::HealthCheckRequest>();

    auto server = Server::Start(options);
    if (!server.ok()) return server.status();
    server_ = *std::move(server);
    return absl::OkStatus();
  }

  absl::Status StartMetrics() {
    if (settings_.metrics_listen.empty()) return absl::OkStatus();
    auto endpoint = MetricsEndpoint::Open(settings_.metrics_listen, metrics_,
                                          server_->scheduler());
    if (!endpoint.ok()) return endpoint.status();
    endpoint_ = *std::move(endpoint);
    metrics_address_ =
        BoundAddress(settings_.metrics_listen, endpoint_->port());
    return absl::OkStatus();
  }

  // Kubernetes' gRPC probes cannot speak TLS, so they get a port of their own.
  absl::Status StartProbes() {
    if (settings_.health_listen.empty()) return absl::OkStatus();
    grpc::ServerBuilder builder;
    BoundTransport(builder, kProbeBytes);
    int port = 0;
    auto probes = Listen(builder, settings_.health_listen, nullptr, &port);
    if (!probes.ok()) return probes.status();
    probes_ = *std::move(probes);
    health_address_ = BoundAddress(settings_.health_listen, port);
    return absl::OkStatus();
  }

  void Announce() const {
    const std::string address =
        BoundAddress(*settings_.server.listen, server_->port());
    const TlsFiles& tls = settings_.tls;
    if (tls.cert.empty() && !IsLoopback(address)) {
      Log(Severity::kWarning, "plaintext",
          {{"message",
            "listening beyond loopback without TLS: anyone on the network can "
            "call, and can read or change seeds and triples; see --tls-cert"}});
    }
    Log(Severity::kInfo, "serving",
        {{"address", address},
         {"tls", tls.cert.empty()        ? "off"
                 : tls.client_ca.empty() ? "server"
                                         : "mutual"},
         {"threads", server_->scheduler().workers.count()},
         {"kernel", std::string(KernelName(kernel_))},
         {"known_answers", "passed"},
         {"metrics", metrics_address_},
         {"health", health_address_},
         {"version", PRIMEAP_VERSION}});
  }

  const Settings& settings_;
  const Kernel kernel_;
  Metrics metrics_;
  std::unique_ptr<Tls> tls_;
  std::unique_ptr<Server> server_;
  std::unique_ptr<MetricsEndpoint> endpoint_;
  std::unique_ptr<grpc::Server> probes_;
  std::string metrics_address_;
  std::string health_address_;
};

}  // namespace

absl::Status RunDaemon(const Settings& settings) {
  const StopSignals signals;
  Daemon daemon(settings);
  if (absl::Status status = daemon.Start(); !status.ok()) return status;
  daemon.ServeUntil(signals);
  daemon.Drain(signals);
  return absl::OkStatus();
}

}  // namespace primeap::server
