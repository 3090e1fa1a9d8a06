#include "client/cli/input/json_line.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"

namespace primeap {
namespace {

// What a key at the top of the object opens.
enum class Section { kHeader, kTriple, kFailure, kResults, kOther };

Section SectionNamed(std::string_view name) {
  const auto is = [name](std::string_view lower) {
    return std::ranges::equal(name, lower, {}, absl::ascii_tolower);
  };
  if (is("seed") || is("plan")) return Section::kHeader;
  if (is("triple")) return Section::kTriple;
  if (is("failure")) return Section::kFailure;
  return is("results") ? Section::kResults : Section::kOther;
}

// Reads events and builds no tree: that is faster, and it keeps the digits of
// a bare number too large for 64 bits.
class TripleEvents : public nlohmann::json::json_sax_t {
 public:
  explicit TripleEvents(TripleRow* row) : row_(row) {}

  bool null() override { return Value(""); }
  bool boolean(bool value) override { return Value(value ? "true" : "false"); }
  bool number_integer(int64_t n) override { return Value(std::to_string(n)); }
  bool number_unsigned(uint64_t n) override { return Value(std::to_string(n)); }
  bool number_float(double /*n*/, const std::string& text) override {
    return Value(text);
  }
  bool string(std::string& text) override { return Value(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(size_t /*size*/) override {
    if (depth_ == 1 && section_ == Section::kFailure) failed_ = true;
    return Open("{");
  }
  bool start_array(size_t /*size*/) override { return Open("["); }
  bool end_object() override { return Close(); }
  bool end_array() override { return Close(); }

  bool key(std::string& name) override {
    if (depth_ == 1) {
      section_ = SectionNamed(name);
      is_header_ = is_header_ || section_ == Section::kHeader;
    }
    // "draws" has a p, a q and an omega too.
    if (depth_ == 1 || (depth_ == 2 && section_ == Section::kTriple)) {
      column_ = ColumnNamed(name);
    }
    return true;
  }

  bool parse_error(size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    constexpr int kNumberOverflow = 406;
    status_ = absl::InvalidArgumentError(
        error.id == kNumberOverflow
            ? "a number is too large for JSON; put it in quotes"
            : absl::StrCat("bad JSON at byte ", position,
                           "; each line must hold one whole object, in UTF-8"));
    return false;
  }

  absl::StatusOr<JsonLine> Result() const {
    if (!status_.ok()) return status_;
    if (seen_ == std::array{false, false, false}) {
      if (failed_) return JsonLine::kFailure;
      if (is_header_ && !has_results_) return JsonLine::kHeader;
    }
    for (size_t i = 0; i < seen_.size(); ++i) {
      if (!seen_[i]) {
        return absl::InvalidArgumentError(absl::StrCat(
            kColumnNames[i], " is missing",
            has_results_ ? "; give each result its own line" : ""));
      }
    }
    return JsonLine::kTriple;
  }

 private:
  bool Value(std::string_view text) {
    if (!column_) return true;
    const size_t column = *column_;
    column_.reset();
    status_ = seen_[column] ? absl::InvalidArgumentError(absl::StrCat(
                                  kColumnNames[column], " is given twice"))
                            : ReadNumberCell(text, column, row_);
    seen_[column] = true;
    return status_.ok();
  }

  bool Open(std::string_view bracket) {
    if (depth_ == 1 && section_ == Section::kResults) has_results_ = true;
    ++depth_;
    return Value(bracket);
  }

  bool Close() {
    --depth_;
    return true;
  }

  TripleRow* row_;
  absl::Status status_;
  int depth_ = 0;
  Section section_ = Section::kOther;
  std::optional<size_t> column_;  // Which the next value belongs to.
  std::array<bool, 3> seen_ = {};
  bool failed_ = false;
  bool is_header_ = false;
  bool has_results_ = false;  // A whole response, which is not a line of ours.
};

}  // namespace

absl::StatusOr<JsonLine> ReadJsonLine(std::string_view line, TripleRow* row) {
  // The parser would take a zero byte for the end of the line.
  if (line.find('\0') != std::string_view::npos) {
    return absl::InvalidArgumentError("bad JSON: the line holds a zero byte");
  }
  TripleEvents events(row);
  nlohmann::json::sax_parse(line.begin(), line.end(), &events);
  return events.Result();
}

}  // namespace primeap
