// The server's log: one JSON object a line, on standard error.

#ifndef PRIMEAP_SERVER_DAEMON_LOG_H_
#define PRIMEAP_SERVER_DAEMON_LOG_H_

#include <initializer_list>
#include <string>
#include <string_view>
#include <variant>

#include "server/methods/observer.h"

namespace primeap::server {

enum class Severity { kDebug, kInfo, kWarning, kError };

struct LogField {
  std::string_view name;
  std::variant<std::string, int, double> value;
};

// Logs from `level` up: debug, info, warning or error. What gRPC and Protobuf
// have to say goes to the same log.
void StartLog(const std::string& level);

// Values may be any bytes: they are escaped to ASCII, and long ones are cut.
void Log(Severity severity, std::string_view event,
         std::initializer_list<LogField> fields = {});

// An error for a fault of the server's; otherwise only at the debug level.
void LogCall(const CallRecord& call);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_LOG_H_
