// The flags of the primeap command, and their values, read by type. The flags
// of a request come from the core's tables in primeap/fields.h; any other
// stands with the code that reads it.
//
//   v1::GenerateStreamRequest request;
//   arguments.Fill(&request);
//   const std::optional<uint64_t> threads = arguments.Whole(kThreads);
//   if (!arguments.status().ok()) return arguments.status();
//
// A reader returns nothing if its flag is absent or bad. status() keeps the
// first complaint, which names the flag, its rule and a value that works.

#ifndef PRIMEAP_CLIENT_CLI_FLAGS_ARGUMENTS_H_
#define PRIMEAP_CLIENT_CLI_FLAGS_ARGUMENTS_H_

#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "primeap/fields.h"
#include "primeap/refusal.h"

namespace google::protobuf {
class FieldDescriptor;
class Message;
}  // namespace google::protobuf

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

class Arguments {
 public:
  // A flag of the kind kIntegers keeps every text; any other, the last.
  void Add(const Flag& flag, const std::string& text);
  std::vector<std::string>& operands() { return operands_; }
  const std::vector<std::string>& operands() const { return operands_; }

  // All the flags that the command has. They must outlive this.
  void set_flags(std::span<const Flag> flags) { flags_ = flags; }
  std::span<const Flag> flags() const { return flags_; }

  // Whether the flag is on the command line itself, and with which texts.
  bool Typed(const Flag& flag) const { return given_.contains(flag.name); }
  std::span<const std::string> Texts(const Flag& flag) const;

  // Never empty. Falls back on the flag's environment variable.
  std::optional<std::string> Text(const Flag& flag);
  // From flag.least to flag.most.
  std::optional<uint64_t> Whole(const Flag& flag);
  std::optional<double> Real(const Flag& flag);
  // The position of the value among those in flag.value.
  std::optional<int> Choice(const Flag& flag);

  // Sets each field of `request`, and of its `parameters`, for which a flag of
  // the same name was typed. It refuses only what the message cannot carry, or
  // would take for a default; the service judges the rest.
  void Fill(google::protobuf::Message* request);

  // Complains if two flags of one `oneof` were typed.
  void RefuseClashes();
  // Complains that the flag's value breaks its rule.
  void Refuse(const Flag& flag);
  void Complain(const std::string& message);

  const absl::Status& status() const { return status_; }

 private:
  void FillField(Flag flag, const google::protobuf::FieldDescriptor* field,
                 google::protobuf::Message* message);
  // The text of a string field: a large integer is put into decimal.
  std::string FieldText(const Flag& flag, const std::string& text);
  void Refuse(const Flag& flag, const std::string& text);

  std::span<const Flag> flags_;
  std::map<std::string, std::vector<std::string>> given_;  // By Flag::name.
  std::vector<std::string> operands_;
  absl::Status status_;
};

// A refusal in terms of the flags of a command:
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

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_ARGUMENTS_H_
