// Numbers: the value of a cell, however a person or a spreadsheet wrote it.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_NUMBER_CELL_H_
#define PRIMEAP_CLIENT_CLI_INPUT_NUMBER_CELL_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "primeap/plan.h"

namespace primeap::input {

struct NumberRule {
  std::string_view name;  // What an error calls the number.
  bool hex = false;       // Whether it is hexadecimal even without 0x.
  bool prime = false;     // If so, many zeros at its end show a rounding.
  uint32_t max_bits = kMaxQBits;
};

// Without what keeps a spreadsheet from rounding: '123, '123' or ="123".
std::string_view Unwrapped(std::string_view cell);

// Whether a cell starts as a number does.
bool LooksNumeric(std::string_view cell, bool hex);

// Sets `*decimal` to the digits of the cell's value, with no leading zero.
absl::Status ReadNumberCell(std::string_view cell, const NumberRule& rule,
                            std::string* decimal);

// The same for a command-line operand, which no spreadsheet has touched.
absl::Status ReadTypedNumber(std::string_view text, const NumberRule& rule,
                             std::string* decimal);

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_NUMBER_CELL_H_
