#include "client/cpp/seed.h"

#include <unistd.h>

#include <array>
#include <cerrno>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "deploy/compat/protobuf.h"
#include "primeap/refusal.h"

namespace primeap::client {

absl::Status PrepareSeed(std::string* seed) {
  if (seed->empty()) {
    std::array<char, 32> bytes;
    if (getentropy(bytes.data(), bytes.size()) != 0) {
      return absl::ErrnoToStatus(errno, "cannot draw a seed");
    }
    *seed = absl::BytesToHexString({bytes.data(), bytes.size()});
  }
  if (seed->size() > 256) {
    return ToStatus({"seed", absl::StrCat("must have at most 256 bytes, not ",
                                          seed->size(), "; try a hash of it")});
  }
  if (!compat::IsUtf8(*seed)) {
    return ToStatus({"seed", "must be UTF-8 text; try its bytes in hex"});
  }
  return absl::OkStatus();
}

}  // namespace primeap::client
