// Refusals, in terms of the flags of a command.

#ifndef PRIMEAP_CLIENT_CLI_FLAGS_REFUSALS_H_
#define PRIMEAP_CLIENT_CLI_FLAGS_REFUSALS_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "client/cli/flags/arguments.h"
#include "primeap/refusal.h"

namespace primeap::cli {

// "--q-bits must be at least 42; try --q-bits 42 and no --q-max"
std::string InFlags(const Refusal& refusal, const Arguments& arguments);

// The same for the Refusal in `error`, or else its message as it is.
std::string InFlags(const absl::Status& error, const Arguments& arguments);

// "primeap generate --order 1024 --q-bits 62": what was typed, with the
// refusal's changes. Empty unless they take a flag away, since other changes
// are plain enough, or if it is too long to read.
std::string MendedCommand(std::string_view command, const Refusal& refusal,
                          const Arguments& arguments);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_REFUSALS_H_
