#include <optional>
#include <string>

#include "absl/synchronization/mutex.h"
#include "server/daemon/daemon.h"
#include "server/daemon/log.h"
#include "server/daemon/settings.h"

int main(int argc, char** argv) {
  namespace server = primeap::server;
  // Debian's Abseil is built to abort on a suspected lock cycle within gRPC.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);

  server::Settings settings;
  if (const std::optional<int> code = ParseSettings(argc, argv, &settings)) {
    return *code;
  }
  server::StartLog(settings.log_level);
  const absl::Status status = RunDaemon(settings);
  if (status.ok()) {
    Log(server::Severity::kInfo, "stopped");
    return 0;
  }
  Log(server::Severity::kError, "cannot_start",
      {{"message", std::string(status.message())}});
  return absl::IsInvalidArgument(status) ? 2 : 1;
}
