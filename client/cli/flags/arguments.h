// The command line, read by type.
//
//   const std::optional<uint64_t> count = arguments.Whole(flags::kCount);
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

namespace primeap::cli {

class Arguments {
 public:
  void Set(const Flag& flag, const std::string& text) { given_[&flag] = text; }
  std::vector<std::string>& operands() { return operands_; }

  // Whether the flag is on the command line itself.
  bool Typed(const Flag& flag) const { return given_.contains(&flag); }

  // Never empty. Falls back on the flag's environment variable.
  std::optional<std::string> Text(const Flag& flag);
  // From flag.least to flag.most.
  std::optional<uint64_t> Whole(const Flag& flag);
  // A whole number of any size that a q may have, in decimal.
  std::optional<std::string> Decimal(const Flag& flag);
  std::optional<double> Real(const Flag& flag);
  // The position of the value among those in flag.value.
  std::optional<int> Choice(const Flag& flag);

  // Complains if more than one of `flags` is given.
  void AtMostOne(std::span<const Flag* const> flags, const char* reason);

  // Complains that the flag's value breaks its rule.
  void Refuse(const Flag& flag);
  void Complain(const std::string& message);

  const absl::Status& status() const { return status_; }

 private:
  std::map<const Flag*, std::string> given_;
  std::vector<std::string> operands_;
  absl::Status status_;
};

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_ARGUMENTS_H_
