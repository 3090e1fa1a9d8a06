#include "client/cli/flags/command_line.h"

#include <CLI/CLI.hpp>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_cat.h"

namespace primeap::cli {
namespace {

constexpr char kAbout[] =
    "Random primes p and q with p | q - 1, and a root omega of order p modulo "
    "q.\n";

constexpr char kFooter[] = R"(Examples:
  primeap generate
  primeap generate --q-bits 62 --count 1000 --seed job-1 --format csv
  primeap plan --rule tight
  primeap verify 11 23 2
  primeap density --bits 10-12
  primeap health --target 127.0.0.1:50051
  primeap generate --help

Exit codes: 0 good; 1 a FAIL, an invalid triple or not serving; 2 bad usage;
3 the service is unreachable, busy or out of time; 4 the output cannot be
written.)";

// Values stay text here: Arguments reads them, and words their errors.
void AddFlags(std::span<const FlagGroup> groups, CLI::App* app,
              Arguments* arguments) {
  for (const FlagGroup& group : groups) {
    for (const Flag* flag : group.flags) {
      std::string help = flag->help;
      if (*flag->variable != '\0') {
        absl::StrAppend(&help, " [", flag->variable, "]");
      }
      const auto keep = [=](const std::string& text) {
        arguments->Set(*flag, text);
      };
      CLI::Option* option =
          *flag->value == '\0'
              ? app->add_flag_callback(
                    flag->name, [=] { keep("true"); }, help)
              : app->add_option_function<std::string>(flag->name, keep, help)
                    ->type_name(flag->value);
      // As in primeap-server, a later flag overrides an alias's or a script's.
      option->group(group.title)->take_last();
    }
  }
}

const Flag* FlagNamed(std::string_view name) {
  for (const Command& command : Commands()) {
    for (const FlagGroup& group : command.groups) {
      for (const Flag* flag : group.flags) {
        if (name == flag->name) return flag;
      }
    }
  }
  return nullptr;
}

// The arguments, last first as CLI11 takes them. For a flag that lacks its
// value, as in `--seed=$UNSET --distinct`, it would take the next argument; so
// such a flag is given an empty value, which is refused.
std::vector<std::string> SpellOutMissingValues(int argc,
                                               const char* const* argv) {
  std::vector<std::string> reversed;
  bool flag_follows = false;
  for (int i = argc - 1; i > 0; --i) {
    std::string_view word = argv[i];
    const std::string_view name = word.substr(0, word.find('='));
    const Flag* flag = FlagNamed(name);
    if (flag != nullptr && *flag->value != '\0' &&
        (word == name ? flag_follows : word.size() == name.size() + 1)) {
      reversed.emplace_back();
      word = name;
    }
    reversed.emplace_back(word);
    flag_follows = flag != nullptr;
  }
  return reversed;
}

}  // namespace

absl::StatusOr<CommandLine> ParseCommandLine(int argc,
                                             const char* const* argv) {
  CommandLine line;
  CLI::App app(kAbout, "primeap");
  app.get_formatter()->column_width(28);
  app.set_version_flag("--version", "primeap " PRIMEAP_VERSION);
  app.footer(kFooter);
  app.require_subcommand(0, 1);
  AddFlags(CommonGroups(), &app, &line.arguments);
  for (const Command& command : Commands()) {
    CLI::App* sub = app.add_subcommand(command.name, command.summary);
    sub->group("Commands")->footer(command.examples);
    AddFlags(command.groups, sub, &line.arguments);
    if (command.operands != nullptr) {
      sub->add_option("numbers", line.arguments.operands(), command.operands)
          ->type_name("");
    }
    sub->callback([&line, &command] { line.command = &command; });
  }

  try {
    app.parse(SpellOutMissingValues(argc, argv));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    line.text = text.str();
    return line;
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    return absl::InvalidArgumentError(absl::StrCat(
        std::string(error.what()).substr(0, 200), "; try primeap ",
        chosen.empty() ? "" : chosen[0]->get_name() + " ", "--help"));
  }
  if (line.command == nullptr) {
    return absl::InvalidArgumentError(
        "a command is needed; try primeap generate, or primeap --help");
  }
  return line;
}

}  // namespace primeap::cli
