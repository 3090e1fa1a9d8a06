// For tests: parameters from text.

#ifndef PRIMEAP_CORE_TESTING_REQUEST_H_
#define PRIMEAP_CORE_TESTING_REQUEST_H_

#include <map>
#include <sstream>
#include <string>

#include "primeap/numbers.h"
#include "primeap/parameters.h"

namespace primeap {

// Sets the field with this name in the API. As there, a way to give a range
// replaces the one before.
inline void SetField(const std::string& field, const std::string& value,
                     Parameters* to) {
  const auto big = [&] { return ParseInteger(value, 1 << 16).value(); };
  const auto word = [&] { return big().convert_to<uint64_t>(); };
  const auto real = [&] { return ParseReal(value).value(); };
  if (field == "rule" || field == "lambda_bound" || field == "p_bits" ||
      field == "p") {
    to->rule.reset();
    to->lambda_bound.reset();
    to->p_bits.reset();
    to->p.reset();
  } else if (field.starts_with("q_")) {
    to->q_exponent.reset();
    to->q_bits.reset();
    to->q_max.reset();
  }
  if (field == "rule") {
    to->rule = value == "paper"   ? Rule::kPaper
               : value == "tight" ? Rule::kTight
                                  : Rule::kPractical;
  } else if (field == "primality") {
    to->primality = value == "aks"      ? Primality::kAks
                    : value == "proven" ? Primality::kProven
                                        : Primality::kProbable;
  } else if (field == "epsilon") {
    to->epsilon = real();
  } else if (field == "composite_probability") {
    to->composite_probability = real();
  } else if (field == "mu" || field == "nu") {
    (field == "mu" ? to->mu : to->nu) =
        value.empty() ? std::nullopt : std::optional(real());
  } else if (field == "certificate") {
    to->certificate = !value.empty();
  } else if (field == "k_bits" || field == "d_bits") {
    (field == "k_bits" ? to->k_bits : to->d_bits) = word();
  } else if (field == "lambda_bound" || field == "p" || field == "q_max") {
    (field == "p"       ? to->p
     : field == "q_max" ? to->q_max
                        : to->lambda_bound) = big();
  } else if (field == "p_bits" || field == "q_bits" || field == "q_exponent") {
    (field == "p_bits"   ? to->p_bits
     : field == "q_bits" ? to->q_bits
                         : to->q_exponent) = word();
  } else {
    *std::map<std::string, uint32_t*>{{"max_attempts", &to->max_attempts},
                                      {"two_adicity", &to->two_adicity},
                                      {"lift_power", &to->lift_power}}
         .at(field) = word();
  }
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
