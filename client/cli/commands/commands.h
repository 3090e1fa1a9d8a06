// The commands of primeap, and the service that they talk to: servers, or one
// within this process.

#ifndef PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_
#define PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/flags/command_line.h"
#include "primeap/client/connection.h"
#include "server/rpc/server.h"

namespace primeap::cli {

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

// What the flags that all commands share say of the service.
struct ServiceFlags {
  std::optional<std::string> target;
  client::Options client;
  server::Options embedded;
};

// Those flags, with --format.
Flags ServiceAndOutputFlags();

ServiceFlags ReadServiceFlags(Arguments& arguments);

// Reads those flags, then fails if any argument read so far was bad.
absl::StatusOr<client::Connection> OpenService(Arguments& arguments);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_COMMANDS_COMMANDS_H_
