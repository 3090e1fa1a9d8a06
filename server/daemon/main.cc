// The life of primeap-server: start-up, serving, and the drain at the end.

#include <grpcpp/ext/proto_server_reflection_plugin.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <exception>
#include <functional>
#include <future>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/synchronization/mutex.h"
#include "grpc/health/v1/health.pb.h"
#include "server/daemon/known_answers.h"
#include "server/daemon/log.h"
#include "server/daemon/metrics.h"
#include "server/daemon/settings.h"
#include "server/daemon/tls.h"
#include "server/rpc/listener.h"
#include "server/scheduler/job.h"
#include "server/scheduler/system.h"

namespace primeap::server {
namespace {

// The descriptors that are kept from the main port: for the two side ports, and
// for gRPC, the log and the TLS files.
constexpr uint64_t kOtherDescriptors = 2 * kSidePortConnections + 32;

// How often the ports are checked and the TLS files are read. A change of those
// takes two readings.
constexpr timespec kUpkeep = {.tv_sec = 0, .tv_nsec = 250'000'000};

// Blocks the signals that stop us, so that they can be waited for. Make it
// before any thread starts, since all must block them.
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

  absl::Status Start() {
    // Only a new thread is sure of its stack.
    EnlargeThreadStacks();
    absl::Status status = std::async(std::launch::async, CheckKnownAnswers,
                                     settings_.server.kernel, KnownAnswers())
                              .get();
    if (status.ok()) status = StartService();
    if (status.ok()) status = StartMetrics();
    if (status.ok()) Announce();
    return status;
  }

  void ServeUntil(const StopSignals& signals) {
    for (bool is_live = true; !signals.ComeWithin(kUpkeep);) {
      if (tls_) tls_->Refresh();
      if (server_->IsLive() == is_live) continue;
      is_live = !is_live;
      server_->UpdateHealth(/*takes_calls=*/true);
      Log(is_live ? Severity::kInfo : Severity::kError,
          is_live ? "accepting" : "cannot_accept");
    }
  }

  // A second signal cuts it short.
  void Drain(const StopSignals& signals) {
    const Admission& admission = server_->scheduler().admission;
    server_->UpdateHealth(/*takes_calls=*/false);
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
    const uint64_t descriptors =
        ClaimDescriptors(options.max_connections + kOtherDescriptors);
    max_connections_ =
        std::max(descriptors, kOtherDescriptors + 1) - kOtherDescriptors;
    options.max_connections = max_connections_;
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
    auto listener = Listener::Bind(settings_.metrics_listen);
    if (!listener.ok()) return listener.status();
    endpoint_.emplace(*std::move(listener), metrics_, *server_);
    return absl::OkStatus();
  }

  void Announce() const {
    const std::string& address = server_->listener()->address();
    const Listener* health = server_->health_listener();
    const TlsFiles& tls = settings_.tls;
    if (tls.cert.empty() && !IsLoopback(address)) {
      Log(Severity::kWarning, "plaintext",
          {{"message",
            "listening beyond loopback without TLS: anyone on the network can "
            "call, and can read or change seeds and triples; see --tls-cert"}});
    }
    if (max_connections_ < settings_.server.max_connections) {
      Log(Severity::kWarning, "few_descriptors",
          {{"message", absl::StrCat("the hard limit on open files (ulimit -Hn) "
                                    "lowers --max-connections to ",
                                    max_connections_)}});
    }
    Log(Severity::kInfo, "serving",
        {{"address", address},
         {"tls", tls.cert.empty()        ? "off"
                 : tls.client_ca.empty() ? "server"
                                         : "mutual"},
         {"threads", server_->scheduler().workers.count()},
         {"kernel", std::string(KernelName(kernel_))},
         {"known_answers", "passed"},
         {"max_connections", static_cast<int>(max_connections_)},
         {"metrics", endpoint_ ? endpoint_->address() : ""},
         {"health", health != nullptr ? health->address() : ""},
         {"version", PRIMEAP_VERSION}});
  }

  const Settings& settings_;
  const Kernel kernel_;
  Metrics metrics_;
  std::unique_ptr<Tls> tls_;
  std::unique_ptr<Server> server_;
  std::optional<MetricsEndpoint> endpoint_;
  uint32_t max_connections_ = 0;
};

// An error means that it never served.
absl::Status RunDaemon(const Settings& settings) {
  const StopSignals signals;
  Daemon daemon(settings);
  if (absl::Status status = daemon.Start(); !status.ok()) return status;
  daemon.ServeUntil(signals);
  daemon.Drain(signals);
  return absl::OkStatus();
}

int Main(int argc, char** argv) {
  // Debian's Abseil is built to abort on a suspected lock cycle within gRPC.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);

  Settings settings;
  if (const std::optional<int> code = ParseSettings(argc, argv, &settings)) {
    return *code;
  }
  StartLog(settings.log_level);
  const absl::Status status = RunDaemon(settings);
  if (status.ok()) {
    Log(Severity::kInfo, "stopped");
    return 0;
  }
  Log(Severity::kError, "cannot_start",
      {{"message", static_cast<std::string>(status.message())}});
  return absl::IsInvalidArgument(status) ? 2 : 1;
}

}  // namespace
}  // namespace primeap::server

int main(int argc, char** argv) {
  try {
    return primeap::server::Main(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "primeap-server: " << error.what() << '\n';
    return 1;
  }
}
