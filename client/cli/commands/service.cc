#include <utility>

#include "absl/strings/str_cat.h"
#include "client/cli/commands/commands.h"
#include "client/cli/output/output.h"
#include "core/numbers/status_macros.h"

namespace primeap::cli {
namespace {

// A flag is easier to read on three lines than on ten.
// clang-format off
constexpr Flag kTimeout = {{.name = "timeout", .value = "SECONDS",
    .help = "Give up after this long (default: never; health: 5)",
    .example = "60", .rule = "a number of seconds above 0"}};

constexpr Flag kTarget = {{.name = "target", .value = "ADDRESS[,...]",
    .help = "Servers to ask; without any, the work is done in this process",
    .example = "127.0.0.1:50051", .rule = "host:port, or a list of those"},
    "PRIMEAP_TARGET"};
constexpr Flag kRetryFor = {{.name = "retry_for", .value = "SECONDS",
    .help = "How long to bear with servers that are down (default 5) or busy (30)",
    .example = "60", .rule = "a number of seconds, 0 or more"}};
constexpr Flag kParallelCalls = {{.name = "parallel_calls", .value = "N",
    .help = "Calls at a time that share a large generate (default: 2 for each "
            "address, or 4 for a single one)",
    .example = "8", .least = 1, .most = 64}};
constexpr Flag kTls = {{.name = "tls", .value = "",
    .help = "Use TLS; each of the flags below implies it"}};
constexpr Flag kTlsCa = {{.name = "ca_file", .value = "FILE",
    .help = "Trust these authorities, not the system's", .example = "ca.pem",
    .rule = "a PEM file", .flag = "--tls-ca"}, "PRIMEAP_CLIENT_TLS_CA"};
constexpr Flag kTlsCert = {{.name = "cert_file", .value = "FILE",
    .help = "This client's certificate, for mutual TLS", .example = "client.pem",
    .rule = "a PEM file", .flag = "--tls-cert"}, "PRIMEAP_CLIENT_TLS_CERT"};
constexpr Flag kTlsKey = {{.name = "key_file", .value = "FILE",
    .help = "Its private key", .example = "client.key",
    .rule = "a PEM file", .flag = "--tls-key"}, "PRIMEAP_CLIENT_TLS_KEY"};
constexpr Flag kTlsServerName = {{.name = "server_name", .value = "NAME",
    .help = "The name on the servers' certificates (default: the first host)",
    .example = "localhost", .rule = "a host name", .flag = "--tls-server-name"},
    "PRIMEAP_CLIENT_TLS_SERVER_NAME"};

constexpr Flag kThreads = {{.name = "threads", .value = "N",
    .help = "Threads that compute (default: one for each CPU)", .example = "2",
    .least = 1, .most = 1024}};
constexpr Flag kKernel = {{.name = "kernel", .value = "auto|portable|avx2|avx512|ifma",
    .help = "The arithmetic; all give the same triples (default auto)",
    .example = "auto"}};
constexpr Flag kMaxAprclBits = {{.name = "max_aprcl_bits", .value = "N",
    .help = "The most bits that --primality proven takes on, as on a server",
    .example = "2048", .least = 64, .most = 16384}};
// clang-format on

Flags RemoteFlags() {
  return Section("With a server", {kTarget, kRetryFor, kParallelCalls, kTls,
                                   kTlsCa, kTlsCert, kTlsKey, kTlsServerName});
}

Flags EmbeddedFlags() {
  return Section("Without a server", {kThreads, kKernel, kMaxAprclBits});
}

std::optional<client::Tls> ReadTls(Arguments& arguments) {
  client::Tls tls = {
      .ca_file = arguments.Text(kTlsCa).value_or(""),
      .cert_file = arguments.Text(kTlsCert).value_or(""),
      .key_file = arguments.Text(kTlsKey).value_or(""),
      .server_name = arguments.Text(kTlsServerName).value_or("")};
  if (arguments.Typed(kTls) || !tls.ca_file.empty() || !tls.cert_file.empty() ||
      !tls.key_file.empty() || !tls.server_name.empty()) {
    return tls;
  }
  return std::nullopt;
}

// A flag that would have no effect is a misunderstanding, so say so.
void RefuseUnused(Arguments& arguments, const Flags& unused,
                  const char* reason) {
  for (const Flag& flag : unused) {
    if (arguments.Typed(flag)) {
      arguments.Complain(absl::StrCat(flag.spelling(), reason));
    }
  }
}

}  // namespace

Flags ServiceAndOutputFlags() {
  return Join(
      {Section("Output", {kFormat, kTimeout}), EmbeddedFlags(), RemoteFlags()});
}

ServiceFlags ReadServiceFlags(Arguments& arguments) {
  ServiceFlags read;
  if (const auto seconds = arguments.Real(kTimeout)) {
    if (*seconds <= 0) arguments.Refuse(kTimeout);
    read.client.timeout = absl::Seconds(*seconds);
  }
  if (const auto seconds = arguments.Real(kRetryFor)) {
    if (*seconds < 0) arguments.Refuse(kRetryFor);
    read.client.retry_unreachable_for = absl::Seconds(*seconds);
    read.client.retry_busy_for = absl::Seconds(*seconds);
  }
  read.client.parallel_calls = arguments.Whole(kParallelCalls).value_or(0);

  read.embedded.limits = server::Limits::Embedded();
  if (const auto bits = arguments.Whole(kMaxAprclBits)) {
    read.embedded.limits.max_aprcl_bits = *bits;
  }
  read.embedded.threads =
      static_cast<int>(arguments.Whole(kThreads).value_or(0));
  read.embedded.kernel = kAllKernels[arguments.Choice(kKernel).value_or(0)];

  read.target = arguments.Text(kTarget);
  if (read.target) {
    read.client.tls = ReadTls(arguments);
    RefuseUnused(arguments, EmbeddedFlags(),
                 " is for work in this process, but --target or PRIMEAP_TARGET "
                 "names a server; give it to primeap-server instead");
  } else {
    RefuseUnused(arguments, RemoteFlags(),
                 " needs a server; try --target 127.0.0.1:50051");
  }
  return read;
}

absl::StatusOr<client::Connection> OpenService(Arguments& arguments) {
  const ServiceFlags read = ReadServiceFlags(arguments);
  PRIMEAP_RETURN_IF_ERROR(arguments.status());
  if (read.target) return client::Connection::Open(*read.target, read.client);
  auto started = server::Server::Start(read.embedded);
  PRIMEAP_RETURN_IF_ERROR(started.status());
  // It ends with the process: stopping it would wait for any proof that is
  // under way, perhaps for minutes after --timeout.
  server::Server* embedded = started->release();
  return client::Connection(embedded->InProcessChannel(),
                            "the embedded service", read.client);
}

}  // namespace primeap::cli
