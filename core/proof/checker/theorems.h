// The theorems that the blocks of a certificate appeal to.

#ifndef PRIMEAP_CORE_PROOF_CHECKER_THEOREMS_H_
#define PRIMEAP_CORE_PROOF_CHECKER_THEOREMS_H_

#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/proof/checker/blocks.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// Whether a block of this type, in capitals, has a theorem here.
bool IsKnownType(std::string_view type);

// Returns the block's premises: numbers below its N such that N is prime if
// they all are. INVALID_ARGUMENT says what is wrong with the block.
absl::StatusOr<std::vector<Integer>> PremisesOf(const ProofBlock& block,
                                                const Checkpoint& checkpoint);

}  // namespace primeap

#endif  // PRIMEAP_CORE_PROOF_CHECKER_THEOREMS_H_
