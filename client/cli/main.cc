// The primeap command.

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <span>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/synchronization/mutex.h"
#include "client/cli/flags/command_line.h"
#include "client/cli/output/console.h"
#include "client/cpp/status_macros.h"
#include "compat/library_log.h"

namespace primeap::cli {
namespace {

void PrepareProcess() {
  // Debian's Abseil aborts on lock orders that gRPC uses safely.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // A closed pipe or a file-size limit then shows as a write that fails.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // If a standard stream is closed, a socket must not inherit its number and
  // get our output. Opened the wrong way round, these fail as closed ones do.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) {
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
  }
  // gRPC logs each failed handshake; our one message carries the cause.
  if (std::getenv("GRPC_VERBOSITY") == nullptr) compat::SilenceLibraryLog();
}

Exit ExitFor(const absl::Status& error) {
  switch (error.code()) {
    case absl::StatusCode::kInvalidArgument:
      return Exit::kUsage;
    case absl::StatusCode::kOutOfRange:
      return Exit::kNegative;
    default:
      return Exit::kNoService;
  }
}

// In a request, one way to give a range replaces another. Flags clash instead,
// so advice to try another way must also say which flag has to go.
std::string Displaced(const std::string& message, const Arguments& arguments) {
  const size_t advice = message.find("; try ");
  std::string text;
  for (const auto range : {std::span<const Flag* const>(flags::kRangeOfP),
                           std::span<const Flag* const>(flags::kRangeOfQ)}) {
    const auto typed =
        std::find_if(range.begin(), range.end(),
                     [&](const Flag* flag) { return arguments.Typed(*flag); });
    const auto advised =
        std::find_if(range.begin(), range.end(), [&](const Flag* flag) {
          return message.find(std::string(flag->name) + " ", advice) !=
                 std::string::npos;
        });
    if (typed == range.end() || advised == range.end()) continue;
    const std::string removal = std::string(" and no ") + (*typed)->name;
    if (typed != advised && message.find(removal) == std::string::npos) {
      text += removal;
    }
  }
  return text;
}

absl::StatusOr<Exit> Dispatch(int argc, const char* const* argv,
                              Console& console) {
  absl::StatusOr<CommandLine> line = ParseCommandLine(argc, argv);
  PRIMEAP_CLIENT_TRY(line.status());
  if (line->command == nullptr) {
    console.out() = line->text;
    return Exit::kGood;
  }
  absl::StatusOr<Exit> outcome = line->command->run(line->arguments, console);
  if (outcome.ok()) return outcome;
  const std::string message =
      NameFlags(absl::StrCat(outcome.status().message()), line->command->name);
  return absl::Status(outcome.status().code(),
                      message + Displaced(message, line->arguments));
}

Exit Run(int argc, const char* const* argv) {
  PrepareProcess();
  Console console;
  const absl::StatusOr<Exit> outcome = Dispatch(argc, argv, console);
  if (const absl::Status written = console.Flush(); !written.ok()) {
    if (console.write_error() == EPIPE) return Exit::kClosedPipe;
    console.Note(absl::StrCat("primeap: ", written.message()));
    return Exit::kNoOutput;
  }
  if (outcome.ok()) return *outcome;
  console.Note(absl::StrCat("primeap: ", outcome.status().message()));
  return ExitFor(outcome.status());
}

}  // namespace
}  // namespace primeap::cli

int main(int argc, char** argv) {
  // All output is written, and the embedded service may still be computing, so
  // static objects must stay.
  std::_Exit(static_cast<int>(primeap::cli::Run(argc, argv)));
}
