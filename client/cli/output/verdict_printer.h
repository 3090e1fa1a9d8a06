// Prints the verdicts of `primeap verify` as they arrive.

#ifndef PRIMEAP_CLIENT_CLI_OUTPUT_VERDICT_PRINTER_H_
#define PRIMEAP_CLIENT_CLI_OUTPUT_VERDICT_PRINTER_H_

#include <cstdint>
#include <set>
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

  // `line` is 0 for a claim on the command line. Of a file's claims, text shows
  // only the invalid ones, and those whose verdict has something new: the order
  // of a g, a certificate, or the q of one.
  void Print(uint64_t line, const v1::Claim& claim, const v1::Verdict& verdict);

  // In text, the counts, the worst bound and what was checked. The `notes` on
  // how the file was read follow, on standard error in the other formats.
  void PrintSummary(const std::vector<std::string>& notes);

  uint64_t total() const { return total_; }
  uint64_t invalid() const { return invalid_; }

 private:
  // The worst bounds of some valid verdicts, by what they leave in doubt.
  struct Doubts {
    void Add(const v1::Verdict& verdict);
    std::string InWords() const;

    double primality = 0;
    double generator = 0;
    bool concerns_p = false;
  };

  void PrintText(uint64_t line, const v1::Claim& claim,
                 const v1::Verdict& verdict);
  void PrintCsv(uint64_t line, const v1::Claim& claim,
                const v1::Verdict& verdict);
  void PrintJson(const v1::Verdict& verdict);

  const Format format_;
  const bool certificates_;
  Console& console_;
  std::string* const out_;
  uint64_t total_ = 0;
  uint64_t invalid_ = 0;
  uint64_t triples_ = 0;
  std::set<std::string> statements_;  // Of the claims that are no triples.
  Doubts doubts_;
  // A million verdicts are of a few kinds, and printing JSON is slow.
  absl::flat_hash_map<std::string, std::string> json_by_bytes_;
};

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_OUTPUT_VERDICT_PRINTER_H_
