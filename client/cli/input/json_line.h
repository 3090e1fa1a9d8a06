// One line of JSON Lines.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_JSON_LINE_H_
#define PRIMEAP_CLIENT_CLI_INPUT_JSON_LINE_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "client/cli/input/triple_reader.h"

namespace primeap {

enum class JsonLine {
  kTriple,   // p, q and omega, at the top or under "triple".
  kFailure,  // A FAIL result.
  kHeader,   // The seed and the plan.
};

// Sets the numbers of `*row` for a triple.
absl::StatusOr<JsonLine> ReadJsonLine(std::string_view line, TripleRow* row);

}  // namespace primeap

#endif  // PRIMEAP_CLIENT_CLI_INPUT_JSON_LINE_H_
