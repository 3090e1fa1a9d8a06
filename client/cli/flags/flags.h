// What describes a flag of the primeap command. The flags of a request come
// from the core's tables in primeap/fields.h; any other stands with the code
// that reads it.

#ifndef PRIMEAP_CLIENT_CLI_FLAGS_FLAGS_H_
#define PRIMEAP_CLIENT_CLI_FLAGS_FLAGS_H_

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "primeap/fields.h"

namespace primeap::cli {

// `name` is what messages and refusals call it, such as "q_bits". Text has a
// `rule`, as large integers and reals do.
struct Flag : Field {
  // The environment variable that stands in for it.
  const char* variable = "";

  bool takes_value() const { return *value != '\0'; }
  // The words of a choice; none for any other flag.
  std::vector<std::string> choices() const;
  // As it is typed: "--q-bits".
  std::string spelling() const;
};

using Flags = std::vector<Flag>;

// Null if there is none.
const Flag* FindFlag(std::span<const Flag> flags, std::string_view name);

// The flags, under one heading of the help.
Flags Section(const char* heading, Flags flags);

Flags Join(std::initializer_list<Flags> lists);

// A flag for each field of `table`, but for those that `hidden` names.
template <class Request>
Flags FlagsOf(FieldTable<Request> table,
              std::initializer_list<std::string_view> hidden = {}) {
  Flags flags;
  for (const Field& field : table) flags.push_back({field});
  for (const std::string_view name : hidden) {
    std::erase_if(flags, [&](const Flag& flag) { return name == flag.name; });
  }
  return flags;
}

// The flag for a field of Parameters, for a request that has the same field.
Flag ParameterFlag(std::string_view name);

// Replaces each `name` in backquotes with its flag, if it has one.
std::string SpellFlags(std::string_view text, std::span<const Flag> flags);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_FLAGS_H_
