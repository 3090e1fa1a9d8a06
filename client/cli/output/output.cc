#include "client/cli/output/output.h"

#include <google/protobuf/util/json_util.h>
#include <google/protobuf/wrappers.pb.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "deploy/compat/protobuf.h"

namespace primeap::cli {
namespace {

std::string BigEndian(const Integer& n) {
  std::string bytes(mpz_sizeinbase(n.backend().data(), 256), '\0');
  mpz_export(bytes.data(), nullptr, 1, 1, 1, 0, n.backend().data());
  return bytes;
}

// A value in DER is its tag, its length and its content. A length from 128 is
// preceded by the number of its own bytes.
std::string Der(char tag, const std::string& content) {
  std::string length = BigEndian(content.size());
  if (content.size() >= 0x80) {
    length.insert(0, 1, static_cast<char>(0x80 + length.size()));
  }
  return tag + length + content;
}

// A first bit of 1 would make it negative, so a zero byte then goes before.
std::string DerInteger(const Integer& n) {
  std::string bytes = BigEndian(n);
  if ((bytes[0] & 0x80) != 0) bytes.insert(0, 1, '\0');
  return Der(0x02, bytes);
}

}  // namespace

Format ReadFormat(Arguments& arguments) {
  return static_cast<Format>(arguments.Choice(kFormat).value_or(0));
}

std::string ToJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  compat::PrintDefaultFields(options);
  std::string json;
  // It fails only on types that are not linked in, and on Any.
  static_cast<void>(
      google::protobuf::util::MessageToJsonString(message, &json, options));
  return json;
}

std::string ToJson(v1::Plan plan) {
  plan.clear_cost();
  return ToJson(static_cast<const google::protobuf::Message&>(plan));
}

std::string JsonString(const std::string& text) {
  google::protobuf::StringValue value;
  value.set_value(text);
  return ToJson(value);
}

std::string CsvField(const std::string& text) {
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  return '"' + absl::StrReplaceAll(text, {{"\"", "\"\""}}) + '"';
}

std::string ToPem(const Integer& p, const Integer& q, const Integer& omega) {
  constexpr char kSequence = 0x30;
  const bool is_safe = q == 2 * p + 1;
  const char* label = is_safe ? "DH PARAMETERS" : "X9.42 DH PARAMETERS";
  const std::string text =
      absl::Base64Escape(Der(kSequence, DerInteger(q) + DerInteger(omega) +
                                            (is_safe ? "" : DerInteger(p))));
  return absl::StrCat(
      "-----BEGIN ", label, "-----\n",
      absl::StrJoin(absl::StrSplit(text, absl::ByLength(64)), "\n"),
      "\n-----END ", label, "-----\n");
}

std::string ShellWord(const std::string& text) {
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || absl::StrContains("-_./:+,@", c);
  };
  if (std::all_of(text.begin(), text.end(), is_plain)) return text;
  if (std::any_of(text.begin(), text.end(), absl::ascii_iscntrl)) {
    return "$'" + absl::Utf8SafeCEscape(text) + "'";
  }
  return "'" + absl::StrReplaceAll(text, {{"'", "'\\''"}}) + "'";
}

std::string ExactDecimal(double number) {
  std::array<char, 32> text;
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

std::string EnumWord(const std::string& name) {
  return absl::AsciiStrToLower(name.substr(name.find('_') + 1));
}

}  // namespace primeap::cli
