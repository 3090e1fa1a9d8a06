// Gathers the claims of `primeap verify` into calls, and prints their verdicts
// in order.

#ifndef PRIMEAP_CLIENT_CLI_COMMANDS_VERIFY_CALLS_H_
#define PRIMEAP_CLIENT_CLI_COMMANDS_VERIFY_CALLS_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "client/cli/input/claim_reader.h"
#include "client/cli/output/console.h"
#include "client/cli/output/verdict_printer.h"
#include "primeap/client/connection.h"
#include "primeap/integer.h"
#include "primeap/refusal.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

class VerifyCalls {
 public:
  // `options` has no claims yet. `notes` gets a warning for each extra that the
  // service could not check.
  VerifyCalls(const client::Connection& connection, v1::VerifyRequest options,
              VerdictPrinter& printer, input::Notes& notes, Console& console);

  // The claim waits until there are enough for a call, or until Send. If the
  // service refuses one, those before it still get their verdicts. `line` is 0
  // for a claim on the command line.
  absl::Status Add(uint64_t line, const v1::Claim& claim);
  absl::Status Send();

  // Refuses a factor that divides the q - 1 of no claim so far.
  absl::Status CheckFactorsWereUsed() const;

 private:
  struct Row {
    uint64_t line = 0;
    v1::Claim claim;
  };
  struct Factor {
    Integer value;
    bool is_used = false;
  };

  void FillRequest(size_t count);
  absl::Status SendUpTo(size_t end);
  absl::Status TakeRefusalOfNext(const Refusal& refusal);

  const client::Connection connection_;
  VerdictPrinter& printer_;
  input::Notes& notes_;
  Console& console_;

  v1::VerifyRequest request_;
  std::vector<Factor> factors_;
  // Those from next_ to end_ wait. The others only keep their memory.
  std::vector<Row> rows_;
  size_t next_ = 0;
  size_t end_ = 0;
  size_t weight_ = 0;
  // Falls if a server's limits turn out lower than the default ones.
  size_t most_in_call_ = SIZE_MAX;
  bool server_checks_extras_ = true;
};

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_COMMANDS_VERIFY_CALLS_H_
