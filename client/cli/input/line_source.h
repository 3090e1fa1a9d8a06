// The one place where a file's bytes become lines of text.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_LINE_SOURCE_H_
#define PRIMEAP_CLIENT_CLI_INPUT_LINE_SOURCE_H_

#include <cstddef>
#include <cstdint>
#include <istream>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace primeap {

// Of a line, and of a row that spans lines. The largest lift takes 0.3 MiB.
inline constexpr size_t kMaxLineBytes = size_t{4} << 20;

// Takes UTF-16 and UTF-32, with or without a byte-order mark, and any encoding
// that extends ASCII, which it leaves as it is. Lines end in LF, CRLF or CR.
class LineSource {
 public:
  explicit LineSource(std::istream& input) : input_(input) {}

  // Sets `*line`, which lasts until the next call; false at the end.
  absl::StatusOr<bool> Next(std::string_view* line);

  // Of the last line that Next gave, or failed on; from 1.
  uint64_t line_number() const { return line_number_; }

 private:
  // Appends the next block to text_.
  absl::Status Refill();
  absl::Status DetectEncoding(std::string_view start);
  void AppendWide(std::string_view bytes);

  std::istream& input_;
  std::string text_;
  size_t position_ = 0;    // In text_, of the next line.
  size_t unit_bytes_ = 0;  // 0 until the encoding is known.
  bool big_endian_ = false;
  bool ended_ = false;
  uint64_t line_number_ = 0;
};

}  // namespace primeap

#endif  // PRIMEAP_CLIENT_CLI_INPUT_LINE_SOURCE_H_
