// What a reader has to say about a file, apart from its rows. Its size does not
// grow with the file.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_REMARKS_H_
#define PRIMEAP_CLIENT_CLI_INPUT_REMARKS_H_

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace primeap::input {

class Remarks {
 public:
  // A title, a comment or other text that cannot be a row.
  void PassOver(uint64_t line);
  // A FAIL result, which holds no triple.
  void CountFailure() { ++failures_; }
  // A row in the letters of DSA, where p is the modulus and q the order.
  void NoteDsaLetters() { dsa_letters_ = true; }
  // An extra that could not be read, and so is not checked.
  void Warn(uint64_t line, const std::string& cause);

  uint64_t failures() const { return failures_; }

  // Sentences on how the file was read: which lines were passed over, and how
  // its letters were taken. None for a plain file.
  std::vector<std::string> Summary() const;

  // The first few warnings, and then the count of the others.
  std::vector<std::string> Warnings() const;

 private:
  std::string ListPassedLines() const;

  uint64_t passed_ = 0;
  std::set<uint64_t> first_passed_;
  uint64_t failures_ = 0;
  bool dsa_letters_ = false;
  uint64_t warnings_ = 0;
  std::vector<std::string> first_warnings_;
};

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_REMARKS_H_
