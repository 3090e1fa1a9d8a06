#include "client/cli/flags/flags.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "client/cli/commands/commands.h"

namespace primeap::cli {
namespace {

const Flag* FlagOfField(std::string_view field, std::string_view command_name) {
  for (const Command& command : Commands()) {
    if (command_name != command.name) continue;
    for (const FlagGroup& group : command.groups) {
      for (const Flag* flag : group.flags) {
        if (field == flag->field) return flag;
      }
    }
  }
  return nullptr;
}

bool IsWordPart(char c) {
  return absl::ascii_isalnum(c) || c == '_' || c == '-' || c == '/';
}

bool NeverPlain(std::string_view word) {
  return word.find('_') != std::string_view::npos || word == "epsilon" ||
         word == "mu" || word == "nu" || word == "primality";
}

}  // namespace

std::string NameFlags(std::string_view message, std::string_view command) {
  std::string named;
  bool in_advice = false;
  while (!message.empty()) {
    // What stands in quotes is the user's own text.
    size_t length =
        message[0] == '"'
            ? std::min(message.find('"', 1), message.size() - 1) + 1
            : std::find_if_not(message.begin(), message.end(), IsWordPart) -
                  message.begin();
    length = std::max<size_t>(length, 1);
    const std::string_view word = message.substr(0, length);
    message.remove_prefix(length);

    // Names such as p and count are also plain words, except in these places.
    const bool assigned = message.starts_with(" = ");
    const bool is_name = named.empty() || assigned || NeverPlain(word) ||
                         (in_advice && named.ends_with(" no "));
    in_advice |= word == "try";
    const Flag* flag = is_name ? FlagOfField(word, command) : nullptr;
    named += flag == nullptr ? word : flag->name;
    if (flag != nullptr && assigned) {
      const bool is_switch = *flag->value == '\0';
      message.remove_prefix(is_switch && message.starts_with(" = true") ? 7
                                                                        : 2);
    }
  }
  return named;
}

}  // namespace primeap::cli
