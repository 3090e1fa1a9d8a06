#include "client/cli/flags/command_line.h"

#include <CLI/CLI.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/status_macros.h"

namespace primeap::cli {
namespace {

// Values stay text here: Arguments reads them, and words their errors.
void AddFlags(std::span<const Flag> flags, CLI::App* app,
              Arguments* arguments) {
  for (const Flag& flag : flags) {
    const auto keep = [&flag, arguments](const CLI::results_t& texts) {
      for (const std::string& text : texts) arguments->Add(flag, text);
      return true;
    };
    // As in primeap-server, a later flag overrides an alias's or a script's.
    if (flag.takes_value()) {
      app->add_option(flag.spelling(), CLI::callback_t(keep))->take_all();
    } else {
      app->add_flag_callback(flag.spelling(), [=] { keep({"true"}); })
          ->take_last();
    }
  }
}

const Flag* FlagSpelled(std::string_view word) {
  if (!word.starts_with("--")) return nullptr;
  for (const Command& command : Commands()) {
    for (const Flag& flag : command.flags) {
      if (word == flag.spelling()) return &flag;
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
    const Flag* flag = FlagSpelled(name);
    if (flag != nullptr && flag->takes_value() &&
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
  CLI::App app("", "primeap");
  app.set_version_flag("--version", "");
  std::string manuals;
  app.add_option("--write-manuals", manuals);
  app.require_subcommand(0, 1);
  AddFlags(CommonFlags(), &app, &line.arguments);
  for (const Command& command : Commands()) {
    CLI::App* sub = app.add_subcommand(command.name);
    if (command.operands != nullptr) {
      sub->add_option("numbers", line.arguments.operands());
    }
    // Only the command that is named gets its flags, which starts it sooner.
    sub->preparse_callback([&line, &command, sub](size_t /*left*/) {
      line.command = &command;
      AddFlags(command.flags, sub, &line.arguments);
    });
  }

  try {
    app.parse(SpellOutMissingValues(argc, argv));
  } catch (const CLI::CallForVersion&) {
    return CommandLine{.text = "primeap " PRIMEAP_VERSION "\n"};
  } catch (const CLI::Success&) {
    return CommandLine{.text = Help(line.command)};
  } catch (const CLI::ParseError& error) {
    return absl::InvalidArgumentError(absl::StrCat(
        std::string(error.what()).substr(0, 200), "; try primeap ",
        line.command == nullptr ? "" : std::string(line.command->name) + " ",
        "--help"));
  }
  if (!manuals.empty()) {
    PRIMEAP_RETURN_IF_ERROR(WriteManuals(manuals));
    return CommandLine{.text = ""};
  }
  if (line.command != nullptr) {
    line.arguments.set_flags(line.command->flags);
    line.arguments.RefuseClashes();
  }
  return line;
}

}  // namespace primeap::cli
