#include "core/proof/checker/checker.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/refusals.h"
#include "core/numbers/status_macros.h"
#include "core/primality/exact.h"
#include "core/proof/checker/theorems.h"

namespace primeap {

absl::Status CertificateChecker::CheckBlock(const ProofBlock& block) {
  if (const auto n = block.values.find("N"); n != block.values.end()) {
    const auto known = passed_.find(n->second);
    if (known != passed_.end() && known->second.block == block) {
      return absl::OkStatus();
    }
  }
  PRIMEAP_ASSIGN_OR_RETURN(std::vector<Integer> premises,
                           PremisesOf(block, checkpoint_));
  passed_[block.values.at("N")] = {block, std::move(premises)};
  return absl::OkStatus();
}

absl::Status CertificateChecker::Check(std::string_view text, const Integer& n,
                                       std::span<const Integer> others) {
  PRIMEAP_ASSIGN_OR_RETURN(const ParsedCertificate certificate,
                           ParseCertificate(text, checkpoint_));
  if (certificate.subject != n) {
    return absl::InvalidArgumentError("it is for another number");
  }

  // A block's premises are below its N, so no proof can run in a circle.
  std::set<Integer> concluded;
  std::vector<Integer> needed(others.begin(), others.end());
  needed.push_back(n);
  size_t number = 0;
  for (const ProofBlock& block : certificate.blocks) {
    ++number;
    const auto its_n = block.values.find("N");
    // No proof of n needs a larger number, which could take far longer.
    absl::Status status =
        its_n != block.values.end() && its_n->second > n
            ? absl::InvalidArgumentError("is for too large a number")
            : CheckBlock(block);
    if (absl::IsCancelled(status)) return status;
    if (!status.ok()) {
      return absl::InvalidArgumentError(
          absl::StrCat("its block ", number, " ", status.message()));
    }
    concluded.insert(its_n->second);
    const std::vector<Integer>& premises = passed_.at(its_n->second).premises;
    needed.insert(needed.end(), premises.begin(), premises.end());
  }

  for (const Integer& prime : needed) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint_);
    if (concluded.contains(prime)) continue;
    if (BitsOf(prime) > 64) {
      return absl::InvalidArgumentError(absl::StrCat(
          "it has no block for a number of ", BitsOf(prime), " bits"));
    }
    if (prime < 2 || !IsPrimeWord(prime.convert_to<uint64_t>())) {
      return absl::InvalidArgumentError(
          absl::StrCat("it takes ", DecimalText(prime), " for a prime"));
    }
  }
  return absl::OkStatus();
}

size_t CheckerBytes(std::string_view text) {
  constexpr size_t kBytesPerLine = 256;  // A named number, and its copy.
  const size_t lines = std::count(text.begin(), text.end(), '\n');
  return 2 * text.size() +
         kBytesPerLine * std::min(lines, kMaxCertificateLines);
}

}  // namespace primeap
