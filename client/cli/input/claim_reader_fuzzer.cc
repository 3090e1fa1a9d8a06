// A libFuzzer target: whatever the bytes, the reader gives well-formed claims
// in order, and then the end or a short, printable INVALID_ARGUMENT. Its notes
// are printable too.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>

#include "absl/strings/ascii.h"
#include "client/cli/input/claim_reader.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace input = primeap::input;
  const auto require = [](bool holds) {
    if (!holds) std::abort();
  };
  // The length picks the flags.
  input::ReadOptions options = {.hex = size % 4 == 0, .safe = size % 5 == 0};
  if (size % 7 == 0) options.order = "11";
  if (size % 11 == 0) options.columns = {input::kForeign, input::kQ};
  if (size % 13 == 0) options.columns = {input::kQ};

  uint64_t last_line = 1;
  const auto check = [&](uint64_t line, const primeap::v1::Claim& claim) {
    require(line >= last_line);
    last_line = line;
    require((!claim.q().empty() || claim.has_certificate()) &&
            !(claim.has_p() && claim.has_order()) &&
            claim.has_omega() != claim.omega().empty() &&
            (!claim.has_omega() || claim.safe() || !claim.p().empty() ||
             !claim.order().empty()) &&
            std::ranges::all_of(claim.certificate(), absl::ascii_isascii));
    for (const std::string& number :
         {claim.p(), claim.order(), claim.q(), claim.omega(),
          claim.two_adic_root(), claim.generator(), claim.lifted_omega()}) {
      require((!number.starts_with('0') || number == "0") &&
              std::ranges::all_of(number, absl::ascii_isdigit));
    }
    return absl::OkStatus();
  };
  std::istringstream file(std::string(data, data + size));
  input::Notes notes;
  const absl::Status read = input::ReadClaims(file, options, notes, check);
  require(read.ok() || absl::IsInvalidArgument(read));
  require(read.message().size() < 500 &&
          std::ranges::all_of(read.message(), absl::ascii_isprint));
  for (const std::string& sentence : notes.Summary()) {
    require(std::ranges::all_of(sentence, absl::ascii_isprint));
  }
  return 0;
}
