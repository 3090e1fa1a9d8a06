#include "client/cli/input/json_object.h"

#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/input/prose.h"
#include "client/cli/input/text_source.h"

namespace primeap::input {
namespace {

// The parser refuses a bare number that its floating type cannot hold. A long
// double reaches 2^16384, as q does.
using WideJson = nlohmann::basic_json<std::map, std::vector, std::string, bool,
                                      int64_t, uint64_t, long double>;

// What a key at the top of the object opens.
enum class Section {
  kTriple,
  kHead,  // The seed or the plan.
  kFailure,
  kDetails,  // The rest of what we print beside a triple, a FAIL or a plan.
  kResults,  // Of a whole response, which is not a line of ours.
  kOther,
};

Section SectionNamed(std::string_view name) {
  if (IsNamed(name, "triple")) return Section::kTriple;
  if (IsNamed(name, "seed") || IsNamed(name, "plan")) return Section::kHead;
  if (IsNamed(name, "failure")) return Section::kFailure;
  if (IsNamed(name, "results")) return Section::kResults;
  return IsNamed(name, "index") || IsNamed(name, "draws") ||
                 IsNamed(name, "attempts") || IsNamed(name, "bounds")
             ? Section::kDetails
             : Section::kOther;
}

// Reads events and builds no tree: that is faster, and it keeps the digits of
// a bare number too large for 64 bits.
class ObjectEvents : public WideJson::json_sax_t {
 public:
  bool null() override { return Value(""); }
  bool boolean(bool value) override { return Value(value ? "true" : "false"); }
  bool number_integer(int64_t n) override { return Value(std::to_string(n)); }
  bool number_unsigned(uint64_t n) override { return Value(std::to_string(n)); }
  bool number_float(long double /*n*/, const std::string& text) override {
    return Value(text);
  }
  bool string(std::string& text) override { return Value(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(size_t /*size*/) override {
    failed_ |= depth_ == 1 && section_ == Section::kFailure;
    return Open("{");
  }
  bool start_array(size_t /*size*/) override { return Open("["); }
  bool end_object() override { return Close(); }
  bool end_array() override { return Close(); }

  bool key(std::string& name) override {
    if (depth_ == 1) {
      section_ = SectionNamed(name);
      is_head_ |= section_ == Section::kHead;
      names_triple_ |= section_ == Section::kTriple;
    }
    if (depth_ == 1 || (depth_ == 2 && section_ == Section::kTriple)) {
      column_ = RoleNamed(name);
    } else if (IsNamed(name, "triple")) {
      nests_triple_ = true;
    } else if (depth_ == 2 ? section_ != Section::kDetails
                           : section_ != Section::kHead) {
      // Only "draws", and the budget within the plan, have an omega of their
      // own.
      nests_omega_ |= RoleNamed(name) == kRoleOmega;
    }
    return true;
  }

  bool parse_error(size_t position, const std::string& /*token*/,
                   const WideJson::exception& error) override {
    constexpr int kNumberOverflow = 406;
    error_ = error.id == kNumberOverflow
                 ? "a number is too large for JSON; put it in quotes"
                 : absl::StrCat("bad JSON at byte ", position,
                                " of the object; it must be whole, in UTF-8");
    return false;
  }

  absl::StatusOr<bool> Finish(uint64_t line, RowBuilder& builder,
                              TripleRow* row) const {
    const auto refusal = [line](const std::string& cause) {
      return OnLine(line, absl::InvalidArgumentError(cause));
    };
    if (!error_.empty()) return refusal(error_);
    const bool has_row = record_.counts.MentionsTriple();
    if (!has_row && has_results_) {
      return refusal("p is missing; give each result its own line");
    }
    if (nests_triple_ || (nests_omega_ && !has_row)) {
      return refusal(
          "a triple is nested too deeply; put p, q and omega at the top of the "
          "object, or under \"triple\"");
    }
    const bool could_hold_row =
        has_row || other_values_ >= 3 || (names_triple_ && !failed_);
    if (!could_hold_row && (failed_ || is_head_)) {
      if (failed_) builder.remarks().CountFailure();
      return false;
    }
    if (absl::Status built = builder.Build(line, record_, row); !built.ok()) {
      return built;
    }
    return true;
  }

 private:
  bool Value(std::string_view text) {
    if (column_) {
      record_.Set(*column_, texts_[*column_] = text);
      column_.reset();
    } else if (!record_.counts.MentionsTriple() &&
               (section_ == Section::kOther || section_ == Section::kTriple)) {
      other_values_ += MakeupOf(text).values;
    }
    return true;
  }

  bool Open(std::string_view bracket) {
    has_results_ |= depth_ == 1 && section_ == Section::kResults;
    ++depth_;
    return !column_ || Value(bracket);
  }

  bool Close() {
    --depth_;
    return true;
  }

  int depth_ = 0;
  Section section_ = Section::kOther;
  std::optional<Role> column_;  // The one that the next value belongs to.
  std::array<std::string, kRoleNames.size()> texts_;
  Record record_;  // Points into texts_.
  std::string error_;

  // What kind of object this is, if it has no row.
  bool is_head_ = false;
  bool failed_ = false;
  bool has_results_ = false;
  // Signs of a row in a place where none is read.
  bool names_triple_ = false;
  bool nests_triple_ = false;
  bool nests_omega_ = false;
  int other_values_ = 0;
};

}  // namespace

absl::StatusOr<bool> ReadJsonObject(uint64_t line, std::string_view text,
                                    RowBuilder& builder, TripleRow* row) {
  ObjectEvents events;
  WideJson::sax_parse(text.begin(), text.end(), &events);
  return events.Finish(line, builder, row);
}

}  // namespace primeap::input
