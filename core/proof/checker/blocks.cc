#include "core/proof/checker/blocks.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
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
      return absl::InvalidArgumentError(
          absl::StrCat("it has over ", kMaxCertificateLines, " lines"));
    }
    if (!lines.Take(absl::AsciiStrToUpper(line))) {
      return absl::InvalidArgumentError(absl::StrCat(
          "its line ", number, " is not in Math::Prime::Util's format"));
    }
  }
  if (!lines.MayEnd()) return absl::InvalidArgumentError("it is cut short");
  return std::move(lines.read());
}

}  // namespace primeap
