// Splits argv into a command and its arguments.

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

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_COMMAND_LINE_H_
