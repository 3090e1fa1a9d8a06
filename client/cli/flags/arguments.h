// The command line, read by type.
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
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/cli/flags/flags.h"

namespace google::protobuf {
class FieldDescriptor;
class Message;
}  // namespace google::protobuf

namespace primeap::cli {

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

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_ARGUMENTS_H_
