#include "client/cli/commands/service.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "client/cpp/status_macros.h"

namespace primeap::cli {
namespace {

std::optional<client::Tls> ReadTls(Arguments& arguments) {
  client::Tls tls = {
      .ca_file = arguments.Text(flags::kTlsCa).value_or(""),
      .cert_file = arguments.Text(flags::kTlsCert).value_or(""),
      .key_file = arguments.Text(flags::kTlsKey).value_or(""),
      .server_name = arguments.Text(flags::kTlsServerName).value_or("")};
  if (arguments.Typed(flags::kTls) || !tls.ca_file.empty() ||
      !tls.cert_file.empty() || !tls.key_file.empty() ||
      !tls.server_name.empty()) {
    return tls;
  }
  return std::nullopt;
}

// A flag that would have no effect is a misunderstanding, so say so.
void RefuseUnused(Arguments& arguments, std::span<const Flag* const> unused,
                  const char* reason) {
  for (const Flag* flag : unused) {
    if (arguments.Typed(*flag)) {
      arguments.Complain(absl::StrCat(flag->name, reason));
    }
  }
}

}  // namespace

ServiceFlags ReadServiceFlags(Arguments& arguments) {
  ServiceFlags read;
  if (const auto seconds = arguments.Real(flags::kTimeout)) {
    if (*seconds <= 0) arguments.Refuse(flags::kTimeout);
    read.client.timeout = absl::Seconds(*seconds);
  }
  if (const auto seconds = arguments.Real(flags::kRetryFor)) {
    if (*seconds < 0) arguments.Refuse(flags::kRetryFor);
    read.client.retry_unreachable_for = absl::Seconds(*seconds);
    read.client.retry_busy_for = absl::Seconds(*seconds);
  }

  read.embedded.limits = server::Limits::Embedded();
  if (const auto bits = arguments.Whole(flags::kMaxAprclBits)) {
    read.embedded.limits.max_aprcl_bits = *bits;
  }
  read.embedded.threads =
      static_cast<int>(arguments.Whole(flags::kThreads).value_or(0));
  constexpr std::array kKernels = {Kernel::kAuto, Kernel::kPortable,
                                   Kernel::kAvx2, Kernel::kIfma};
  read.embedded.kernel = kKernels[arguments.Choice(flags::kKernel).value_or(0)];

  read.target = arguments.Text(flags::kTarget);
  if (read.target) {
    read.client.tls = ReadTls(arguments);
    RefuseUnused(arguments, flags::kEmbedded,
                 " is for work in this process, but --target or PRIMEAP_TARGET "
                 "names a server; give it to primeap-server instead");
  } else {
    RefuseUnused(arguments, flags::kRemote,
                 " needs a server; try --target 127.0.0.1:50051");
  }
  return read;
}

absl::StatusOr<client::Connection> OpenService(Arguments& arguments) {
  const ServiceFlags read = ReadServiceFlags(arguments);
  PRIMEAP_CLIENT_TRY(arguments.status());
  if (read.target) return client::Connection::Open(*read.target, read.client);
  auto started = server::Server::Start(read.embedded);
  PRIMEAP_CLIENT_TRY(started.status());
  // It ends with the process: stopping it would wait for any proof that is
  // under way, perhaps for minutes after --timeout.
  server::Server* embedded = started->release();
  return client::Connection(embedded->InProcessChannel(),
                            "the embedded service", read.client);
}

}  // namespace primeap::cli
