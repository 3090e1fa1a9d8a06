// Feeds any text to the certificate checker, which must never prove a
// composite.

#include <cstdint>
#include <string>

#include "core/proof/checker/blocks.h"
#include "core/proof/checker/theorems.h"
#include "primeap/certificate.h"
#include "server/fuzz/require.h"

namespace primeap {
namespace {

bool IsPrimeToGmp(const Integer& n) {
  return n > 1 && mpz_probab_prime_p(n.backend().data(), 24) != 0;
}

void FuzzCertificate(const std::string& text) {
  // Long numbers only slow the search for faults.
  int calls_left = 20000;
  const Checkpoint budget = [&] { return --calls_left > 0; };
  const auto parsed = ParseCertificate(text, {});
  if (!parsed.ok()) return RequireClearRefusal(parsed.status());

  const absl::Status checked =
      CheckCertificate(text, 1, parsed->subject, budget);
  if (checked.ok()) {
    Require(IsPrimeToGmp(parsed->subject), "only a prime is proved");
  } else if (!absl::IsCancelled(checked)) {
    RequireClearRefusal(checked);
  }
  for (const ProofBlock& block : parsed->blocks) {
    const auto premises = PremisesOf(block, budget);
    if (!premises.ok()) continue;
    const Integer& n = block.values.at("N");
    bool all_prime = true;
    for (const Integer& premise : *premises) {
      Require(premise < n, "a premise is below its conclusion");
      all_prime = all_prime && IsPrimeToGmp(premise);
    }
    Require(!all_prime || IsPrimeToGmp(n), "a block that passes is true");
  }
}

}  // namespace
}  // namespace primeap

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  primeap::FuzzCertificate(
      std::string(reinterpret_cast<const char*>(data), size));
  return 0;
}
