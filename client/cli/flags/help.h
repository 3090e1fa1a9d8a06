// Help, man pages and shell completion, all made from the commands' flags.

#ifndef PRIMEAP_CLIENT_CLI_FLAGS_HELP_H_
#define PRIMEAP_CLIENT_CLI_FLAGS_HELP_H_

#include <string>

#include "absl/status/status.h"
#include "client/cli/commands/commands.h"

namespace primeap::cli {

// The commands, and where to read on.
std::string ShortHelp();

// For `command`, or for the whole program if that is null.
std::string Help(const Command* command);

// Writes man1/primeap.1, man1/primeap-COMMAND.1 and completions/primeap under
// `folder`. The build does so, through the flag --write-manuals.
absl::Status WriteManuals(const std::string& folder);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_HELP_H_
