#include <unistd.h>

#include <cerrno>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/escaping.h"
#include "primeap/generator.h"

namespace primeap {

absl::StatusOr<std::string> RandomSeed() {
  char bytes[32];
  if (getentropy(bytes, sizeof bytes) != 0) {
    return absl::ErrnoToStatus(errno, "the system gave no random bytes");
  }
  return absl::BytesToHexString({bytes, sizeof bytes});
}

}  // namespace primeap
