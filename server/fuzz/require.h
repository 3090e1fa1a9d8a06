// An assertion that holds in every build: libFuzzer saves the input that
// aborts.

#ifndef PRIMEAP_SERVER_FUZZ_REQUIRE_H_
#define PRIMEAP_SERVER_FUZZ_REQUIRE_H_

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "absl/status/status.h"

namespace primeap {

inline void Require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", property);
  std::abort();
}

inline void RequireClearRefusal(const absl::Status& status) {
  const auto message = status.message();
  Require(absl::IsInvalidArgument(status), "bad input is INVALID_ARGUMENT");
  Require(!message.empty() && message.size() < 600, "a refusal is short");
  Require(std::all_of(message.begin(), message.end(),
                      [](char c) { return c >= ' ' && c <= '~'; }),
          "a refusal is printable");
}

}  // namespace primeap

#endif  // PRIMEAP_SERVER_FUZZ_REQUIRE_H_
