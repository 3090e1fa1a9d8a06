// Decoding: the one place where a file's bytes become text, and lines.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_TEXT_SOURCE_H_
#define PRIMEAP_CLIENT_CLI_INPUT_TEXT_SOURCE_H_

#include <iconv.h>

#include <cstdint>
#include <deque>
#include <istream>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace primeap::input {

// The limit on a line, and on a row that spans lines. The largest lifted omega
// takes 0.3 MiB.
inline constexpr size_t kMaxRowBytes = size_t{4} << 20;

// INVALID_ARGUMENT, with "line 7: " before `cause`.
absl::Status BadLine(uint64_t line, const std::string& cause);

struct Line {
  uint64_t number = 0;  // From 1.
  std::string_view text;
};

struct KeptLine {
  uint64_t number = 0;
  std::string text;
};

// Turns UTF-16 and UTF-32, with or without a byte-order mark, into UTF-8, and
// leaves any other bytes as they are. Lines end in LF, CRLF or CR.
//
// After an error the text seems to end, so check status() at the end. A view of
// the text lasts until the next call of Ahead or NextLine.
class TextSource {
 public:
  explicit TextSource(std::istream& input) : input_(input) {}

  // The text to come: at least `bytes` of it, unless it ends sooner.
  std::string_view Ahead(size_t bytes);
  // Moves past `bytes` of what Ahead gave.
  void Skip(size_t bytes);

  // Takes the rest of the current line; false at the end.
  bool NextLine(Line* line);
  // Makes NextLine give these lines, which it gave before, once more.
  void PutBack(std::span<const KeptLine> lines) {
    put_back_.assign(lines.begin(), lines.end());
  }

  // The number of the line that the text to come is on.
  uint64_t line_number() const { return line_number_; }
  const absl::Status& status() const { return status_; }

 private:
  void ReadBlock();
  void DetectEncoding(std::string_view start);
  void AppendConverted(std::string_view block);
  void Fail(const std::string& cause);

  std::istream& input_;
  bool started_ = false;
  bool ended_ = false;
  absl::Status status_;
  // For UTF-16 and UTF-32 only.
  std::unique_ptr<void, int (*)(iconv_t)> converter_{nullptr, iconv_close};
  size_t unit_bytes_ = 1;
  std::string unconverted_;  // A character that the end of a block has cut.

  std::deque<KeptLine> put_back_;
  KeptLine given_again_;
  std::string text_;
  size_t position_ = 0;  // Where in text_ the text to come starts.
  uint64_t line_number_ = 1;
  bool after_cr_ = false;  // Whether an LF here would complete a CRLF.
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_TEXT_SOURCE_H_
