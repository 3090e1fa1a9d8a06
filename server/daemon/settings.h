// The flags of primeap-server.

#ifndef PRIMEAP_SERVER_DAEMON_SETTINGS_H_
#define PRIMEAP_SERVER_DAEMON_SETTINGS_H_

#include <optional>
#include <string>

#include "server/daemon/tls_files.h"
#include "server/rpc/server.h"

namespace primeap::server {

struct Settings {
  Options server = {.listen = "127.0.0.1:50051"};
  TlsFiles tls;
  std::string metrics_listen;
  double drain_delay_seconds = 0;
  double drain_seconds = 10;
  std::string log_level = "info";
};

// Reads the flags and their PRIMEAP_* variables. Returns an exit code if the
// program should end: 0 after --help or --version, and 2 after an error.
std::optional<int> ParseSettings(int argc, char** argv, Settings* settings);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_SETTINGS_H_
