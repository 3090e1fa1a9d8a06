// The primeap command.

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/synchronization/mutex.h"
#include "client/cli/commands/commands.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/flags/command_line.h"
#include "client/cli/output/console.h"
#include "deploy/compat/library_log.h"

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

absl::StatusOr<Exit> Dispatch(CommandLine& line, Console& console) {
  if (line.text) {
    console.out() = *line.text;
    return Exit::kGood;
  }
  if (line.command != nullptr)
    return line.command->run(line.arguments, console);
  for (const absl::string_view row : absl::StrSplit(ShortHelp(), '\n')) {
    console.Note(absl::StrCat(row));
  }
  return absl::InvalidArgumentError(
      "a command is needed; try primeap generate, or primeap --help");
}

void Report(const absl::Status& error, const CommandLine& line,
            Console& console) {
  console.Note("primeap: " + InFlags(error, line.arguments));
  const std::optional<Refusal> refusal = GetRefusal(error);
  if (!refusal || line.command == nullptr) return;
  const std::string mended =
      MendedCommand(line.command->name, *refusal, line.arguments);
  if (!mended.empty()) console.Note("  " + mended);
}

Exit Run(int argc, const char* const* argv) {
  PrepareProcess();
  Console console;
  absl::StatusOr<CommandLine> line = ParseCommandLine(argc, argv);
  const absl::StatusOr<Exit> outcome =
      line.ok() ? Dispatch(*line, console) : line.status();
  if (const absl::Status written = console.Flush(); !written.ok()) {
    if (console.write_error() == EPIPE) return Exit::kClosedPipe;
    console.Note(absl::StrCat("primeap: ", written.message()));
    return Exit::kNoOutput;
  }
  if (outcome.ok()) return *outcome;
  Report(outcome.status(), line.value_or(CommandLine()), console);
  return ExitFor(outcome.status());
}

}  // namespace

std::span<const Command> Commands() {
  static const std::vector<Command> commands = [] {
    std::vector<Command> all = {
        GenerateCommand(), ListCommand(),   RootCommand(),    ModuliCommand(),
        PlanCommand(),     VerifyCommand(), DensityCommand(), HealthCommand()};
    for (Command& command : all) {
      for (const Flag& flag : CommonFlags()) {
        if (FindFlag(command.flags, flag.name) == nullptr) {
          command.flags.push_back(flag);
        }
      }
    }
    return all;
  }();
  return commands;
}

std::span<const Flag> CommonFlags() {
  static const Flags flags = ServiceAndOutputFlags();
  return flags;
}

}  // namespace primeap::cli

int main(int argc, char** argv) {
  // All output is written, and the embedded service may still be computing, so
  // static objects must stay.
  std::_Exit(static_cast<int>(primeap::cli::Run(argc, argv)));
}
