#include "client/cli/input/line_source.h"

#include <algorithm>
#include <array>

namespace primeap {
namespace {

using std::string_view_literals::operator""sv;

// A multiple of every code unit's size.
constexpr size_t kBlockBytes = size_t{1} << 16;
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

}  // namespace

absl::Status LineSource::DetectEncoding(std::string_view start) {
  if (start.starts_with("PK\3\4") || start.starts_with("\xD0\xCF\x11\xE0")) {
    return absl::InvalidArgumentError(
        "this is a workbook or an archive, not text; save it as CSV");
  }
  if (start.starts_with("\x1F\x8B")) {
    return absl::InvalidArgumentError("this is a gzip file; unpack it first");
  }
  // With no mark, the zero bytes of the first characters tell.
  const auto zero = [&](size_t i) { return i < start.size() && start[i] == 0; };
  if (start.starts_with("\xFF\xFE\0\0"sv) || (zero(1) && zero(2) && zero(3))) {
    unit_bytes_ = 4;
  } else if (zero(0) && zero(1)) {
    unit_bytes_ = 4;
    big_endian_ = true;
  } else if (start.starts_with("\xFF\xFE") || zero(1)) {
    unit_bytes_ = 2;
  } else if (start.starts_with("\xFE\xFF") || zero(0)) {
    unit_bytes_ = 2;
    big_endian_ = true;
  } else {
    unit_bytes_ = 1;
  }
  return absl::OkStatus();
}

void LineSource::AppendWide(std::string_view bytes) {
  for (; bytes.size() >= unit_bytes_; bytes.remove_prefix(unit_bytes_)) {
    uint32_t code = 0;
    for (size_t i = 0; i < unit_bytes_; ++i) {
      code = code << 8 |
             static_cast<uint8_t>(bytes[big_endian_ ? i : unit_bytes_ - 1 - i]);
    }
    // Nothing beyond the basic plane means anything in a file of triples.
    if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000)) code = 0xFFFD;
    if (code < 0x80) {
      text_ += static_cast<char>(code);
      continue;
    }
    if (code < 0x800) {
      text_ += static_cast<char>(0xC0 | code >> 6);
    } else {
      text_ += static_cast<char>(0xE0 | code >> 12);
      text_ += static_cast<char>(0x80 | (code >> 6 & 0x3F));
    }
    text_ += static_cast<char>(0x80 | (code & 0x3F));
  }
  // Half a character is left: the file was cut. Spoil its last line.
  if (!bytes.empty()) text_ += '?';
}

absl::Status LineSource::Refill() {
  std::array<char, kBlockBytes> block;
  input_.read(block.data(), block.size());
  if (input_.bad()) return absl::InvalidArgumentError("the file is unreadable");
  const std::string_view bytes(block.data(), input_.gcount());
  ended_ = bytes.size() < block.size();
  if (unit_bytes_ == 0) {
    if (absl::Status status = DetectEncoding(bytes); !status.ok()) {
      return status;
    }
  }
  text_.erase(0, position_);
  position_ = 0;
  if (unit_bytes_ == 1) {
    text_ += bytes;
  } else {
    AppendWide(bytes);
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> LineSource::Next(std::string_view* line) {
  ++line_number_;
  size_t length = 0;
  for (;;) {
    std::string_view rest = text_;
    rest.remove_prefix(position_);
    length = std::find_if(rest.begin() + length, rest.end(),
                          [](char c) { return c == '\n' || c == '\r'; }) -
             rest.begin();
    if (length > kMaxLineBytes) {
      return absl::InvalidArgumentError("the line is longer than 4 MiB");
    }
    // A CR needs the byte after it.
    if (ended_ || length + 1 < rest.size()) {
      if (rest.empty()) {
        --line_number_;
        return false;
      }
      const size_t ending = rest.substr(length).starts_with("\r\n") ? 2 : 1;
      position_ += std::min(length + ending, rest.size());
      *line = rest.substr(0, length);
      // Files that were joined have a mark at each seam.
      while (line->starts_with(kUtf8Mark))
        line->remove_prefix(kUtf8Mark.size());
      // DOS ends a file with Ctrl-Z.
      if (ended_ && position_ == text_.size() && line->ends_with('\x1A')) {
        line->remove_suffix(1);
      }
      return true;
    }
    if (absl::Status status = Refill(); !status.ok()) return status;
  }
}

}  // namespace primeap
