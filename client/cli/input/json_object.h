// One JSON object, such as a line of JSON Lines.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_JSON_OBJECT_H_
#define PRIMEAP_CLIENT_CLI_INPUT_JSON_OBJECT_H_

#include <cstdint>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/cli/input/columns.h"

namespace primeap::input {

// Sets `*row` from the keys at the top of the object, or under "triple". False
// for a FAIL result, and for the seed and the plan that head our output.
absl::StatusOr<bool> ReadJsonObject(uint64_t line, std::string_view text,
                                    RowBuilder& builder, TripleRow* row);

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_JSON_OBJECT_H_
