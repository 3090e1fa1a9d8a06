// Reads the text of a certificate, in Math::Prime::Util's format.

#ifndef PRIMEAP_CORE_PROOF_CHECKER_BLOCKS_H_
#define PRIMEAP_CORE_PROOF_CHECKER_BLOCKS_H_

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// A "Type" line and the named numbers after it: a claim that the number N is
// prime if some smaller numbers are. Types and names are in capitals.
struct ProofBlock {
  std::string type;
  std::map<std::string, Integer> values;

  bool operator==(const ProofBlock&) const = default;
};

struct ParsedCertificate {
  Integer subject;  // The N under "Proof for:".
  std::vector<ProofBlock> blocks;
};

// Without blank lines and comments. A proof at 4,096 bits has about 1,000.
inline constexpr size_t kMaxCertificateLines = 1 << 14;

// Takes any bytes. INVALID_ARGUMENT names the line that is wrong, and never
// quotes it, but for the letters and digits of a type.
absl::StatusOr<ParsedCertificate> ParseCertificate(
    std::string_view text, const Checkpoint& checkpoint);

// Whether such an error is for a text that may well be a sound proof: one of a
// type, a version, a base or a length that the checker does not take.
bool IsBeyondChecker(const absl::Status& status);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_CHECKER_BLOCKS_H_
