#include "server/rpc/status.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "primeap/refusal.h"
#include "server/convert/to_proto.h"

namespace primeap::server {
namespace {

// A client takes 8 KiB of trailers, and with more reports a failure of its own.
// They hold a refusal's text three times, two of them in base 64.
constexpr size_t kMaxStatusBytes = 1800;

// A refusal is only this long if it quotes or suggests a huge number.
absl::Status Shortened(const absl::Status& status) {
  Refusal refusal = GetRefusal(status).value_or(Refusal{});
  const std::string text =
      Describe(refusal).empty()
          ? absl::StrCat(status.message())
          : Describe({"", refusal.reason, refusal.changes});
  size_t end = kMaxStatusBytes / 2;
  // Not within a character of UTF-8.
  while (end > 0 && end < text.size() && (text[end] & 0xc0) == 0x80) --end;
  return ToStatus({refusal.field, text.substr(0, end) + "..."}, status.code());
}

}  // namespace

grpc::Status ToGrpc(const absl::Status& status) {
  const absl::Status sent =
      status.message().size() > kMaxStatusBytes ? Shortened(status) : status;
  return {
      static_cast<grpc::StatusCode>(sent.code()), absl::StrCat(sent.message()),
      absl::IsInvalidArgument(sent) || GetRefusal(sent) ? StatusDetailsOf(sent)
                                                        : ""};
}

}  // namespace primeap::server
