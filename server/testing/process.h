// A child process that ends with its owner, even if the owner crashes.

#ifndef PRIMEAP_SERVER_TESTING_PROCESS_H_
#define PRIMEAP_SERVER_TESTING_PROCESS_H_

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/testing/scratch_directory.h"

namespace primeap::server {

class Process {
 public:
  // `command[0]` is a path, or a name on PATH. The child gets our environment,
  // less any PRIMEAP_* variable, plus the NAME=value entries of `environment`.
  // The thread that makes a Process must outlive it.
  explicit Process(std::vector<std::string> command,
                   std::vector<std::string> environment = {});
  // Kills the child if it still runs.
  ~Process();

  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  pid_t pid() const { return pid_; }
  void Signal(int signal) const;

  // The exit code, or 128 plus the signal; empty if it runs past `timeout`.
  std::optional<int> Wait(
      std::chrono::milliseconds timeout = std::chrono::seconds(60));

  // A number of /proc/PID/status, such as "Threads", or "VmHWM" in KiB.
  double ProcessStatus(const std::string& name) const;

  // Standard output and error so far, together.
  std::string Output() const;

  // False if the child ends, or a minute passes, without printing `text`.
  bool WaitForOutput(std::string_view text);

 private:
  ScratchDirectory directory_;
  pid_t pid_ = -1;
  std::optional<int> exit_code_;
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_PROCESS_H_
