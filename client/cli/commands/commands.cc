#include "client/cli/commands/commands.h"

#include <vector>

#include "client/cli/commands/service.h"

namespace primeap::cli {

std::span<const Command> Commands() {
  static const std::vector<Command> commands = [] {
    std::vector<Command> all = {
        GenerateCommand(), ListCommand(),   RootCommand(),    ModuliCommand(),
        PlanCommand(),     VerifyCommand(), DensityCommand(), HealthCommand()};
    for (Command& command : all) {
      command.flags = Join({command.flags, ServiceAndOutputFlags()});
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
