// How many triples go into one Verify call, and which of them an error means.

#ifndef PRIMEAP_CLIENT_CPP_VERIFY_BATCH_H_
#define PRIMEAP_CLIENT_CPP_VERIFY_BATCH_H_

#include <cstddef>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {

// A call is sent once its triples weigh this much: 4,096 word-size triples, or
// about 60 of the default size. That is well within a server's default limits,
// and short enough for progress to show.
inline constexpr size_t kVerifyBatchWeight = 4096;

inline size_t VerifyWeight(const v1::Triple& triple) {
  const size_t digits =
      triple.p().size() + triple.q().size() + triple.omega().size();
  return 1 + digits * digits / 4096;
}

// A refusal of the form "triples[7].q: ...".
struct RefusedTriple {
  size_t position;
  std::string cause;  // "q: ..."
};

inline std::optional<RefusedTriple> FindRefusedTriple(
    const absl::Status& status) {
  absl::string_view rest = status.message();
  size_t position = 0;
  if (!absl::ConsumePrefix(&rest, "triples[") ||
      !absl::SimpleAtoi(rest.substr(0, rest.find(']')), &position)) {
    return std::nullopt;
  }
  rest =
      absl::ClippedSubstr(rest, rest.find_first_not_of("].: ", rest.find(']')));
  return RefusedTriple{position, absl::StrCat(rest)};
}

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_VERIFY_BATCH_H_
