#include "client/cli/input/claim_reader.h"

#include <algorithm>
#include <iterator>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/record.h"
#include "core/numbers/status_macros.h"

namespace primeap::input {
namespace {

// The lines above the data are kept until its form is known. More would allow a
// longer preface, and take longer to refuse a file of another kind.
constexpr size_t kMostTitleLines = 100;
// Enough of a line to see past its indentation.
constexpr size_t kPeekedBytes = 256;
// Larger values tell more of a long file, and bury its verdicts.
constexpr size_t kMostPassedLinesKept = 1000;
constexpr size_t kMostRangesShown = 20;
constexpr size_t kMostWarningsShown = 5;
constexpr size_t kMostNamesShown = 200;

// The first line that can only be of one form decides. A title may well say
// "p = 65537", so assignments decide only once they make up a whole claim, and
// a lone number only once another follows it.
absl::Status SplitFile(Reading& reading) {
  TextSource& source = reading.source;
  const ReadOptions& options = reading.options;
  if (StartsDer(source.Ahead(kPeekedBytes))) return SplitDer(reading);
  std::vector<KeptLine> head;
  const auto as_table = [&](size_t start) {
    source.PutBack(std::span(head).subspan(start));
    return SplitTable(std::span(head).first(start), reading);
  };
  const auto as_labels = [&](uint64_t form_line) {
    source.PutBack(head);
    return SplitLabels(form_line, reading);
  };
  size_t lone_number = 0;  // Its place in `head` from 1, or 0 for none.
  Record assigned;         // The roles that `head` gives numbers to.
  for (size_t titles = 0, bytes = 0;
       titles <= kMostTitleLines && bytes <= kMaxRowBytes;) {
    const auto ahead = source.Ahead(kPeekedBytes).substr(0, kPeekedBytes);
    if (StartsBrackets(ahead, options)) {
      PRIMEAP_RETURN_IF_ERROR(PassOverTitles(head, reading));
      return SplitBrackets(reading);
    }
    Line line;
    if (!source.NextLine(&line)) break;
    const std::string_view text = TrimSpaces(line.text);
    if (text.empty()) continue;
    const bool is_comment = IsComment(text);
    // Comments may be many, and only the last of a run could be a header.
    if (is_comment && !head.empty() &&
        IsComment(TrimSpaces(head.back().text))) {
      reading.notes.PassOver(head.back().number);
      bytes -= head.back().text.size();
      head.pop_back();
    }
    head.push_back({line.number, std::string(line.text)});
    bytes += line.text.size();
    titles += is_comment ? 0 : 1;
    if (StartsBlock(text)) return as_labels(line.number);
    const size_t columns = ColumnsOf(line, options);
    if (columns > (options.columns.empty() ? 1U : 0U))
      return as_table(head.size() - 1);
    if (columns == 1 && lone_number != 0) return as_table(lone_number - 1);
    if (columns == 1) lone_number = head.size();
    for (const auto& [name, value] : AssignmentsOf(is_comment ? "" : text)) {
      if (RoleNamed(name) >= kOwn || !LooksNumeric(value, true)) continue;
      assigned.counts[RoleNamed(name)] = 1;
      if (assigned.line == 0) assigned.line = line.number;
      lone_number = 0;  // As `primeap root` prints one above its row.
    }
    if (assigned.NamesRoot() && !assigned.FindFault(options))
      return as_labels(line.number);
  }
  if (lone_number != 0) return as_table(lone_number - 1);
  if (assigned.line != 0) return as_labels(assigned.line);
  // If a line could be a row, its table says best what is wrong with it.
  for (size_t i = 0; i < head.size(); ++i) {
    const std::string_view text = TrimSpaces(head[i].text);
    if (!IsComment(text) && CouldBeRow(text)) return as_table(i);
  }
  return PassOverTitles(head, reading);
}

}  // namespace

void Notes::Explain(std::string_view sentence) {
  if (std::ranges::count(explanations_, sentence) == 0)
    explanations_.emplace_back(sentence);
}

void Notes::LeaveUnchecked(std::string_view name) {
  name = unchecked_.size() < kMostNamesShown ? name.substr(0, 64) : "...";
  if (std::ranges::count(unchecked_, name) == 0) unchecked_.emplace_back(name);
}

void Notes::PassOver(uint64_t line) {
  ++passed_;
  first_passed_.insert(line);
  if (first_passed_.size() > kMostPassedLinesKept)
    first_passed_.erase(std::prev(first_passed_.end()));
}

void Notes::Warn(uint64_t line, const std::string& extra,
                 const std::string& cause) {
  LeaveUnchecked(extra);
  warnings.resize(std::min<size_t>(warned_, kMostWarningsShown));
  warnings.push_back(
      ++warned_ <= kMostWarningsShown
          ? absl::StrCat("line ", line, ": ", cause, "; it is not checked")
          : absl::StrCat("unchecked extras on later lines: ",
                         warned_ - kMostWarningsShown));
}

std::vector<std::string> Notes::Summary() const {
  std::vector<std::string> sentences = explanations_;
  std::string names;
  for (const std::string& name : unchecked_)
    names += (names.empty() ? "" : ", ") + Quoted(name);
  if (!names.empty())
    sentences.push_back("These were not checked: " + names + ".");
  if (passed_ == 0) return sentences;
  std::vector<std::string> ranges;
  uint64_t left = passed_;
  for (auto next = first_passed_.begin();
       next != first_passed_.end() && ranges.size() < kMostRangesShown;) {
    const uint64_t first = *next;
    uint64_t last = first;
    while (++next != first_passed_.end() && *next == last + 1) ++last;
    ranges.push_back(absl::StrCat(first));
    if (last != first) absl::StrAppend(&ranges.back(), "-", last);
    left -= last - first + 1;
  }
  sentences.push_back(absl::StrCat(
      passed_,
      passed_ == 1 ? " line passed over, as it cannot be a row: line "
                   : " lines passed over, as they cannot be rows: lines ",
      absl::StrJoin(ranges, ", "),
      left == 0 ? "." : absl::StrCat(" and ", left, " more.")));
  return sentences;
}

absl::Status Reading::Give(uint64_t line) {
  // A splitter takes a failed source for one that has ended.
  PRIMEAP_RETURN_IF_ERROR(source.status());
  has_given = true;
  return sink(line, claim);
}

absl::Status ReadClaims(std::istream& input, const ReadOptions& options,
                        Notes& notes, const ClaimSink& sink) {
  Reading reading = {TextSource(input), options, notes, sink};
  absl::Status split = SplitFile(reading);
  PRIMEAP_RETURN_IF_ERROR(reading.source.status());
  if (!split.ok() || reading.has_given) return split;
  return absl::InvalidArgumentError(
      notes.failures > 0
          ? "the file holds no triple: every result is a FAIL"
          : "the file holds no triple or other claim: expected primes, a table "
            "with a column q (see --columns), JSON, the text that primeap "
            "prints, a certificate, or PEM or DER");
}

}  // namespace primeap::input
