// Standard output, standard error, and a progress line that keeps out of the
// way of both. One thread uses a Console.

#ifndef PRIMEAP_CLIENT_CLI_OUTPUT_CONSOLE_H_
#define PRIMEAP_CLIENT_CLI_OUTPUT_CONSOLE_H_

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

#include "absl/status/status.h"

namespace primeap::cli {

class Console {
 public:
  Console() = default;
  ~Console();

  // Text for standard output waits here until Flush.
  std::string& out() { return out_; }

  // Once a write has failed, every later Flush fails too.
  absl::Status Flush();
  // The errno of that failure, or 0.
  int write_error() const { return write_error_; }

  // Prints a line on standard error, with control characters escaped.
  void Note(std::string_view line);

  // If standard error is a terminal and the work outlasts half a second, shows
  // "250 of 1000 `unit` (25%), 3 s". A total of 0 means that it is unknown.
  void StartProgress(std::string unit, uint64_t total);
  void SetProgress(uint64_t done) { done_ = done; }
  // Adds the plan's estimate of the whole work to that line.
  void SetExpected(double core_seconds) { expected_ = core_seconds; }

 private:
  void DrawProgress(const std::string& unit, uint64_t total);
  void EraseProgress();

  std::string out_;
  int write_error_ = 0;

  std::atomic<uint64_t> done_ = 0;
  std::atomic<double> expected_ = 0;
  std::mutex terminal_;  // Guards the two flags, and writes to the terminal.
  bool drawn_ = false;
  bool closing_ = false;
  std::condition_variable wake_;
  std::thread ticker_;
};

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_OUTPUT_CONSOLE_H_
