// Splits argv into a command and its arguments; and the help, man pages and
// shell completion, which help.cc makes from the same flags.

#ifndef PRIMEAP_CLIENT_CLI_FLAGS_COMMAND_LINE_H_
#define PRIMEAP_CLIENT_CLI_FLAGS_COMMAND_LINE_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/commands/commands.h"
#include "client/cli/flags/arguments.h"

namespace primeap::cli {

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
