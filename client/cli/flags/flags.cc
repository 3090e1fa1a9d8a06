#include "client/cli/flags/flags.h"

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "primeap/refusal.h"

namespace primeap::cli {

std::vector<std::string> Flag::choices() const {
  if (!absl::StrContains(value, '|')) return {};
  return absl::StrSplit(value, '|');
}

std::string Flag::spelling() const {
  if (*flag != '\0') return flag;
  return "--" + absl::StrReplaceAll(name, {{"_", "-"}});
}

const Flag* FindFlag(std::span<const Flag> flags, std::string_view name) {
  for (const Flag& flag : flags) {
    if (name == flag.name) return &flag;
  }
  return nullptr;
}

Flags Section(const char* heading, Flags flags) {
  for (Flag& flag : flags) flag.section = heading;
  return flags;
}

Flags Join(std::initializer_list<Flags> lists) {
  Flags all;
  for (const Flags& list : lists)
    all.insert(all.end(), list.begin(), list.end());
  return all;
}

Flag ParameterFlag(std::string_view name) {
  const Field& field = *FindField(ParameterFields(), name);
  return {field};
}

std::string SpellFlags(std::string_view text, std::span<const Flag> flags) {
  return SpellFields(text, [&](const std::string& name) {
    const Flag* flag = FindFlag(flags, name);
    return flag == nullptr ? name : flag->spelling();
  });
}

}  // namespace primeap::cli
