// For tests: parameters from text.

#ifndef PRIMEAP_CORE_TESTING_REQUEST_H_
#define PRIMEAP_CORE_TESTING_REQUEST_H_

#include <sstream>
#include <stdexcept>
#include <string>

#include "primeap/fields.h"
#include "primeap/parameters.h"

namespace primeap {

inline void SetField(const std::string& field, const std::string& value,
                     Parameters* to) {
  const absl::Status status = SetField(ParameterFields(), field, value, to);
  if (!status.ok()) throw std::invalid_argument(status.ToString());
}

// Reads "p_bits=31 q_bits=62".
inline Parameters Request(const std::string& text) {
  Parameters parameters;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    const size_t equals = word.find('=');
    SetField(word.substr(0, equals), word.substr(equals + 1), &parameters);
  }
  return parameters;
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_TESTING_REQUEST_H_
