#include "client/cli/output/console.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/output/guarantees.h"

namespace primeap::cli {
namespace {

// Returns errno, or 0.
int WriteAll(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd writable = {descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

}  // namespace

Console::~Console() {
  if (!ticker_.joinable()) return;
  {
    const std::lock_guard lock(terminal_);
    closing_ = true;
    EraseProgress();
  }
  wake_.notify_one();
  ticker_.join();
}

absl::Status Console::Flush() {
  if (write_error_ == 0 && !out_.empty()) {
    const std::lock_guard lock(terminal_);
    if (drawn_ && isatty(STDOUT_FILENO) != 0) EraseProgress();
    write_error_ = WriteAll(STDOUT_FILENO, out_);
  }
  out_.clear();
  if (write_error_ == 0) return absl::OkStatus();
  return absl::ErrnoToStatus(write_error_, "cannot write the output");
}

void Console::Note(std::string_view line) {
  std::string text;
  for (const char c : line) {
    if (absl::ascii_iscntrl(c)) {
      absl::StrAppend(&text, "\\x", absl::Hex(c, absl::kZeroPad2));
    } else {
      text += c;
    }
  }
  text += '\n';
  const std::lock_guard lock(terminal_);
  EraseProgress();
  WriteAll(STDERR_FILENO, text);
}

void Console::StartProgress(std::string unit, uint64_t total) {
  if (isatty(STDERR_FILENO) == 0 || ticker_.joinable()) return;
  ticker_ = std::thread(&Console::DrawProgress, this, std::move(unit), total);
}

void Console::DrawProgress(const std::string& unit, uint64_t total) {
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(terminal_);
  while (!wake_.wait_for(lock, std::chrono::milliseconds(500),
                         [this] { return closing_; })) {
    const uint64_t done = done_;
    std::string line = absl::StrCat("\r", done, " ", unit);
    if (total != 0) {
      line = absl::StrCat("\r", done, " of ", total, " ", unit, " (",
                          static_cast<int>(100.0 * done / total), "%)");
    }
    const auto elapsed = std::chrono::steady_clock::now() - start;
    absl::StrAppend(&line, ", ", elapsed / std::chrono::seconds(1), " s");
    if (const double expected = expected_; expected > 0) {
      line += "; expect " + RoughTime(expected) + " on one core";
    }
    WriteAll(STDERR_FILENO, line + "\x1b[K");
    drawn_ = true;
  }
}

void Console::EraseProgress() {
  if (std::exchange(drawn_, false)) WriteAll(STDERR_FILENO, "\r\x1b[K");
}

}  // namespace primeap::cli
