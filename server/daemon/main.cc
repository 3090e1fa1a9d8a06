#include <exception>
#include <iostream>
#include <optional>
#include <string>

#include "absl/synchronization/mutex.h"
#include "server/daemon/daemon.h"
#include "server/daemon/log.h"
#include "server/daemon/settings.h"

namespace primeap::server {
namespace {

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
