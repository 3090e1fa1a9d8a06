// Items in brackets, with no regard to lines: JSON, and the objects, tuples and
// lists that Python, JavaScript, Rust, C and GP print. They share one grammar,
// of which JSON is the strictest dialect. Only one item is held at a time, so a
// list may be of any length.

#include <algorithm>
#include <deque>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/record.h"
#include "core/numbers/status_macros.h"

namespace primeap::input {
namespace {

constexpr size_t kNowhere = std::string_view::npos;
// Enough to see what a bracket opens, past any indentation.
constexpr size_t kLookAheadBytes = 1024;
// Deeper values are not searched for a hidden row, but taken to have one.
constexpr int kMostNesting = 32;

bool Opens(char c) { return c == '{' || c == '[' || c == '('; }
bool Closes(char c) { return c == '}' || c == ']' || c == ')'; }

std::string_view AfterBlanks(std::string_view text) {
  while (!text.empty() && absl::ascii_isspace(text[0])) text.remove_prefix(1);
  return text;
}

// Of the identifier that `text` starts with, such as np.array or C's .omega.
size_t NameSize(std::string_view text) {
  if (text.empty() || absl::ascii_isdigit(text[0])) return 0;
  const auto is_in_name = [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || c == '.' || (c & 0x80) != 0;
  };
  return std::ranges::find_if_not(text, is_in_name) - text.begin();
}

// An apostrophe after a digit only parts a number, as in 1'009.
bool StartsString(std::string_view text, size_t at) {
  return text[at] == '"' ||
         (text[at] == '\'' && (at == 0 || !absl::ascii_isalnum(text[at - 1])));
}

// The place after the string or the brackets that start at `at`, or kNowhere.
size_t EndOf(std::string_view text, size_t at) {
  for (int depth = 0; at < text.size();) {
    if (StartsString(text, at)) {
      const char quote = text[at++];
      for (; at < text.size() && text[at] != quote; ++at) {
        if (text[at] == '\n') return kNowhere;
        if (text[at] == '\\') ++at;
      }
      if (at >= text.size()) return kNowhere;
    } else {
      depth += Opens(text[at]) ? 1 : Closes(text[at]) ? -1 : 0;
    }
    ++at;
    if (depth == 0) return at;
  }
  return kNowhere;
}

// Of an opening bracket with any name before it: "[", "array(" or "Triple {".
// 0 if `text` starts with none.
size_t OpeningSize(std::string_view text) {
  size_t size = NameSize(text);
  if (size != 0 && text.substr(size).starts_with(" {")) ++size;
  const bool opens = size < text.size() && Opens(text[size]) &&
                     (size == 0 || text[size] != '[');
  return opens ? size + 1 : 0;
}

// Of the key that `text` starts with, in quotes or not.
size_t KeySize(std::string_view text) {
  return !text.empty() && StartsString(text, 0) ? EndOf(text, 0)
                                                : NameSize(text);
}

// Whether `text` starts an object, whose parts have keys.
bool StartsObject(std::string_view text) {
  const size_t opening = OpeningSize(text);
  if (opening == 0 || text[0] == '[' || text[0] == '(') return false;
  const std::string_view inside = AfterBlanks(text.substr(opening));
  const size_t key = std::min(KeySize(inside), inside.size());
  if (key != 0 && AfterBlanks(inside.substr(key)).find_first_of(":=") == 0)
    return true;
  return text[0] == '{' && Matches(inside.substr(0, 2), "}.?|\"[a-z_.]");
}

// Whether `text` starts a list, whose parts are objects, tuples or lists.
bool StartsList(std::string_view text) {
  const size_t opening = OpeningSize(text);
  if (opening == 0 || StartsObject(text)) return false;
  const std::string_view inside = AfterBlanks(text.substr(opening));
  return inside.empty() || inside.find_first_of("{[(]") == 0 ||
         inside.starts_with("# ") || inside.starts_with("//") ||
         StartsObject(inside);
}

// The text of a value: a string without its quotes and escapes, nothing for a
// null, and only the bracket of a list or an object.
std::string_view TextOf(std::string_view value, std::deque<std::string>& kept) {
  if (value == "null" || value == "None") return "";
  if (value[0] == '[' || value[0] == '{') return value.substr(0, 1);
  if (!StartsString(value, 0)) return value;
  value = value.substr(1, value.size() - 2);
  // With an escape that C lacks, it stays as it is: a name or number has none.
  const bool unescapes =
      value.find('\\') != kNowhere &&
      absl::CUnescape({value.data(), value.size()}, &kept.emplace_back());
  return unescapes ? kept.back() : value;
}

// Cuts a whole object or list into its parts, as they are written; a part of a
// list has no name. Returns the place of the first mistake, or kNowhere.
size_t SplitEntries(std::string_view item, std::vector<Field>* entries) {
  const bool has_keys = StartsObject(item);
  std::string_view rest = AfterBlanks(item.substr(OpeningSize(item)));
  const auto place = [&] { return item.size() - rest.size(); };
  while (!rest.empty() && !Closes(rest[0])) {
    Field& entry = entries->emplace_back();
    if (has_keys) {
      const size_t key = KeySize(rest);
      if (key == 0 || key == kNowhere) return place();
      entry.name = rest.substr(0, key);
      rest = AfterBlanks(rest.substr(key));
      if (rest.find_first_of(":=") != 0) return place();
      rest = AfterBlanks(rest.substr(1));
    }
    // A string stands alone. Anything else runs to the next comma.
    const bool is_string = !rest.empty() && StartsString(rest, 0);
    size_t end = is_string ? EndOf(rest, 0) : 0;
    while (!is_string && end < rest.size() && !Closes(rest[end]) &&
           std::string_view(",:=\"").find(rest[end]) == kNowhere) {
      end = Opens(rest[end]) ? EndOf(rest, end) : end + 1;
    }
    if (end == 0 || end == kNowhere) return place();
    entry.text = rest.substr(0, rest.find_last_not_of(" \t\r\n", end - 1) + 1);
    rest = AfterBlanks(rest.substr(end));
    if (rest.starts_with(',')) {
      rest = AfterBlanks(rest.substr(1));
    } else if (rest.empty() || !Closes(rest[0])) {
      return place();
    }
  }
  return rest.size() == 1 ? kNowhere : place();
}

// Whether a value has a key "triple" within it, or with `or_part` a q or an
// omega. Only the draws and the budget of a plan have those of their own.
bool HidesRow(std::string_view value, bool or_part, int depth = 0) {
  std::vector<Field> entries;
  if (OpeningSize(value) == 0) return false;
  if (depth > kMostNesting || SplitEntries(value, &entries) != kNowhere)
    return true;
  return std::ranges::any_of(entries, [&](const Field& entry) {
    std::deque<std::string> kept;
    const auto key = entry.name.empty() ? "" : TextOf(entry.name, kept);
    const Role role = RoleNamed(key);
    return IsAnyOf(key, {"triple"}) ||
           (or_part && (role == kQ || role == kOmega)) ||
           (!IsAnyOf(key, {"budget", "draws"}) &&
            HidesRow(entry.text, or_part, depth + 1));
  });
}

// Makes records of objects, from the keys at their top and under "triple".
class ObjectSplitter {
 public:
  explicit ObjectSplitter(Reading& reading) : reading_(reading) {}

  absl::Status Split(const Line& object) {
    record_.Start(object.number);
    kept_.clear();
    others_.clear();
    PRIMEAP_RETURN_IF_ERROR(AddEntries(object.text, true));
    const bool has_row = record_.NamesClaim();
    bool is_head = false;
    bool failed = false;
    int values = 0;
    for (const auto& [key, value] : others_) {
      if (!has_row && IsAnyOf(key, {"results"}))
        return BadLine(object.number, "p is missing; give each result a line");
      if (HidesRow(value, !has_row) ||
          (!has_row && IsAnyOf(key, {"triple"}) && value != "null")) {
        return BadLine(object.number,
                       "a claim is nested too deeply; put its keys at the top "
                       "of the object, or under \"triple\"");
      }
      // These head our output, or make up a FAIL in JSON or in Python.
      const bool heads = IsAnyOf(key, {"seed", "plan", "bounds", "composite"});
      const bool fails =
          IsAnyOf(key, {"failure", "step", "advice"}) && value != "null";
      is_head |= heads;
      failed |= fails;
      if (!has_row && (heads || fails)) continue;
      if (!has_row) values += MakeupOf(value).values;
      record_.Add(kForeign, {key, TextOf(value, kept_)});
    }
    if (has_row || values >= 3 || !(is_head || failed)) {
      PRIMEAP_RETURN_IF_ERROR(reading_.Make(record_));
      return reading_.Give(record_.line);
    }
    reading_.notes.failures += failed ? 1 : 0;
    for (const Field& field : record_.foreign)
      reading_.notes.LeaveUnchecked(field.name);
    return absl::OkStatus();
  }

 private:
  absl::Status AddEntries(std::string_view object, bool is_top) {
    std::vector<Field>& entries = entries_[is_top ? 0 : 1];
    entries.clear();
    if (const size_t at = SplitEntries(object, &entries); at != kNowhere) {
      return BadLine(record_.line, absl::StrCat("bad JSON at byte ", at + 1,
                                                " of the object"));
    }
    for (const auto& [name, value] : entries) {
      const std::string_view key =
          TextOf(name.substr(name[0] == '.' && name.size() > 1), kept_);
      const Role role = RoleNamed(key);
      if (role < kOwn) {
        record_.Add(role, {key, TextOf(value, kept_)});
      } else if (is_top && IsAnyOf(key, {"triple"}) && StartsObject(value)) {
        PRIMEAP_RETURN_IF_ERROR(AddEntries(value, false));
      } else if (role == kForeign) {
        others_.push_back({key, value});
      }
    }
    return absl::OkStatus();
  }

  Reading& reading_;
  Record record_;
  std::array<std::vector<Field>, 2> entries_;  // Of the top, and of "triple".
  std::vector<Field> others_;     // With foreign keys; values as written.
  std::deque<std::string> kept_;  // Texts that had escapes.
};

// The size of the item that the source starts with, or kNowhere if it does not
// end within what a row may take.
size_t ItemSize(TextSource& source) {
  for (size_t wanted = 1;;) {
    const std::string_view text = source.Ahead(wanted);
    const size_t end = EndOf(text, OpeningSize(text) - 1);
    if (end != kNowhere || text.size() < wanted || wanted > kMaxRowBytes)
      return end;
    wanted = text.size() + 1;
  }
}

}  // namespace

bool StartsBrackets(std::string_view text, const ReadOptions& options) {
  text = TrimSpaces(text.substr(0, text.find_first_of("\r\n")));
  if (text.starts_with('{') || text.starts_with("array([")) return true;
  if (!text.starts_with('[')) return StartsObject(text);
  return StartsList(text) || (options.columns.size() == 1 && CouldBeRow(text));
}

absl::Status SplitBrackets(Reading& reading) {
  TextSource& source = reading.source;
  ObjectSplitter objects(reading);
  size_t tuple_width = 0;
  uint64_t open_lists = 0;
  uint64_t list_line = 0;  // Where the outermost of them starts.
  while (!source.Ahead(kLookAheadBytes).empty()) {
    const std::string_view text = source.Ahead(0).substr(0, kLookAheadBytes);
    const char c = text[0];
    if (absl::ascii_isspace(c) || c == ',' || c == ';' || Closes(c)) {
      // In source code, the outermost bracket may open in a title.
      if (Closes(c) && open_lists > 0) --open_lists;
      source.Skip(1);
    } else if (const char* start = TrimSpaces(text).data();
               start > text.data()) {
      source.Skip(start - text.data());
    } else if (StartsList(text)) {
      if (open_lists++ == 0) list_line = source.line_number();
      source.Skip(OpeningSize(text));
    } else if (OpeningSize(text) != 0) {
      const bool is_object = StartsObject(text);
      const size_t size = ItemSize(source);
      const Line item = {source.line_number(), source.Ahead(0).substr(0, size)};
      if (!is_object && size == kNowhere)
        return BadLine(item.number, "a bracket opens and never closes");
      source.Skip(item.text.size());
      PRIMEAP_RETURN_IF_ERROR(is_object
                                  ? objects.Split(item)
                                  : SplitTuple(item, &tuple_width, reading));
    } else if (text.starts_with("dtype=")) {  // NumPy ends an array so.
      source.Skip(6 + NameSize(text.substr(6)));
    } else if (Line line;
               source.NextLine(&line) && !TrimSpaces(line.text).empty()) {
      if (!IsComment(TrimSpaces(line.text)))
        return BadLine(line.number, "bad JSON: expected an object or a tuple");
      reading.notes.PassOver(line.number);
    }
  }
  if (open_lists == 0) return absl::OkStatus();
  return BadLine(list_line, "a list opens and never closes");
}

}  // namespace primeap::input
