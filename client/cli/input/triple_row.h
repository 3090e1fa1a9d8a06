// What `primeap verify` is asked about one triple.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_ROW_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_ROW_H_

#include <cstdint>
#include <string>

namespace primeap::input {

// Numbers are decimal digits. An extra is empty if the row has none.
struct TripleRow {
  uint64_t line = 0;  // Where the row starts, from 1; 0 on the command line.
  std::string p;      // The order that omega should have.
  std::string q;
  std::string omega;
  bool any_order = false;  // Whether p may be composite.

  std::string two_adic_root;
  std::string generator;
  std::string lifted_omega;
  std::string certificate;  // ASCII text.
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TRIPLE_ROW_H_
