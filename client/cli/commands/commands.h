// The commands of primeap.

#ifndef PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_
#define PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_

#include <span>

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

// Each is defined, with its flags, in the file of its name; but moduli and plan
// are in generate.cc.
Command GenerateCommand();
Command ListCommand();
Command RootCommand();
Command ModuliCommand();
Command PlanCommand();
Command VerifyCommand();
Command DensityCommand();
Command HealthCommand();

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_
