// How claims go into one Verify call, and which of them an error means.

#ifndef PRIMEAP_CLIENT_CPP_VERIFY_BATCH_H_
#define PRIMEAP_CLIENT_CPP_VERIFY_BATCH_H_

#include <algorithm>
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

// A call is sent once its claims weigh this much: 4,096 word-size triples, or
// about 60 of the default size. That is well within a server's default limits,
// and short enough for progress to show.
inline constexpr size_t kVerifyBatchWeight = 4096;

// Of a v1::Triple or a v1::Claim.
template <class Message>
size_t VerifyWeight(const Message& claim) {
  const size_t digits = claim.p().size() + claim.order().size() +
                        claim.q().size() + claim.omega().size();
  // The last term keeps a call with long extras to about half a megabyte.
  return 1 + digits * digits / 4096 + claim.ByteSizeLong() / 128;
}

// Whether the claim has all three numbers of a triple.
inline bool IsTriple(const v1::Claim& claim) {
  return claim.has_p() != claim.has_order() && !claim.q().empty() &&
         claim.has_omega();
}

// If `triples` can say all that the request's `claims` do, moves them there,
// where servers of every version read them. It sets `check_extras` only if need
// be, as version 0.1.0 lacks that.
inline void PreferTriples(v1::VerifyRequest* request) {
  const auto& claims = request->claims();
  if (!std::all_of(claims.begin(), claims.end(), [](const v1::Claim& claim) {
        return IsTriple(claim) && !claim.safe();
      })) {
    return;
  }
  for (v1::Claim& claim : *request->mutable_claims()) {
    v1::Triple& triple = *request->add_triples();
    if (claim.has_p()) triple.mutable_p()->swap(*claim.mutable_p());
    if (claim.has_order()) triple.mutable_order()->swap(*claim.mutable_order());
    triple.mutable_q()->swap(*claim.mutable_q());
    triple.mutable_omega()->swap(*claim.mutable_omega());
    if (claim.has_two_adic_root())
      triple.set_two_adic_root(claim.two_adic_root());
    if (claim.has_generator()) triple.set_generator(claim.generator());
    if (claim.has_lifted_omega()) triple.set_lifted_omega(claim.lifted_omega());
    if (claim.has_certificate()) triple.set_certificate(claim.certificate());
    if (claim.has_two_adic_root() || claim.has_generator() ||
        claim.has_lifted_omega() || claim.has_certificate()) {
      request->set_check_extras(true);
    }
  }
  request->clear_claims();
}

// A refusal of the form "triples[7].q: ..." or "claims[7].q: ...".
struct RefusedClaim {
  size_t position;
  std::string cause;  // "q: ..."
  Refusal refusal;    // The same, with the field "q" if the server names it.
};

inline std::optional<RefusedClaim> FindRefusedClaim(
    const absl::Status& status) {
  absl::string_view rest = status.message();
  size_t position = 0;
  if (!(absl::ConsumePrefix(&rest, "triples[") ||
        absl::ConsumePrefix(&rest, "claims[")) ||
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
  return RefusedClaim{position, cause, refusal};
}

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_VERIFY_BATCH_H_
