// A libFuzzer target: whatever the bytes, the reader gives well-formed rows in
// order, and then the end or a short, printable INVALID_ARGUMENT.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>

#include "absl/strings/ascii.h"
#include "client/cli/input/triple_reader.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const auto require = [](bool holds) {
    if (!holds) std::abort();
  };
  std::istringstream input(std::string(data, data + size));
  primeap::input::TripleReader reader(input, {.hex = size % 4 == 0});
  primeap::input::TripleRow row;
  absl::StatusOr<bool> more;
  for (uint64_t last = 1; (more = reader.Next(&row)).ok() && *more;) {
    require(row.line >= last);
    last = row.line;
    require(!row.p.empty() && !row.q.empty() && !row.omega.empty() &&
            std::ranges::all_of(row.certificate, absl::ascii_isascii));
    for (const std::string& number :
         {row.p, row.q, row.omega, row.two_adic_root, row.generator,
          row.lifted_omega}) {
      require((!number.starts_with('0') || number == "0") &&
              std::ranges::all_of(number, absl::ascii_isdigit));
    }
  }
  if (!more.ok()) {
    const std::string message(more.status().message());
    require(absl::IsInvalidArgument(more.status()) && message.size() < 400 &&
            std::ranges::all_of(message, absl::ascii_isprint));
  }
  return 0;
}
