#include "core/proof/checker/blocks.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/cord.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/proof/checker/theorems.h"
#include "primeap/types.h"

namespace primeap {
namespace {

// A decimal digit holds over three bits.
constexpr size_t kMaxCertificateDigits = kMaxQBits / 3;

std::optional<Integer> ReadSignedDecimal(const std::string& word) {
  const auto digits = absl::StripPrefix(word, "-");
  if (digits.empty() || digits.size() > kMaxCertificateDigits ||
      !std::all_of(digits.begin(), digits.end(), absl::ascii_isdigit)) {
    return std::nullopt;
  }
  Integer value;
  mpz_set_str(Mpz(value), word.c_str(), 10);
  return value;
}

constexpr char kBeyondCheckerPayload[] = "primeap/beyond-checker";

absl::Status BeyondChecker(const std::string& clause) {
  absl::Status status = absl::InvalidArgumentError(clause);
  status.SetPayload(kBeyondCheckerPayload, absl::Cord("true"));
  return status;
}

// The start of a type's name, safe to quote.
std::string ShownType(absl::string_view line) {
  constexpr size_t kMostShown = 24;
  std::string type(
      absl::StripAsciiWhitespace(line.substr(4)).substr(0, kMostShown));
  std::replace_if(
      type.begin(), type.end(), [](char c) { return !absl::ascii_isalnum(c); },
      '?');
  return type;
}

// Takes the lines that are neither blank nor comments, one at a time.
class CertificateLines {
 public:
  // Whether the line may stand here.
  bool Take(const std::string& line) {
    if (place_ == Place::kStart) {
      place_ = Place::kPreamble;
      return line == "[MPU - PRIMALITY CERTIFICATE]";
    }
    const size_t gap = line.find_first_of(" \t");
    const std::string name = line.substr(0, gap);
    const std::string rest(
        absl::StripAsciiWhitespace(line.substr(name.size())));
    if (place_ == Place::kPreamble) {
      if (line == "PROOF FOR:") place_ = Place::kSubject;
      return place_ == Place::kSubject ||
             (name == "VERSION" && rest == "1.0") ||
             (name == "BASE" && rest == "10");
    }
    if (name == "TYPE" && MayEnd()) {
      read_.blocks.push_back({rest, {}});
      place_ = rest == "BLS5" ? Place::kList : Place::kBlock;
      return true;
    }
    if (place_ == Place::kList && line[0] == '-') {
      place_ = Place::kBetween;
      return true;
    }
    std::optional<Integer> value = ReadSignedDecimal(rest);
    if (!value || place_ == Place::kBetween) return false;
    if (place_ != Place::kSubject) {
      return read_.blocks.back().values.emplace(name, *std::move(value)).second;
    }
    read_.subject = *std::move(value);
    place_ = Place::kBetween;
    return name == "N";
  }

  bool MayEnd() const {
    return place_ == Place::kBetween || place_ == Place::kBlock;
  }

  ParsedCertificate& read() { return read_; }

 private:
  // kList is inside a BLS5 block, which alone ends with a line of dashes.
  enum class Place { kStart, kPreamble, kSubject, kBetween, kBlock, kList };

  Place place_ = Place::kStart;
  ParsedCertificate read_;
};

}  // namespace

absl::StatusOr<ParsedCertificate> ParseCertificate(
    std::string_view text, const Checkpoint& checkpoint) {
  CertificateLines lines;
  size_t number = 0;
  size_t taken = 0;
  for (absl::string_view line :
       absl::StrSplit(absl::string_view(text.data(), text.size()), '\n')) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    ++number;
    line = absl::StripAsciiWhitespace(line);
    if (line.empty() || line[0] == '#') continue;
    if (++taken > kMaxCertificateLines) {
      return BeyondChecker(
          absl::StrCat("it has over ", kMaxCertificateLines, " lines"));
    }
    const std::string upper = absl::AsciiStrToUpper(line);
    const size_t blocks = lines.read().blocks.size();
    if (!lines.Take(upper)) {
      const std::string clause = absl::StrCat(
          "its line ", number, " is not in Math::Prime::Util's format");
      const bool is_other_dialect =
          (taken == 1 && upper.ends_with("PRIMALITY CERTIFICATE]")) ||
          upper.starts_with("VERSION ") || upper.starts_with("BASE ");
      return is_other_dialect ? BeyondChecker(clause + " 1.0, in base 10")
                              : absl::InvalidArgumentError(clause);
    }
    if (lines.read().blocks.size() > blocks &&
        !IsKnownType(lines.read().blocks.back().type)) {
      return BeyondChecker(absl::StrCat("its line ", number,
                                        " has the block type ", ShownType(line),
                                        ", which is not one that we know"));
    }
  }
  if (!lines.MayEnd()) return absl::InvalidArgumentError("it is cut short");
  return std::move(lines.read());
}

bool IsBeyondChecker(const absl::Status& status) {
  return status.GetPayload(kBeyondCheckerPayload).has_value();
}

}  // namespace primeap
