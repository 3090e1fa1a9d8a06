// primeap-load: a load generator for a server on this machine.

#include <CLI/CLI.hpp>
#include <cstdint>
#include <exception>
#include <iostream>
#include <string>

#include "absl/strings/str_format.h"
#include "server/bench/load.h"
#include "server/rpc/listener.h"

namespace primeap::server {
namespace {

constexpr int kIdleCalls = 5;

int PrintLoad(const LoadReport& report) {
  absl::PrintF(
      "%.0f calls a second\nanswered: %s\nrefused:  %s\nfailed:   %d %s\n",
      report.answered_per_second(), report.answered.Summary(),
      report.refused.Summary(), report.failed, report.last_error);
  return report.failed == 0 ? 0 : 1;
}

int RunLoad(int argc, char** argv) {
  CLI::App app("Calls Generate on a loopback server, and reports its speed.",
               "primeap-load");
  std::string target;
  Load load;
  uint32_t p_bits = 31;
  uint32_t q_bits = 62;
  uint64_t count = 1;
  bool latency = false;
  app.add_option("--target", target, "The server, such as 127.0.0.1:50051")
      ->required()
      ->check([](const std::string& address) {
        return IsLoopback(address) ? "" : "must be a loopback address";
      });
  app.option_defaults()->always_capture_default();
  app.add_option("--seconds", load.seconds, "How long to call")
      ->check(CLI::Range(0.01, 600.0));
  app.add_option("--callers", load.callers, "Calls to keep open")
      ->check(CLI::Range(1, 20000));
  app.add_option("--rate", load.calls_per_second,
                 "Start this many calls a second instead, answered or not")
      ->check(CLI::Range(0.0, 1e6));
  app.add_option("--p-bits", p_bits, "Bits of p");
  app.add_option("--q-bits", q_bits, "Bits of q");
  app.add_option("--count", count, "Triples in each call");
  app.add_flag("--latency", latency,
               "Time lone calls instead: beside health checks, and after an "
               "idle second");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  load.request.mutable_parameters()->set_p_bits(p_bits);
  load.request.mutable_parameters()->set_q_bits(q_bits);
  load.request.set_seed("primeap-load");
  load.request.set_count(count);

  const Connection connection = ConnectAsAClient(target);
  if (connection.Check() != HealthResponse::SERVING) {
    std::cerr << "primeap-load: nothing is serving plaintext at " << target
              << '\n';
    return 3;
  }
  if (!latency) return PrintLoad(Drive(connection, load));
  std::cout << MeasureLatency(connection, load.request, load.seconds,
                              kIdleCalls)
                   .Summary();
  return 0;
}

}  // namespace
}  // namespace primeap::server

int main(int argc, char** argv) {
  try {
    return primeap::server::RunLoad(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "primeap-load: " << error.what() << '\n';
    return 1;
  }
}
