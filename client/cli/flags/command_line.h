// Splits argv into a command and its arguments; and the help, man pages and
// shell completion, which help.cc makes from the same flags.

#ifndef PRIMEAP_CLIENT_CLI_FLAGS_COMMAND_LINE_H_
#define PRIMEAP_CLIENT_CLI_FLAGS_COMMAND_LINE_H_

#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/output/console.h"

namespace primeap::cli {

enum class Exit {
  kGood = 0,
  kNegative = 1,  // A FAIL, too few primes, an invalid triple, not serving.
  kUsage = 2,
  kNoService = 3,  // Unreachable, busy, too old or out of time.
  kNoOutput = 4,
  kClosedPipe = 141,  // What a shell shows for any filter that SIGPIPE ends.
};

struct Command {
  const char* name;
  const char* summary;
  absl::StatusOr<Exit> (*run)(Arguments&, Console&);
  Flags flags;  // Commands() adds the common ones that it lacks.
  const char* examples;
  // The operands as the usage line shows them, if it takes any.
  const char* operands = nullptr;
};

std::span<const Command> Commands();

// The flags that every command has, which may also come before its name.
std::span<const Flag> CommonFlags();

struct CommandLine {
  // Null if none was named, or if `text` is set.
  const Command* command = nullptr;
  Arguments arguments = {};
  // The answer to --help or --version.
  std::optional<std::string> text = {};
};

absl::StatusOr<CommandLine> ParseCommandLine(int argc, const char* const* argv);

// The commands, and where to read on.
std::string ShortHelp();

// For `command`, or for the whole program if that is null.
std::string Help(const Command* command);

// Writes man1/primeap.1, man1/primeap-COMMAND.1 and completions/primeap under
// `folder`. The build does so, through the flag --write-manuals.
absl::Status WriteManuals(const std::string& folder);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_COMMAND_LINE_H_
