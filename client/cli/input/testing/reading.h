// Reads a whole file from memory, for the tests of the reader.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TESTING_READING_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TESTING_READING_H_

#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/input/claim_reader.h"

namespace primeap::input {

struct FileRead {
  std::vector<v1::Claim> rows;
  std::vector<uint64_t> lines;
  std::string error;
  Notes notes;
};

inline FileRead ReadFile(const std::string& file,
                         const ReadOptions& options = {}) {
  std::istringstream input(file);
  FileRead read;
  const auto keep = [&read](uint64_t line, const v1::Claim& claim) {
    read.rows.push_back(claim);
    read.lines.push_back(line);
    return absl::OkStatus();
  };
  read.error =
      absl::StrCat(ReadClaims(input, options, read.notes, keep).message());
  return read;
}

// "p q omega", with what the claim lacks left out, "order " before an order
// that need not be prime, and "safe " before all. A generator or a certificate
// is shown only where there is no omega.
inline std::string InBrief(const v1::Claim& claim) {
  std::string text = absl::StrCat(
      claim.safe() ? "safe " : "", claim.has_order() ? "order " : "", claim.p(),
      claim.order(), claim.has_p() || claim.has_order() ? " " : "", claim.q());
  if (claim.has_omega()) return absl::StrCat(text, " ", claim.omega());
  return absl::StrCat(text, claim.has_generator() ? " generator " : "",
                      claim.generator(), claim.has_certificate() ? "<" : "",
                      claim.certificate(), claim.has_certificate() ? ">" : "");
}

// Each claim in brief with "; " after it, and then any error.
inline std::string ReadAll(const std::string& file,
                           const ReadOptions& options = {}) {
  const FileRead read = ReadFile(file, options);
  std::string text;
  for (const v1::Claim& row : read.rows) text += InBrief(row) + "; ";
  return text + read.error;
}

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TESTING_READING_H_
