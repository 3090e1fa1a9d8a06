// What `generate` and `moduli` share: their seed, and how they print results.

#ifndef PRIMEAP_CLIENT_CLI_COMMANDS_TRIPLE_PRINTER_H_
#define PRIMEAP_CLIENT_CLI_COMMANDS_TRIPLE_PRINTER_H_

#include <string>
#include <string_view>

#include "client/cli/flags/arguments.h"
#include "client/cli/output/console.h"
#include "client/cli/output/output.h"
#include "client/cli/output/result_lines.h"
#include "primeap/client/connection.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

inline constexpr Flag kSeed = {
    {.name = "seed",
     .value = "TEXT",
     .help = "The same seed gives the same triples (default: a random one)",
     .example = "job-1",
     .rule = "text of 1 to 256 bytes"}};

// Prints the plan's warning, if it has one, on standard error.
void WarnOfFails(const v1::Plan& plan, std::string_view command,
                 const Arguments& arguments, Console& console);

// Prints results as they arrive, and keeps none of them.
class TriplePrinter {
 public:
  TriplePrinter(Arguments& arguments, Console& console);

  // The seed comes first, so that even a run that is cut short can be replayed.
  // `bounds` are given for a set of moduli.
  void PrintHead(const std::string& seed, const v1::Plan& plan,
                 const v1::SetBounds* bounds = nullptr);

  void Print(const client::Chunk& chunk);

  // In text, explains the root and gives the `guarantees`.
  void PrintFoot(const v1::Parameters& parameters,
                 const std::string& guarantees);

  bool saw_failure() const { return saw_failure_; }

 private:
  void Print(const v1::Result& result);
  // "index 3: FAIL at step q. " and the advice, in terms of flags.
  std::string DescribeFailure(const v1::Result& result) const;

  const Format format_;
  const Arguments& arguments_;
  const TripleLines lines_;
  Console& console_;
  v1::Result unpacked_;
  bool saw_triple_ = false;
  bool saw_failure_ = false;
};

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_COMMANDS_TRIPLE_PRINTER_H_
