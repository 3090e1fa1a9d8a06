// The commands of primeap.

#ifndef PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_
#define PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/flags/flags.h"
#include "client/cli/output/console.h"

namespace primeap::cli {

enum class Exit {
  kGood = 0,
  kNegative = 1,  // A FAIL, an invalid triple or a server that is not serving.
  kUsage = 2,
  kNoService = 3,  // Unreachable, busy or out of time.
  kNoOutput = 4,
  kClosedPipe = 141,  // What a shell shows for any filter that SIGPIPE ends.
};

struct FlagGroup {
  const char* title;
  std::span<const Flag* const> flags;
};

struct Command {
  const char* name;
  const char* summary;
  absl::StatusOr<Exit> (*run)(Arguments&, Console&);
  std::vector<FlagGroup> groups;
  const char* examples;
  // The names of the operands, if it takes any.
  const char* operands = nullptr;
};

std::span<const Command> Commands();

// The groups that every command has, which may also come before its name.
std::span<const FlagGroup> CommonGroups();

absl::StatusOr<Exit> RunGenerate(Arguments& arguments, Console& console);
absl::StatusOr<Exit> RunPlan(Arguments& arguments, Console& console);
absl::StatusOr<Exit> RunVerify(Arguments& arguments, Console& console);
absl::StatusOr<Exit> RunDensity(Arguments& arguments, Console& console);
absl::StatusOr<Exit> RunHealth(Arguments& arguments, Console& console);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_
