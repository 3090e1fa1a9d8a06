#include "client/cli/flags/refusals.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/cli/output/output.h"

namespace primeap::cli {
namespace {

// A reason that starts with one of these has its field as its subject, and so
// needs no colon after it.
constexpr std::array<std::string_view, 14> kVerbs = {
    "must ", "is ",     "needs ",  "excludes ", "has ",  "leaves ", "cannot ",
    "does ", "counts ", "allows ", "gives ",    "asks ", "goes ",   "takes "};

const Change* FindChange(const std::vector<Change>& changes,
                         std::string_view field) {
  const auto found =
      std::find_if(changes.begin(), changes.end(),
                   [&](const Change& change) { return change.field == field; });
  return found == changes.end() ? nullptr : &*found;
}

// In a request, one field of a oneof replaces another. Flags clash instead, so
// advice to try another must also say which flag has to go.
std::vector<Change> WithRemovals(const Refusal& refusal,
                                 const Arguments& arguments) {
  std::vector<Change> changes = refusal.changes;
  for (const Change& change : refusal.changes) {
    const Flag* set = FindFlag(arguments.flags(), change.field);
    if (set == nullptr || change.value.empty() || *set->oneof == '\0') continue;
    for (const Flag& other : arguments.flags()) {
      if (std::string_view(other.oneof) == set->oneof &&
          arguments.Typed(other) &&
          FindChange(changes, other.name) == nullptr) {
        changes.emplace_back(other.name, "");
      }
    }
  }
  return changes;
}

// "--q-bits 62", or "--certificate" for a switch.
std::string Setting(const Flag& flag, const std::string& value) {
  return flag.takes_value() ? flag.spelling() + " " + value : flag.spelling();
}

std::string Advice(const Change& change, const Arguments& arguments) {
  const Flag* flag = FindFlag(arguments.flags(), change.field);
  if (change.value.empty()) {
    return "no " + (flag == nullptr ? change.field : flag->spelling());
  }
  return flag == nullptr ? change.field + " = " + change.value
                         : Setting(*flag, change.value);
}

// As ShellWord, but 2^40 needs no quotes.
std::string TypedWord(const std::string& text) {
  const std::string bare = absl::StrReplaceAll(text, {{"^", ""}});
  return ShellWord(bare) == bare ? text : ShellWord(text);
}

}  // namespace

std::string InFlags(const Refusal& refusal, const Arguments& arguments) {
  std::string text;
  if (!refusal.field.empty()) {
    const Flag* flag = FindFlag(arguments.flags(), refusal.field);
    text = flag == nullptr ? refusal.field : flag->spelling();
    const bool is_subject =
        std::any_of(kVerbs.begin(), kVerbs.end(), [&](std::string_view verb) {
          return refusal.reason.starts_with(verb);
        });
    text += is_subject ? " " : ": ";
  }
  text += SpellFlags(refusal.reason, arguments.flags());
  const char* joint = "; try ";
  for (const Change& change : WithRemovals(refusal, arguments)) {
    absl::StrAppend(&text, std::exchange(joint, " and "),
                    Advice(change, arguments));
  }
  return text;
}

std::string InFlags(const absl::Status& error, const Arguments& arguments) {
  const std::optional<Refusal> refusal = GetRefusal(error);
  return refusal ? InFlags(*refusal, arguments) : absl::StrCat(error.message());
}

std::string MendedCommand(std::string_view command, const Refusal& refusal,
                          const Arguments& arguments) {
  constexpr size_t kLongest = 200;
  const std::vector<Change> changes = WithRemovals(refusal, arguments);
  std::string line = "primeap " + std::string(command);
  for (const std::string& operand : arguments.operands()) {
    absl::StrAppend(&line, " ", TypedWord(operand));
  }
  bool removes = false;
  for (const Flag& flag : arguments.flags()) {
    const Change* change = FindChange(changes, flag.name);
    if (change == nullptr) {
      for (const std::string& text : arguments.Texts(flag)) {
        absl::StrAppend(&line, " ", Setting(flag, TypedWord(text)));
      }
    } else if (change->value.empty()) {
      removes = true;
    } else {
      absl::StrAppend(&line, " ", Setting(flag, TypedWord(change->value)));
    }
  }
  return removes && line.size() <= kLongest ? line : "";
}

}  // namespace primeap::cli
