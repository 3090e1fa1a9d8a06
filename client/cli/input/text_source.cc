#include "client/cli/input/text_source.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "absl/strings/str_cat.h"

namespace primeap::input {
namespace {

// Large enough that a read costs little beside its rows, and small enough for
// the cache.
constexpr size_t kBlockBytes = size_t{1} << 16;

// With no byte-order mark, the zero bytes of the first character tell.
const char* WideEncodingOf(std::string_view start) {
  const auto zero = [&](size_t i) { return i < start.size() && start[i] == 0; };
  if (zero(2) && zero(3) && (zero(1) || start.starts_with("\xFF\xFE")))
    return "UTF-32LE";
  if (zero(0) && zero(1)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE") || zero(1)) return "UTF-16LE";
  return start.starts_with("\xFE\xFF") || zero(0) ? "UTF-16BE" : nullptr;
}

// The position of the first CR or LF from `start`, or else the size of `text`.
// It searches a stretch at a time, as a file may have only one of the two.
size_t FindLineBreak(std::string_view text, size_t start) {
  constexpr size_t kStretchBytes = 256;
  for (; start < text.size(); start += kStretchBytes) {
    const std::string_view stretch = text.substr(start, kStretchBytes);
    const size_t lf = stretch.find('\n');
    const size_t found = std::min(lf, stretch.substr(0, lf).find('\r'));
    if (found != stretch.npos) return start + found;
  }
  return text.size();
}

}  // namespace

absl::Status BadLine(uint64_t line, const std::string& cause) {
  return absl::InvalidArgumentError(absl::StrCat("line ", line, ": ", cause));
}

void TextSource::Fail(const std::string& cause) {
  status_ = BadLine(line_number_, cause);
  ended_ = true;
  position_ = text_.size();
}

void TextSource::DetectEncoding(std::string_view start) {
  if (start.starts_with("PK\3\4") || start.starts_with("\xD0\xCF\x11\xE0")) {
    Fail("this is a workbook or an archive, not text; save it as CSV");
  } else if (start.starts_with("\x1F\x8B")) {
    Fail("this is a gzip file; unpack it first");
  } else if (const char* wide = WideEncodingOf(start)) {
    iconv_t converter = iconv_open("UTF-8", wide);
    if (reinterpret_cast<intptr_t>(converter) == -1)
      return Fail(absl::StrCat("cannot decode ", wide, "; save it as UTF-8"));
    converter_.reset(converter);
    unit_bytes_ = std::string_view(wide).starts_with("UTF-32") ? 4 : 2;
  }
}

// What is not a character becomes "?", which spoils any number that it is in.
void TextSource::AppendConverted(std::string_view block) {
  unconverted_ += block;
  char* in = unconverted_.data();
  size_t in_left = unconverted_.size();
  // UTF-8 takes at most 3 bytes for every 2.
  size_t out_left = 2 * in_left;
  text_.resize(text_.size() + out_left);
  char* out = text_.data() + text_.size() - out_left;
  while (iconv(converter_.get(), &in, &in_left, &out, &out_left) == SIZE_MAX &&
         errno == EILSEQ) {
    in += unit_bytes_;
    in_left -= unit_bytes_;
    *out++ = '?';
    --out_left;
  }
  text_.resize(text_.size() - out_left);
  unconverted_.erase(0, unconverted_.size() - in_left);
  if (ended_ && in_left != 0) text_ += '?';
}

void TextSource::ReadBlock() {
  text_.erase(0, position_);
  position_ = 0;
  std::array<char, kBlockBytes> bytes;
  input_.read(bytes.data(), bytes.size());
  const std::string_view block(bytes.data(), input_.gcount());
  ended_ = block.size() < bytes.size();
  if (input_.bad()) return Fail("the file is unreadable");
  if (!std::exchange(started_, true)) DetectEncoding(block);
  if (!status_.ok()) return;
  if (converter_) return AppendConverted(block);
  text_ += block;
}

std::string_view TextSource::Ahead(size_t bytes) {
  while (text_.size() - position_ < bytes && !ended_) ReadBlock();
  return std::string_view{text_}.substr(position_);
}

void TextSource::Skip(size_t bytes) {
  position_ += bytes;
  for (const char c :
       std::string_view{text_}.substr(position_ - bytes, bytes)) {
    if (c == '\r' || (c == '\n' && !after_cr_)) ++line_number_;
    after_cr_ = c == '\r';
  }
}

bool TextSource::NextLine(Line* line) {
  if (!put_back_.empty()) {
    given_again_ = std::move(put_back_.front());
    put_back_.pop_front();
    *line = {given_again_.number, given_again_.text};
    return true;
  }
  if (after_cr_ && Ahead(1).starts_with('\n')) Skip(1);
  std::string_view rest;
  size_t length = 0;
  do {
    // One byte more completes a CRLF.
    rest = Ahead(length + 2);
    length = FindLineBreak(rest, length);
    if (length > kMaxRowBytes) Fail("the line is longer than 4 MiB");
  } while (!ended_ && length + 2 > rest.size());
  if (rest.empty() || !status_.ok()) return false;

  *line = {line_number_++, rest.substr(0, length)};
  const size_t ending = rest.substr(length).starts_with("\r\n") ? 2 : 1;
  position_ += std::min(length + ending, rest.size());
  after_cr_ = false;
  // Files that were joined have a byte-order mark at each seam.
  while (line->text.starts_with("\uFEFF")) line->text.remove_prefix(3);
  // DOS ends a file with Ctrl-Z.
  if (ended_ && position_ == text_.size() && line->text.ends_with('\x1A'))
    line->text.remove_suffix(1);
  return true;
}

}  // namespace primeap::input
