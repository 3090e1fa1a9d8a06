#include "client/cli/input/remarks.h"

#include <iterator>

#include "absl/strings/str_cat.h"

namespace primeap::input {
namespace {

// Larger values tell more of a long file, and bury its verdicts.
constexpr size_t kMostPassedLinesKept = 1000;
constexpr int kMostRangesShown = 20;
constexpr size_t kMostWarningsShown = 5;

}  // namespace

void Remarks::PassOver(uint64_t line) {
  ++passed_;
  if (first_passed_.size() == kMostPassedLinesKept) {
    if (line > *first_passed_.rbegin()) return;
    first_passed_.erase(std::prev(first_passed_.end()));
  }
  first_passed_.insert(line);
}

void Remarks::Warn(uint64_t line, const std::string& cause) {
  if (++warnings_ > kMostWarningsShown) return;
  first_warnings_.push_back(
      absl::StrCat("line ", line, ": ", cause, "; it is not checked"));
}

// "1-3, 7 and 12 more".
std::string Remarks::ListPassedLines() const {
  std::string list;
  uint64_t listed = 0;
  auto next = first_passed_.begin();
  for (int i = 0; i < kMostRangesShown && next != first_passed_.end(); ++i) {
    const uint64_t first = *next;
    uint64_t last = first;
    while (++next != first_passed_.end() && *next == last + 1) ++last;
    absl::StrAppend(&list, i == 0 ? "" : ", ", first);
    if (last != first) absl::StrAppend(&list, "-", last);
    listed += last - first + 1;
  }
  if (listed == passed_) return list;
  return absl::StrCat(list, " and ", passed_ - listed, " more");
}

std::vector<std::string> Remarks::Summary() const {
  std::vector<std::string> sentences;
  if (passed_ != 0) {
    sentences.push_back(absl::StrCat(
        passed_,
        passed_ == 1 ? " line passed over, as it cannot be a row: line "
                     : " lines passed over, as they cannot be rows: lines ",
        ListPassedLines(), "."));
  }
  if (dsa_letters_) {
    sentences.emplace_back(
        "Read in the letters of DSA: their p is our q, their q is our p, and "
        "their g is our omega.");
  }
  return sentences;
}

std::vector<std::string> Remarks::Warnings() const {
  std::vector<std::string> warnings = first_warnings_;
  if (warnings_ > warnings.size()) {
    warnings.push_back(absl::StrCat("unreadable extras on later lines: ",
                                    warnings_ - warnings.size()));
  }
  return warnings;
}

}  // namespace primeap::input
