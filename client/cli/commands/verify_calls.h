// Gathers the rows of `primeap verify` into calls, and prints their verdicts in
// order.

#ifndef PRIMEAP_CLIENT_CLI_COMMANDS_VERIFY_CALLS_H_
#define PRIMEAP_CLIENT_CLI_COMMANDS_VERIFY_CALLS_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/cli/input/remarks.h"
#include "client/cli/input/triple_row.h"
#include "client/cli/output/console.h"
#include "client/cli/output/verdict_printer.h"
#include "primeap/client/connection.h"
#include "primeap/refusal.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

class VerifyCalls {
 public:
  // `options` has no triples yet.
  VerifyCalls(const client::Connection& connection, v1::VerifyRequest options,
              VerdictPrinter& printer, Console& console);

  // The row waits until there are enough for a call, or until Send. If the
  // service refuses a row, those before it still get their verdicts.
  absl::Status Add(const input::TripleRow& row);
  absl::Status Send() { return SendFirst(lines_.size()); }

  // On the extras that the service could not check.
  std::vector<std::string> Warnings() const { return unchecked_.Warnings(); }

 private:
  absl::Status SendFirst(size_t count);
  absl::Status CallWithFirst(size_t count);
  absl::Status TakeRefusalOfFirst(const Refusal& refusal);

  const client::Connection connection_;
  VerdictPrinter& printer_;
  Console& console_;

  v1::VerifyRequest request_;    // With the rows that wait.
  std::vector<uint64_t> lines_;  // Of those rows.
  size_t weight_ = 0;
  // Falls if a server's limits turn out lower than the default ones.
  size_t most_in_call_ = SIZE_MAX;
  bool server_checks_extras_ = true;
  input::Remarks unchecked_;
};

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_COMMANDS_VERIFY_CALLS_H_
