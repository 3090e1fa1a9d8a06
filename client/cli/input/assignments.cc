#include "client/cli/input/assignments.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "client/cli/input/cells.h"

namespace primeap::input {
namespace {

// Our text output describes the extras in words.
std::optional<Role> RoleLabelled(std::string_view label) {
  if (label.starts_with("root of order 2^")) return kRoleTwoAdicRoot;
  if (label.starts_with("omega modulo q^")) return kRoleLiftedOmega;
  if (label == "least primitive root") return kRoleGenerator;
  return RoleNamed(label);
}

// What follows the number in "index 7" or "index 7: FAIL at step q".
std::optional<std::string_view> AfterIndex(std::string_view text) {
  constexpr std::string_view kIndex = "index ";
  if (!text.starts_with(kIndex)) return std::nullopt;
  const size_t end = text.find_first_not_of("0123456789", kIndex.size());
  return text.substr(std::min(end, text.size()));
}

bool IsIndexOfTriple(std::string_view text) { return AfterIndex(text) == ""; }

bool IsIndexOfFailure(std::string_view text) {
  return AfterIndex(text).value_or("").starts_with(": FAIL");
}

// `primeap root` prints omega by itself above the row that has it.
bool IsHeadline(std::string_view text) {
  return std::ranges::all_of(text, absl::ascii_isdigit);
}

bool StartsCertificate(std::string_view text) {
  return text.starts_with("[MPU") || text == "Proof for:";
}

// A certificate's lines are "----", or a name and at most one value.
bool ContinuesCertificate(std::string_view text) {
  const size_t space = text.find(' ');
  return text.starts_with("----") ||
         (absl::ascii_isupper(text[0]) &&
          text.find(' ', text.find_first_not_of(' ', space)) == text.npos);
}

}  // namespace

Assignments AssignmentsOf(std::string_view line) {
  Assignments given;
  for (size_t sign = line.find('='); sign != line.npos; sign = line.find('=')) {
    const std::string_view label = TrimSpaces(line.substr(0, sign));
    line.remove_prefix(sign + 1);
    // The last word before another sign is the next label.
    std::string_view value = line;
    if (const size_t next = line.find('='); next != line.npos) {
      const std::string_view both = line.substr(0, next);
      value = both.substr(
          0, both.find_last_of(" \t,;", both.find_last_not_of(" \t")) + 1);
    }
    line.remove_prefix(value.size());
    value = TrimSpaces(value);
    if (value.ends_with(',') || value.ends_with(';')) value.remove_suffix(1);
    if (const std::optional<Role> column = RoleLabelled(label)) {
      given.emplace_back(*column, value);
    } else if (given.empty() && !IsNamed(label, "index")) {
      break;
    }
  }
  return given;
}

bool AssignmentsForm::StartsAnotherRow(const Line& line,
                                       const Assignments& given) const {
  return row_line_ != 0 &&
         (given.empty() ? IsIndexOfTriple(line.text) || IsHeadline(line.text)
                        : counts_[given[0].first] != 0);
}

absl::Status AssignmentsForm::Take(const Line& line, const Assignments& given) {
  if (IsHeadline(line.text)) headline_ = line.text;
  if (IsHeadline(line.text) || IsIndexOfTriple(line.text) || !given.empty()) {
    if (row_line_ == 0) row_line_ = line.number;
    for (const auto& [column, text] : given) {
      counts_.Add(column);
      texts_[column] = text;
    }
    in_certificate_ = false;
    return absl::OkStatus();
  }
  if (row_line_ != 0 && !in_certificate_ && StartsCertificate(line.text)) {
    counts_.Add(kRoleCertificate);
    in_certificate_ = true;
  } else {
    in_certificate_ = in_certificate_ && ContinuesCertificate(line.text);
  }
  std::string& certificate = texts_[kRoleCertificate];
  if (in_certificate_ && certificate.size() <= kMaxRowBytes) {
    certificate.append(line.text).push_back('\n');
  } else if (IsIndexOfFailure(line.text)) {
    builder_.remarks().CountFailure();
  } else {
    return lines_.PassOver(line);
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> AssignmentsForm::FinishRow(TripleRow* row) {
  Record record = {std::exchange(counts_, {}), {}};
  std::ranges::copy(texts_, record.texts.begin());
  absl::Status built = builder_.Build(std::exchange(row_line_, 0), record, row);
  if (built.ok() && !headline_.empty() && headline_ != texts_[kRoleOmega]) {
    built = OnLine(row->line, absl::InvalidArgumentError(
                                  "this number is not the omega below it; if "
                                  "it is a title, put # before it"));
  }
  headline_.clear();
  for (std::string& text : texts_) text.clear();
  in_certificate_ = false;
  if (built.ok()) return true;
  return error_.ok() ? built : error_;
}

absl::StatusOr<bool> AssignmentsForm::Next(TripleRow* row) {
  while (error_.ok() && (line_is_waiting_ || lines_.Next(&line_))) {
    const Assignments given = AssignmentsOf(line_.text);
    line_is_waiting_ = StartsAnotherRow(line_, given);
    if (line_is_waiting_) break;
    error_ = Take(line_, given);
  }
  if (row_line_ != 0) return FinishRow(row);
  if (!error_.ok()) return error_;
  return false;
}

}  // namespace primeap::input
