#include "server/daemon/settings.h"

#include <CLI/CLI.hpp>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "primeap/density.h"
#include "primeap/moduli.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap::server {
namespace {

constexpr char kFooter[] = R"(
Numbers may be written as 4194304, 4_194_304 or 2^22.

Examples:
  primeap-server
  primeap-server --listen '[::]:50051' --tls-cert tls.crt --tls-key tls.key
  PRIMEAP_THREADS=4 primeap-server --metrics-listen 127.0.0.1:9464)";

// Declares flags, in groups, each with its variable.
class FlagTable {
 public:
  explicit FlagTable(CLI::App& app) : app_(app) {}

  void Group(const char* name) { group_ = name; }

  CLI::Option* Text(const char* flag, const char* type, std::string* value,
                    const char* help) {
    return Add(flag, type, *value, help,
               [value](const std::string& text) { *value = text; });
  }

  template <typename T>
  void Count(const char* flag, T* value, uint32_t least, uint32_t most,
             const char* help) {
    Add(flag, "N", absl::StrCat(*value), help, [=](const std::string& text) {
      const absl::StatusOr<Integer> number = ParseInteger(text, 32);
      if (!number.ok() || *number < least || *number > most) {
        throw CLI::ValidationError(
            flag,
            absl::StrCat("must be a whole number from ", least, " to ", most));
      }
      *value = number->convert_to<T>();
    });
  }

  void Seconds(const char* flag, double* value, const char* help) {
    Add(flag, "S", absl::StrCat(*value), help, [=](const std::string& text) {
      const absl::StatusOr<double> number = ParseReal(text);
      if (!number.ok() || *number < 0 || *number > 1e6) {
        throw CLI::ValidationError(flag, "must be from 0 to 1000000 seconds");
      }
      *value = *number;
    });
  }

  CLI::Option* Add(const char* flag, const char* type,
                   const std::string& default_text, const char* help,
                   const std::function<void(const std::string&)>& store) {
    const std::string variable = absl::AsciiStrToUpper(
        absl::StrReplaceAll(flag, {{"--", "PRIMEAP_"}, {"-", "_"}}));
    return app_.add_option_function<std::string>(flag, store, help)
        ->type_name(type)
        ->default_str(default_text)
        ->envname(variable)
        ->group(group_);
  }

 private:
  CLI::App& app_;
  const char* group_ = "Options";
};

void AddServiceFlags(FlagTable& flags, Settings* settings) {
  Options* server = &settings->server;
  flags.Text("--listen", "ADDRESS", &*server->listen,
             "HOST:PORT or unix:PATH; port 0 picks a free one");
  flags.Count("--threads", &server->threads, 0, kMaxThreads,
              "Workers; 0 means the CPUs that affinity and quota allow");
  flags.Add("--kernel", "NAME", "auto", "auto, portable, avx2, avx512 or ifma",
            [server](const std::string& text) {
              const absl::StatusOr<Kernel> kernel = ParseKernel(text);
              const absl::Status status =
                  kernel.ok() ? CheckKernel(*kernel) : kernel.status();
              if (!status.ok()) {
                throw CLI::ValidationError(
                    "--kernel", static_cast<std::string>(status.message()));
              }
              server->kernel = *kernel;
            });

  flags.Group("TLS");
  flags.Text("--tls-cert", "FILE", &settings->tls.cert,
             "The server's certificate chain, as PEM");
  flags.Text("--tls-key", "FILE", &settings->tls.key,
             "Its private key, as PEM");
  flags.Text("--tls-client-ca", "FILE", &settings->tls.client_ca,
             "Require client certificates from these authorities");
}

void AddOperationFlags(FlagTable& flags, Settings* settings) {
  flags.Group("Operation");
  flags.Text("--metrics-listen", "ADDRESS", &settings->metrics_listen,
             "Serve Prometheus metrics at http://ADDRESS/metrics");
  flags.Text("--health-listen", "ADDRESS", &settings->server.health_listen,
             "Also serve health checks here, in plaintext, for probes");
  flags
      .Text("--log-level", "LEVEL", &settings->log_level,
            "debug adds a line for each call")
      ->check(CLI::IsMember({"debug", "info", "warning", "error"}));
  flags.Seconds("--drain-delay-seconds", &settings->drain_delay_seconds,
                "After SIGTERM, take new calls for this long, as not ready");
  flags.Seconds("--drain-seconds", &settings->drain_seconds,
                "Then give open calls this long to finish");
  flags.Seconds("--max-connection-age-seconds",
                &settings->server.max_connection_age_seconds,
                "Make clients reconnect this often; 0 means never");
}

void AddLimitFlags(FlagTable& flags, Options* server) {
  Limits* limits = &server->limits;
  constexpr uint32_t kMost = 1 << 30;
  flags.Group("Limits");
  flags.Count(
      "--max-connections", &server->max_connections, 1, kMost,
      "Open connections; fewer if the system allows too few descriptors");
  flags.Count("--max-calls", &limits->max_calls, 1, kMost, "Open calls");
  flags.Count("--max-queue", &limits->max_queue, 0, kMost,
              "Calls that wait for a worker");
  flags.Count("--max-buffered-bytes", &limits->max_buffered_bytes, 1, kMost,
              "What all open calls hold together, beyond 192 KiB each");
  flags.Count("--max-request-bytes", &limits->max_request_bytes, 1, kMost,
              "One request");
  flags.Count("--max-reply-bytes", &limits->max_reply_bytes, 1, kMost,
              "One reply of Generate");
  flags.Count("--max-digits", &limits->max_digits, 1, kMost,
              "Characters in one number");
  flags.Count("--max-q-bits", &limits->max_q_bits, 3, kMaxQBits, "Bits of q");
  flags.Count("--max-aprcl-bits", &limits->max_aprcl_bits, 0, kMaxQBits,
              "Bits of a number that proven mode proves, by any method");
  flags.Count("--max-certificate-bits", &limits->max_certificate_bits, 0,
              kMaxQBits, "Bits of q for a certificate");
  // A result with a larger lift would not fit a default client's 4 MiB.
  flags.Count("--max-lift-bits", &limits->max_lift_bits, 0, 1 << 23,
              "Bits of q^lift_power");
  flags.Count("--max-verify-triples", &limits->max_verify_triples, 0, kMost,
              "Triples in one Verify call");
  flags.Count("--max-product-bits", &limits->max_product_bits, 1,
              kMaxProductBits, "Bits of the product of a set of moduli");
  flags.Count("--max-avoid", &limits->max_avoid, 0, kMost,
              "Numbers that a set of moduli must avoid");
  flags.Count("--max-density-bits", &limits->max_density_bits, 0,
              kMaxDensityBits, "Bits of p in MeasureDensity");
  flags.Count("--max-total-candidates", &limits->max_total_candidates, 1,
              UINT32_MAX, "Candidates that ListPrimes counts for a total");
  flags.Seconds("--max-unary-seconds", &limits->max_unary_seconds,
                "Time for one unary call; 0 means no limit");
  flags.Seconds("--max-request-seconds", &limits->max_request_seconds,
                "Time for a request to arrive; 0 means no limit");
  flags.Seconds("--max-stall-seconds", &limits->max_stall_seconds,
                "Time that a reply may go unread; 0 means no limit");
  flags.Seconds("--min-stall-seconds", &limits->min_stall_seconds,
                "Time after which a stalled call or idle connection makes way");
}

}  // namespace

std::optional<int> ParseSettings(int argc, char** argv, Settings* settings) {
  CLI::App app("Serves random triples (p, q, omega) over gRPC.",
               "primeap-server");
  app.set_version_flag("--version", "primeap-server " PRIMEAP_VERSION);
  app.footer(kFooter);
  // So that flags after an image's or a script's own override them.
  app.option_defaults()->take_last();
  FlagTable flags(app);
  AddServiceFlags(flags, settings);
  AddOperationFlags(flags, settings);
  AddLimitFlags(flags, &settings->server);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  return std::nullopt;
}

}  // namespace primeap::server
