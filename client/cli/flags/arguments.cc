#include "client/cli/flags/arguments.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "client/cli/output/output.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap::cli {
namespace {

using google::protobuf::FieldDescriptor;

// "2^63 - 1" is easier to take in than its digits.
std::string ShortNumber(uint64_t number) {
  if (number < UINT32_MAX) return absl::StrCat(number);
  if (std::has_single_bit(number)) {
    return absl::StrCat("2^", std::countr_zero(number));
  }
  if ((number & (number + 1)) != 0) return absl::StrCat(number);
  return absl::StrCat("2^", std::countr_one(number), " - 1");
}

std::string RuleOf(const Flag& flag) {
  if (*flag.rule != '\0') return flag.rule;
  if (!flag.choices().empty()) {
    return "one of " + absl::StrJoin(flag.choices(), ", ");
  }
  return absl::StrCat("a whole number from ", flag.least, " to ",
                      ShortNumber(flag.most));
}

// The number of RULE_TIGHT for "tight", or 0 if there is none.
int EnumNumber(const google::protobuf::EnumDescriptor& type,
               const std::string& word) {
  for (int i = 0; i < type.value_count(); ++i) {
    if (absl::EndsWithIgnoreCase(type.value(i)->name(), "_" + word)) {
      return type.value(i)->number();
    }
  }
  return 0;
}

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

std::vector<std::string> Flag::choices() const {
  if (!absl::StrContains(value, '|')) return {};
  return absl::StrSplit(value, '|');
}

std::string Flag::spelling() const {
  if (*flag != '\0') return flag;
  return "--" + absl::StrReplaceAll(name, {{"_", "-"}});
}

const Flag* FindFlag(std::span<const Flag> flags, std::string_view name) {
  for (const Flag& flag : flags) {
    if (name == flag.name) return &flag;
  }
  return nullptr;
}

Flags Section(const char* heading, Flags flags) {
  for (Flag& flag : flags) flag.section = heading;
  return flags;
}

Flags Join(std::initializer_list<Flags> lists) {
  Flags all;
  for (const Flags& list : lists)
    all.insert(all.end(), list.begin(), list.end());
  return all;
}

Flag ParameterFlag(std::string_view name) {
  const Field& field = *FindField(ParameterFields(), name);
  return {field};
}

std::string SpellFlags(std::string_view text, std::span<const Flag> flags) {
  return SpellFields(text, [&](const std::string& name) {
    const Flag* flag = FindFlag(flags, name);
    return flag == nullptr ? name : flag->spelling();
  });
}

void Arguments::Add(const Flag& flag, const std::string& text) {
  std::vector<std::string>& texts = given_[flag.name];
  if (flag.kind != FieldKind::kIntegers) texts.clear();
  texts.push_back(text);
}

std::span<const std::string> Arguments::Texts(const Flag& flag) const {
  if (!Typed(flag)) return {};
  return given_.at(flag.name);
}

std::optional<std::string> Arguments::Text(const Flag& flag) {
  if (!Typed(flag)) {
    const char* value = std::getenv(flag.variable);
    if (value == nullptr || *value == '\0') return std::nullopt;
    return value;
  }
  // An unset shell variable must not pass for a wish to have the default.
  if (!Texts(flag).back().empty()) return Texts(flag).back();
  Refuse(flag);
  return std::nullopt;
}

std::optional<uint64_t> Arguments::Whole(const Flag& flag) {
  const std::optional<std::string> text = Text(flag);
  if (!text) return std::nullopt;
  const absl::StatusOr<Integer> number = ParseInteger(*text, 65);
  if (number.ok() && *number >= flag.least && *number <= flag.most) {
    return number->convert_to<uint64_t>();
  }
  Refuse(flag);
  return std::nullopt;
}

std::optional<double> Arguments::Real(const Flag& flag) {
  const std::optional<std::string> text = Text(flag);
  if (!text) return std::nullopt;
  const absl::StatusOr<double> number = ParseReal(*text);
  if (number.ok()) return *number;
  Refuse(flag);
  return std::nullopt;
}

std::optional<int> Arguments::Choice(const Flag& flag) {
  const std::optional<std::string> text = Text(flag);
  if (!text) return std::nullopt;
  const absl::StatusOr<int> position =
      fields_internal::ParseChoice(flag.value, *text);
  if (position.ok()) return *position;
  Refuse(flag);
  return std::nullopt;
}

void Arguments::Fill(google::protobuf::Message* request) {
  const google::protobuf::Descriptor& type = *request->GetDescriptor();
  if (const FieldDescriptor* inner = type.FindFieldByName("parameters")) {
    Fill(request->GetReflection()->MutableMessage(request, inner));
  }
  for (const Flag& flag : flags_) {
    const FieldDescriptor* field = type.FindFieldByName(flag.name);
    if (field != nullptr && Typed(flag)) FillField(flag, field, request);
  }
}

void Arguments::FillField(Flag flag, const FieldDescriptor* field,
                          google::protobuf::Message* message) {
  const google::protobuf::Reflection& write = *message->GetReflection();
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_BOOL:
      return write.SetBool(message, field, true);
    case FieldDescriptor::CPPTYPE_UINT32:
      flag.most = std::min<uint64_t>(flag.most, UINT32_MAX);
      return write.SetUInt32(message, field, Whole(flag).value_or(0));
    case FieldDescriptor::CPPTYPE_UINT64:
      return write.SetUInt64(message, field, Whole(flag).value_or(0));
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return write.SetDouble(message, field, Real(flag).value_or(0));
    case FieldDescriptor::CPPTYPE_ENUM:
      if (!Choice(flag)) return;
      return write.SetEnumValue(
          message, field, EnumNumber(*field->enum_type(), Texts(flag).back()));
    default:
      break;
  }
  for (const std::string& text : Texts(flag)) {
    if (field->is_repeated()) {
      write.AddString(message, field, FieldText(flag, text));
    } else {
      write.SetString(message, field, FieldText(flag, text));
    }
  }
}

std::string Arguments::FieldText(const Flag& flag, const std::string& text) {
  if (flag.kind != FieldKind::kInteger && flag.kind != FieldKind::kIntegers) {
    return Text(flag).value_or("");
  }
  const auto parse = flag.is_signed ? ParseSignedInteger : ParseInteger;
  const absl::StatusOr<Integer> number = parse(
      text, flag.kind == FieldKind::kInteger ? kMaxQBits : kMaxListedBits);
  if (number.ok()) return number->str();
  Refuse(flag, text);
  return "";
}

void Arguments::RefuseClashes() {
  std::map<std::string, const Flag*> first_of_oneof;
  for (const Flag& flag : flags_) {
    if (*flag.oneof == '\0' || !Typed(flag)) continue;
    const Flag* first = first_of_oneof.emplace(flag.oneof, &flag).first->second;
    if (first != &flag) {
      Complain(absl::StrCat(first->spelling(), " and ", flag.spelling(),
                            " both set ", flag.oneof, ": give one of them"));
    }
  }
}

void Arguments::Refuse(const Flag& flag) {
  Refuse(flag, Typed(flag) ? Texts(flag).back() : "");
}

void Arguments::Refuse(const Flag& flag, const std::string& text) {
  constexpr size_t kMostQuoted = 40;
  Complain(absl::StrCat(flag.spelling(), " must be ", RuleOf(flag), ", not \"",
                        absl::CHexEscape(text.substr(0, kMostQuoted)),
                        text.size() > kMostQuoted ? "..." : "", "\"; try ",
                        flag.spelling(), " ", flag.example));
}

void Arguments::Complain(const std::string& message) {
  status_.Update(absl::InvalidArgumentError(message));
}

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
