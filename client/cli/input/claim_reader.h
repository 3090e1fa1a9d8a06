// Reads claims as primeap and other programs write them, and as people and
// spreadsheets save them again. Memory does not grow with the file.
//
// Every file goes through one pipeline: text_source.h decodes it into lines, a
// splitter cuts those into records of named fields, and record.h makes a claim
// of each. Nothing is dropped or assumed in silence: the Notes name it.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_CLAIM_READER_H_
#define PRIMEAP_CLIENT_CLI_INPUT_CLAIM_READER_H_

#include <cstdint>
#include <functional>
#include <istream>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::input {

// What a column, key or label holds, by its name.
enum Role : uint8_t {
  kP,
  kQ,
  kOmega,
  kOrder,  // In place of p, where it need not be prime.
  kG,      // The root in the letters of DSA and DH, where p is the modulus.
  kTwoAdicRoot,
  kGenerator,
  kLiftedOmega,
  kCertificate,
  kSafe,
  kOwn,      // What primeap prints beside a claim, such as its index.
  kForeign,  // Any other name.
};

// Reads the value of --columns, such as "q,skip,generator".
absl::StatusOr<std::vector<Role>> ParseColumns(std::string_view names);

// What the command line says of every row.
struct ReadOptions {
  bool hex = false;        // Numbers are hexadecimal, with or without 0x.
  bool any_order = false;  // No p need be prime.
  bool safe = false;       // Each q is a safe prime.
  std::string order = {};  // In decimal: the order, for rows that have none.
  std::vector<Role> columns = {};  // A table's, whatever its header says.
};

// What the reader assumed of a file, and what it left unchecked.
class Notes {
 public:
  // A sentence on how the file was read. Each is shown once.
  void Explain(std::string_view sentence);
  // A column, key or label whose values are no part of any claim.
  void LeaveUnchecked(std::string_view name);
  // A title, a comment or other text that cannot be a row.
  void PassOver(uint64_t line);
  // An extra of one row, which could not be read or judged.
  void Warn(uint64_t line, const std::string& extra, const std::string& cause);

  // The first three of those, as sentences. None for a plain file.
  std::vector<std::string> Summary() const;

  std::vector<std::string> warnings;  // The first few, then the others' count.
  uint64_t failures = 0;              // FAIL results, which hold no triple.

 private:
  std::vector<std::string> explanations_;
  std::vector<std::string> unchecked_;
  std::set<uint64_t> first_passed_;
  uint64_t passed_ = 0;
  uint64_t warned_ = 0;
};

// Takes a claim, whose numbers are in decimal, and the line where it starts.
using ClaimSink = std::function<absl::Status(uint64_t, const v1::Claim&)>;

// Gives `sink` each claim of `input`, which is read in blocks and need not
// seek. It ends with the first error: that of `sink`, or INVALID_ARGUMENT with
// "line 7: " and the cause. Input with no claim at all is an error too.
absl::Status ReadClaims(std::istream& input, const ReadOptions& options,
                        Notes& notes, const ClaimSink& sink);

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_CLAIM_READER_H_
