#include "primeap/numbers.h"

#include <cmath>
#include <random>
#include <string>

#include "absl/strings/str_format.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

template <typename T>
std::string ProblemOf(const absl::StatusOr<T>& result) {
  EXPECT_TRUE(absl::IsInvalidArgument(result.status()));
  EXPECT_LT(result.status().message().size(), 200);
  std::string message(result.status().message());
  return message;
}

TEST(ParseIntegerTest, ReadsNumbersAsPeopleTypeThem) {
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, uint64_t>>{
           {"2^40", 1099511627776},
           {"2**40", 1099511627776},
           {"0x10000000000", 1099511627776},
           {"10^12", 1000000000000},
           {"1e12", 1000000000000},
           {"1_000_000", 1000000},
           {"0100", 100},
           {" +7\n", 7},
           {"0XfF", 255},
           {"1.5E+3", 1500},
           {"1200e-2", 12},
           {"0", 0},
           {"0e99999999999999999999", 0},
           {"1^99999999999", 1},
           {"2^61-1", 2305843009213693951},
           {"119*2^23 + 1", 998244353},
           {"2^64 - 2^32 + 1", 0xFFFFFFFF00000001},
           {"1<<61", uint64_t{1} << 61},
           {"(1 << 61) - 1", 2305843009213693951},
           {"(7*17<<23)+1", 998244353},
           {"(1<<64)-(1<<32)+1", 0xFFFFFFFF00000001},
           {"2^(2^4)+1", 65537},
           {"0<<99999999999", 0},
           {"2^64-1", ~uint64_t{0}}}) {
    EXPECT_EQ(ParseInteger(text, 64).value(), value) << text;
  }
  EXPECT_EQ(ParseInteger("1e23", 100).value().str(),
            "1" + std::string(23, '0'));
}

TEST(ParseIntegerTest, RefusesTheRest) {
  for (const char* text :
       {"",    " ",     "12x",     "1.5", "1e-1", "2^-1",   "2^",
        "^2",  "0x",    "1__0",    "_1",  "1_",   "1,000",  "1 2",
        "1e",  "nan",   "2^2^2",   "1+",  "--1",  "\xFF\n", "1<<",
        "1<2", "1<<-1", "1<<2<<3", "(1",  "1)",   "()",     "(1-2)^2"}) {
    EXPECT_THAT(ProblemOf(ParseInteger(text, 64)),
                testing::HasSubstr("is not a whole number"));
  }
  EXPECT_THAT(ProblemOf(ParseInteger(std::string(9999, '('), 16384)),
              testing::HasSubstr("is not a whole number"));
  for (const char* text : {"1<<61-1", "1+1<<3", "1<<2*3"}) {
    EXPECT_THAT(ProblemOf(ParseInteger(text, 64)),
                testing::HasSubstr("needs brackets"));
  }
  EXPECT_EQ(ParseInteger("255", 8).value(), 255);
  EXPECT_EQ(ProblemOf(ParseInteger("256", 8)),
            "\"256\" is too large: the limit is 8 bits");
  EXPECT_EQ(ProblemOf(ParseInteger("-5", 64)), "\"-5\" is negative");
  for (const std::string& text : std::vector<std::string>{
           "2^64", "18446744073709551616", "0x10000000000000000", "2^32*2^32",
           "1<<64", "1<<99999999999999999999", "2^99999999999",
           "1e99999999999999999999999", "9^0xffffffff",
           "2^99999999999-2^99999999999", std::string(1 << 20, '9')}) {
    EXPECT_THAT(ProblemOf(ParseInteger(text, 64)),
                testing::EndsWith("is too large: the limit is 64 bits"));
  }
}

TEST(ParseRealTest, ReadsToTheNearestDouble) {
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{
           {"1e-9", 1e-9},
           {"10^-9", 1e-9},
           {"10**-23", 1e-23},
           {"2^-40", 0x1p-40},
           {"2^(-40)", 0x1p-40},
           {"1/2^40", 0x1p-40},
           {"2^-1074", 0x1p-1074},
           {"2^0.5", std::sqrt(2.0)},
           {"0.001", 0.001},
           {" .5 ", 0.5},
           {"1/3", 1.0 / 3},
           {"0", 0},
           {"-1", -1},
           {"-2^2", -4},
           {"9007199254740993", 0x1p53},  // A tie, which goes to even.
           {"9007199254740993.00000000000000000000001", 0x1p53 + 2}}) {
    EXPECT_EQ(ParseReal(text).value(), value) << text;
  }
  std::mt19937_64 random(1);
  for (int i = 0; i < 1000; ++i) {
    const double x = std::ldexp(static_cast<double>(random() | 1),
                                -static_cast<int>(random() % 1120));
    ASSERT_EQ(ParseReal(absl::StrFormat("%.17g", x)).value(), x);
  }
}

TEST(ParseRealTest, RefusesTheRest) {
  for (const char* text : {"", "nan", "inf", "0,5", "1/", "2^(3", "1e", "5%",
                           "0/0", "1/0", "0^-1"}) {
    EXPECT_THAT(ProblemOf(ParseReal(text)), testing::HasSubstr("not a number"));
  }
  for (const char* text : {"1e-400", "2^-99999999999", "1e-99999999999"}) {
    EXPECT_THAT(ProblemOf(ParseReal(text)), testing::HasSubstr("too small"));
  }
  for (const char* text : {"1e400", "2^99999999999", "1e99999999999"}) {
    EXPECT_THAT(ProblemOf(ParseReal(text)), testing::HasSubstr("too large"));
  }
  EXPECT_THAT(ProblemOf(ParseReal(std::string(2000, '1'))),
              testing::HasSubstr("too long"));
}

}  // namespace
}  // namespace primeap
