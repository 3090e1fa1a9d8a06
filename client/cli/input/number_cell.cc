#include <algorithm>
#include <array>
#include <optional>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/cli/input/cells.h"
#include "core/numbers/status_macros.h"
#include "primeap/numbers.h"

namespace primeap::input {
namespace {

constexpr std::array<std::string_view, 9> kGroupMarks = {
    ",", ".", " ", "'", "\u2019", "\u00A0", "\u202F", "\u2009", "\xA0"};

// A spreadsheet keeps 15 digits and writes zeros for the rest.
constexpr size_t kSpreadsheetDigits = 15;
constexpr char kRounded[] =
    "which a spreadsheet has rounded, so digits are lost; use the original "
    "file, or import the column as text";

size_t LeadingDigits(std::string_view text) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  return std::ranges::find_if_not(text, is_digit) - text.begin();
}

// The digits of 9.67E+02, which shows them all and is short enough to have come
// through a double unharmed. Empty for any other number in that notation.
std::string UnroundedDigits(std::string_view text) {
  if (!Matches(text, R"([1-9]([.,]\d+)?e\+?\d\d?)")) return "";
  const size_t e = text.find_first_of("eE");
  const size_t exponent = std::stoul(std::string(text.substr(e + 1)));
  const std::string digits = std::string(text.substr(0, e)).erase(1, 1);
  if (exponent >= kSpreadsheetDigits || digits.size() <= exponent ||
      digits.find_last_not_of('0') > exponent) {
    return "";
  }
  return digits.substr(0, exponent + 1);
}

// The digits of 1,234,567, 1 234 567, 12,34,567 or 1234567.00; nothing if the
// text is not of that kind.
std::optional<std::string> Ungrouped(std::string_view text) {
  std::string digits(text.substr(0, LeadingDigits(text)));
  text.remove_prefix(digits.size());
  if (digits.empty()) return std::nullopt;
  const auto mark = std::ranges::find_if(
      kGroupMarks, [&](std::string_view m) { return text.starts_with(m); });
  if (mark != kGroupMarks.end() && digits.size() <= 3 && digits[0] != '0') {
    while (text.starts_with(*mark)) {
      const std::string_view rest = text.substr(mark->size());
      const size_t group = LeadingDigits(rest);
      if (group != 3 && !(group == 2 && rest.substr(2).starts_with(*mark)))
        break;
      digits += rest.substr(0, group);
      text = rest.substr(group);
    }
  }
  return Matches(text, "([.,]0+)?") ? std::optional(digits) : std::nullopt;
}

absl::Status Bad(std::string_view cell, const NumberRule& rule,
                 const std::string& complaint) {
  const bool is_hex = !rule.hex && Matches(cell, R"(\d*[a-f][0-9a-f]*)");
  return absl::InvalidArgumentError(
      rule.name + complaint +
      (is_hex ? "; if the numbers are hexadecimal, add --hex" : ""));
}

absl::Status BadCell(std::string_view cell, const NumberRule& rule,
                     const char* cause) {
  return Bad(cell, rule, " is " + Quoted(cell) + ", " + cause);
}

absl::Status Evaluate(std::string_view expression, const NumberRule& rule,
                      std::string* decimal) {
  const absl::StatusOr<Integer> value = ParseInteger(expression, rule.max_bits);
  if (!value.ok())
    return Bad(expression, rule, absl::StrCat(": ", value.status().message()));
  *decimal = value->str();
  return absl::OkStatus();
}

// The argument of a call that only makes an integer, such as np.uint64(11),
// mpz(11), UINT64_C(11) or BigInt("11"). Any other text is returned as it is.
std::string_view WithoutConstructor(std::string_view text) {
  if (!text.ends_with(')') ||
      !Matches(text,
               R"((new |np\.|numpy\.|gmpy2\.|sympy\.)?)"
               R"((u?(int|long|longlong)|[ui]|integer|big(u?int|integer)?|)"
               R"([xf]?mpz(_class)?|zz)\d*(_[Ct]|::from)?\(.*)")) {
    return text;
  }
  const size_t open = text.find('(');
  text = Unwrapped(text.substr(open + 1, text.size() - open - 2));
  return Matches(text, "\".*\"") ? text.substr(1, text.size() - 2) : text;
}

// Without the type that follows each literal in C, Rust or JavaScript: 11ULL,
// 11_u64, 11n. C's octal 011ULL keeps its suffix, and so is refused.
std::string WithoutSuffixes(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::string_view word =
        text.substr(0, std::max<size_t>(text.find_first_of(" ()+-*<^"), 1));
    text.remove_prefix(word.size());
    const size_t suffix = word.find_first_of("uUlLin");
    if (suffix != word.npos &&
        Matches(word,
                "(0|0x[0-9a-f_']+|[1-9][0-9_']*)"
                "(n|u|u?ll?|ll?u|[ui](8|16|32|64|128|size))")) {
      word = word.substr(0, word[suffix - 1] == '_' ? suffix - 1 : suffix);
    }
    plain += word;
  }
  if (plain.starts_with("0x")) std::erase(plain, '\'');
  return plain;
}

// Reads a number that has no sign, and nothing of a language about it.
absl::Status ReadPlain(std::string_view cell, const NumberRule& rule,
                       std::string* decimal) {
  if (rule.hex) {
    // Standards and OpenSSL part the digits with spaces or colons.
    if (!Matches(cell, "(0x)?[ :_]*[0-9a-f][0-9a-f :_]*"))
      return BadCell(cell, rule, "which is not hexadecimal, as --hex asks");
    const std::string digits = absl::StrReplaceAll(
        std::string(cell),
        {{"0x", ""}, {"0X", ""}, {" ", ""}, {":", ""}, {"_", ""}});
    return Evaluate("0x" + digits, rule, decimal);
  }
  if (LeadingDigits(cell) == cell.size() && !rule.typed) {
    *decimal = cell;
  } else if (rule.typed || cell.find_first_of("xX^*_<") != cell.npos) {
    // Not every cell is an expression: 2024-01-02 is no subtraction.
    return Evaluate(cell, rule, decimal);
  } else if (Matches(cell, "[0-9.,]+e[-+0-9]+")) {
    *decimal = UnroundedDigits(cell);
    if (decimal->empty()) return BadCell(cell, rule, kRounded);
  } else if (Matches(cell, R"(\d{0,3}[.,]000)")) {
    return BadCell(
        cell, rule,
        "which may hold thousands or a fraction; write plain digits");
  } else if (std::optional<std::string> plain = Ungrouped(cell)) {
    *decimal = *std::move(plain);
  } else {
    return BadCell(cell, rule, "which is not a whole number");
  }

  // A digit takes under 10/3 bits, so most numbers need no conversion.
  if (decimal->size() > rule.max_bits * 3 / 10 || decimal->starts_with('0'))
    return Evaluate(*decimal, rule, decimal);
  // No prime ends in zeros, and few mistakes end in so many.
  if (rule.prime && decimal->size() >= kSpreadsheetDigits + 3 &&
      decimal->find_last_not_of('0') < kSpreadsheetDigits) {
    return BadCell(cell, rule, kRounded);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadNumber(std::string_view text, const NumberRule& rule,
                        std::string* decimal) {
  text = Unwrapped(text);
  if (text.empty()) return Bad(text, rule, " is missing");
  if (LeadingDigits(text) == text.size()) return ReadPlain(text, rule, decimal);
  const std::string_view whole = text;
  const size_t comma = text.find(',');
  if (!rule.modulus.empty() && text.starts_with("Mod(") &&
      text.ends_with(')') && comma != text.npos) {
    PRIMEAP_RETURN_IF_ERROR(
        ReadPlain(TrimSpaces(text.substr(comma + 1, text.size() - comma - 2)),
                  rule, decimal));
    if (*decimal != rule.modulus)
      return BadCell(whole, rule, "whose modulus is not q");
    text = TrimSpaces(text.substr(4, comma - 4));
  }
  text = WithoutConstructor(text);
  // The sign of -2^5+3 is not that of all the rest.
  const bool is_negative =
      !rule.modulus.empty() && Matches(text, "(-|\u2212)[0-9a-z_' ,.^*<()]+");
  if (is_negative) text.remove_prefix(text[0] == '-' ? 1 : 3);
  if (text.size() > 1 && text[0] == '+') text.remove_prefix(1);
  if (text.empty()) return BadCell(whole, rule, "which is not a whole number");
  PRIMEAP_RETURN_IF_ERROR(ReadPlain(WithoutSuffixes(text), rule, decimal));
  if (!is_negative || *decimal == "0") return absl::OkStatus();
  const Integer residue =
      Integer(std::string(rule.modulus)) - Integer(*decimal);
  if (residue < 0) return BadCell(whole, rule, "which is below -q");
  *decimal = residue.str();
  return absl::OkStatus();
}

bool LooksNumeric(std::string_view cell, bool hex) {
  cell = WithoutConstructor(Unwrapped(cell));
  if (cell.starts_with('+') || cell.starts_with('-')) cell.remove_prefix(1);
  while (cell.starts_with('(')) cell.remove_prefix(1);
  return LeadingDigits(cell) > 0 || cell.starts_with("Mod(") ||
         (hex && Matches(cell, "[0-9a-f:]+"));
}

bool IsNumber(std::string_view cell, bool hex) {
  std::string unused;
  return ReadNumber(cell, {.hex = hex}, &unused).ok();
}

}  // namespace primeap::input
