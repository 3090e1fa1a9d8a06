#include "client/cli/input/form.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/prose.h"

namespace primeap::input {

ContentLines::ContentLines(TextSource& source, Remarks& remarks,
                           std::deque<Kept> first, const char* form_name)
    : source_(source),
      remarks_(remarks),
      first_(std::move(first)),
      form_(absl::StrCat("line ", first_.back().number, " is ", form_name)) {}

bool ContentLines::Next(Line* line) {
  if (!first_.empty()) {
    current_ = std::move(first_.front().text);
    *line = {first_.front().number, TrimSpaces(current_)};
    first_.pop_front();
    return true;
  }
  while (source_.NextLine(line)) {
    line->text = TrimSpaces(line->text);
    if (line->text.empty()) continue;
    if (!IsComment(line->text)) return true;
    remarks_.PassOver(line->number);
  }
  return false;
}

absl::Status ContentLines::PassOver(const Line& line) {
  if (CouldBeRow(line.text)) {
    return OnLine(line.number,
                  absl::InvalidArgumentError(absl::StrCat(
                      "this could be a row, but ", form_,
                      "; keep to one form, or put # before the line")));
  }
  remarks_.PassOver(line.number);
  return absl::OkStatus();
}

}  // namespace primeap::input
