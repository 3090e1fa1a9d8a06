#include "primeap/numbers.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/numbers/wide_float.h"
#include "core/numbers/words.h"
#include "primeap/types.h"

namespace primeap {
namespace {

// Exponents saturate here, far beyond any size that is accepted.
constexpr int64_t kHugeExponent = int64_t{1} << 40;
constexpr int kMaxOperands = 32;
// The exact decimal form of any double fits.
constexpr size_t kMaxRealLength = 1100;

absl::Status BadNumber(std::string_view text, const std::string& problem) {
  constexpr size_t kShown = 24;
  return absl::InvalidArgumentError(
      absl::StrCat("\"", absl::CHexEscape(std::string(text.substr(0, kShown))),
                   text.size() > kShown ? "...\" " : "\" ", problem));
}

// digits * 10^exponent.
struct Decimal {
  std::string digits;
  int64_t exponent = 0;
};

// The tokens that whole and real numbers share.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool AtEnd() {
    SkipSpace();
    return rest_.empty();
  }

  // Takes `token` if it comes next, after any spaces.
  bool Take(std::string_view token) {
    SkipSpace();
    return TakeAdjacent(token);
  }

  bool TakePowerSign() { return Take("^") || Take("**"); }

  // Takes an optional sign, and says whether it was a minus.
  bool TakeMinus() { return !Take("+") && (Take("-") || Take("\u2212")); }

  // Digits, with single underscores between them.
  std::string TakeDigits(bool (*is_digit)(unsigned char)) {
    std::string digits;
    while (!rest_.empty() && is_digit(rest_[0])) {
      digits += rest_[0];
      const bool joined =
          rest_.size() > 2 && rest_[1] == '_' && is_digit(rest_[2]);
      rest_.remove_prefix(joined ? 2 : 1);
    }
    return digits;
  }

  // 12, 1.5, .5 or 1e-9.
  std::optional<Decimal> TakeDecimal() {
    SkipSpace();
    Decimal number = {TakeDigits(absl::ascii_isdigit)};
    if (TakeAdjacent(".")) {
      const std::string fraction = TakeDigits(absl::ascii_isdigit);
      number.digits += fraction;
      number.exponent = -std::ssize(fraction);
    }
    if (number.digits.empty()) return std::nullopt;
    if (TakeAdjacent("e") || TakeAdjacent("E")) {
      const bool negative = !TakeAdjacent("+") && TakeAdjacent("-");
      const std::string digits = TakeDigits(absl::ascii_isdigit);
      if (digits.empty()) return std::nullopt;
      int64_t exponent = 0;
      for (const char digit : digits) {
        exponent = std::min(10 * exponent + (digit - '0'), kHugeExponent);
      }
      number.exponent += negative ? -exponent : exponent;
    }
    return number;
  }

 private:
  void SkipSpace() {
    while (!rest_.empty() && absl::ascii_isspace(rest_[0])) {
      rest_.remove_prefix(1);
    }
  }

  bool TakeAdjacent(std::string_view token) {
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  std::string_view rest_;
};

// Reads a sum of products of powers, or a shift. After an error every operand
// counts as 0, so no value much larger than the limit is ever computed.
class IntegerReader {
 public:
  enum class Error { kNone, kSyntax, kFraction, kAmbiguous, kTooLarge };

  // The extra bit lets 2^64 - 1 through a limit of 64.
  IntegerReader(std::string_view text, int64_t max_bits)
      : scanner_(text), room_(max_bits + 1) {}

  Integer Read() {
    Integer value = Sum();
    return scanner_.AtEnd() ? value : Fail(Error::kSyntax);
  }

  Error error() const { return error_; }

 private:
  Integer Fail(Error error) {
    if (error_ == Error::kNone) error_ = error;
    return 0;
  }

  // Languages disagree on 1<<61-1, so a shift stands alone or in brackets.
  Integer Sum() {
    const int sign = scanner_.TakeMinus() ? -1 : 1;
    Integer sum = sign * Product();
    if (scanner_.Take("<<")) return Shift(sum);
    while (error_ == Error::kNone) {
      if (scanner_.Take("+")) {
        sum += Product();
      } else if (scanner_.TakeMinus()) {
        sum -= Product();
      } else {
        break;
      }
    }
    return scanner_.Take("<<") ? Fail(Error::kAmbiguous) : sum;
  }

  Integer Shift(const Integer& value) {
    const Integer places = Literal();
    if (scanner_.Take("+") || scanner_.TakeMinus() || scanner_.Take("*")) {
      return Fail(Error::kAmbiguous);
    }
    if (value == 0) return 0;
    if (BitsOf(value) + places > room_) return Fail(Error::kTooLarge);
    return value << places.convert_to<unsigned>();
  }

  Integer Product() {
    Integer product = Power();
    while (error_ == Error::kNone && scanner_.Take("*")) {
      product *= Power();
      if (BitsOf(product) > room_) return Fail(Error::kTooLarge);
    }
    return product;
  }

  Integer Power() {
    Integer base = Literal();
    if (!scanner_.TakePowerSign()) return base;
    if (scanner_.TakeMinus()) return Fail(Error::kFraction);
    const Integer exponent = Literal();
    if (base <= 1) return exponent == 0 ? Integer(1) : base;
    if (exponent * (BitsOf(base) - 1) >= room_) return Fail(Error::kTooLarge);
    return pow(base, exponent.convert_to<unsigned>());
  }

  Integer Literal() {
    if (++operands_ > kMaxOperands) return Fail(Error::kSyntax);
    if (scanner_.Take("(")) {
      Integer inner = Sum();
      return inner >= 0 && scanner_.Take(")") ? inner : Fail(Error::kSyntax);
    }
    if (scanner_.Take("0x") || scanner_.Take("0X")) {
      return FromDigits(scanner_.TakeDigits(absl::ascii_isxdigit), 16);
    }
    const std::optional<Decimal> number = scanner_.TakeDecimal();
    if (!number) return Fail(Error::kSyntax);
    const size_t kept = number->digits.find_last_not_of('0') + 1;
    if (kept == 0) return 0;
    const int64_t exponent =
        number->exponent + static_cast<int64_t>(number->digits.size() - kept);
    if (exponent < 0) return Fail(Error::kFraction);
    if (3 * exponent > room_) return Fail(Error::kTooLarge);
    return FromDigits(number->digits.substr(0, kept).append(exponent, '0'), 10);
  }

  Integer FromDigits(const std::string& digits, int base) {
    Integer n;
    if (mpz_set_str(n.backend().data(), digits.c_str(), base) != 0) {
      return Fail(Error::kSyntax);
    }
    return n;
  }

  Scanner scanner_;
  int64_t room_;
  int operands_ = 0;
  Error error_ = Error::kNone;
};

// Holds kMaxRealLength digits, so a decimal is rounded only once, to a double.
using ParsedReal = FloatOf<1200>;

// A decimal with an optional sign.
std::optional<ParsedReal> TakeSignedReal(Scanner& scanner) {
  const bool negative = scanner.TakeMinus();
  const std::optional<Decimal> number = scanner.TakeDecimal();
  if (!number) return std::nullopt;
  // Keeps MPFR from rounding a tiny number to zero.
  const int64_t exponent = std::max<int64_t>(number->exponent, -1'000'000);
  return ParsedReal(
      absl::StrCat(negative ? "-" : "", number->digits, "e", exponent));
}

// 0.25, 2^-2 or 2^(-2). A sign applies after the power, as in -2^2 = -4.
std::optional<ParsedReal> TakeRealPower(Scanner& scanner) {
  std::optional<ParsedReal> base = TakeSignedReal(scanner);
  if (!base || !scanner.TakePowerSign()) return base;
  const bool bracketed = scanner.Take("(");
  const std::optional<ParsedReal> exponent = TakeSignedReal(scanner);
  if (!exponent || (bracketed && !scanner.Take(")"))) return std::nullopt;
  return base->sign() * pow(abs(*base), *exponent);
}

}  // namespace

absl::StatusOr<Integer> ParseInteger(std::string_view text, uint32_t max_bits) {
  // Plain digits that fit a word come by the million.
  uint64_t word = 0;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), word);
  if (error == std::errc() && end == text.data() + text.size() &&
      text.size() <= 20 &&
      std::cmp_less_equal(std::bit_width(word), max_bits)) {
    return Integer(word);
  }

  absl::StatusOr<Integer> value = ParseSignedInteger(text, max_bits);
  if (value.ok() && *value < 0) return BadNumber(text, "is negative");
  return value;
}

absl::StatusOr<Integer> ParseSignedInteger(std::string_view text,
                                           uint32_t max_bits) {
  using Error = IntegerReader::Error;
  const auto too_large = [&] {
    return BadNumber(
        text, absl::StrCat("is too large: the limit is ", max_bits, " bits"));
  };
  if (text.size() > size_t{max_bits} + 64) return too_large();
  IntegerReader reader(text, max_bits);
  Integer value = reader.Read();
  if (reader.error() == Error::kTooLarge) return too_large();
  if (reader.error() == Error::kAmbiguous) {
    return BadNumber(text, "needs brackets around its shift, as in (1<<61)-1");
  }
  if (reader.error() != Error::kNone) {
    return BadNumber(text,
                     "is not a whole number such as 1000, 1_000, 1e12, 0xff, "
                     "2^40 or 2^61-1");
  }
  if (value != 0 && BitsOf(value) > max_bits) return too_large();
  return value;
}

void ToDecimal(Words number, std::string* text) {
  if (number.size() <= 1) {
    const absl::AlphaNum digits(number.empty() ? 0 : number[0]);
    text->assign(digits.data(), digits.size());
    return;
  }
  const MpzView view(number.data(), static_cast<int>(number.size()));
  // The estimate may be one too large.
  text->resize(mpz_sizeinbase(view.get(), 10) + 1);
  text->resize(std::strlen(mpz_get_str(text->data(), 10, view.get())));
}

absl::StatusOr<double> ParseReal(std::string_view text) {
  if (text.size() > kMaxRealLength) return BadNumber(text, "is too long");
  const OwnState own;
  mpfr_clear_flags();
  Scanner scanner(text);
  std::optional<ParsedReal> value = TakeRealPower(scanner);
  if (value && scanner.Take("/")) {
    const std::optional<ParsedReal> divisor = TakeRealPower(scanner);
    value = divisor ? std::optional(*value / *divisor) : std::nullopt;
  }
  if (!value || !scanner.AtEnd() || mpfr_divby0_p() != 0 || isnan(*value)) {
    return BadNumber(text, "is not a number such as 0.001, 1e-9, 2^-40 or 1/4");
  }
  const bool is_zero = value->is_zero() && mpfr_underflow_p() == 0;
  const double nearest = mpfr_get_d(value->backend().data(), MPFR_RNDN);
  if (!std::isfinite(nearest)) return BadNumber(text, "is too large");
  if (nearest == 0 && !is_zero) {
    return BadNumber(text, "is too small: the least is 2^-1074");
  }
  return nearest;
}

}  // namespace primeap
