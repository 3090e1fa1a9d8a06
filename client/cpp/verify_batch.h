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
#include "primeap/refusal.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {

// A call is sent once its triples weigh this much: 4,096 word-size triples, or
// about 60 of the default size. That is well within a server's default limits,
// and short enough for progress to show.
inline constexpr size_t kVerifyBatchWeight = 4096;

inline size_t VerifyWeight(const v1::Triple& triple) {
  const size_t digits = triple.p().size() + triple.order().size() +
                        triple.q().size() + triple.omega().size();
  // The last term keeps a call with long extras to about half a megabyte.
  return 1 + digits * digits / 4096 + triple.ByteSizeLong() / 128;
}

// A refusal of the form "triples[7].q: ...".
struct RefusedTriple {
  size_t position;
  std::string cause;  // "q: ..."
  Refusal refusal;    // The same, with the field "q" if the server names it.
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
  const std::string cause(rest);
  Refusal refusal = GetRefusal(status).value_or(Refusal{});
  if (const size_t dot = refusal.field.find('.'); dot != std::string::npos) {
    refusal.field.erase(0, dot + 1);
  } else {
    refusal = {"", cause};
  }
  return RefusedTriple{position, cause, refusal};
}

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_VERIFY_BATCH_H_
