// Prints the verdicts of `primeap verify` as they arrive.

#ifndef PRIMEAP_CLIENT_CLI_OUTPUT_VERDICT_PRINTER_H_
#define PRIMEAP_CLIENT_CLI_OUTPUT_VERDICT_PRINTER_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "client/cli/output/console.h"
#include "client/cli/output/output.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

class VerdictPrinter {
 public:
  // `certificates` says whether valid verdicts will have one.
  VerdictPrinter(Format format, bool certificates, Console& console)
      : format_(format),
        certificates_(certificates),
        console_(console),
        out_(&console.out()) {}

  // `line` is 0 for a triple on the command line. Of a file's triples, text
  // shows only the invalid ones, and those with a new certificate.
  void Print(uint64_t line, const v1::Triple& triple,
             const v1::Verdict& verdict);

  // In text, the counts and the worst bound. The `remarks` on how the file was
  // read follow, on standard error in the other formats.
  void PrintSummary(const std::vector<std::string>& remarks);

  uint64_t total() const { return total_; }
  uint64_t invalid() const { return invalid_; }

 private:
  void PrintText(uint64_t line, const v1::Triple& triple,
                 const v1::Verdict& verdict);
  void PrintCsv(uint64_t line, const v1::Triple& triple,
                const v1::Verdict& verdict);
  void PrintJson(const v1::Verdict& verdict);

  const Format format_;
  const bool certificates_;
  Console& console_;
  std::string* const out_;
  uint64_t total_ = 0;
  uint64_t invalid_ = 0;
  double worst_bound_ = 0;
  // A million verdicts are of a few kinds, and printing JSON is slow.
  absl::flat_hash_map<std::string, std::string> json_by_bytes_;
};

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_OUTPUT_VERDICT_PRINTER_H_
