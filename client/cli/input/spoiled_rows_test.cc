// The reader's main promise, as a property: spoil any one row of a good file,
// in any position and any form, and the file does not pass.

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/substitute.h"
#include "client/cli/input/testing/reading.h"
#include "gtest/gtest.h"

namespace primeap::input {
namespace {

using Numbers = std::array<std::string, 3>;

const std::vector<Numbers>& GoodRows() {
  static const std::vector<Numbers> rows = {
      {"11", "23", "2"}, {"1009", "10091", "1024"}, {"283", "1699", "64"}};
  return rows;
}

// In `row`, $0, $1 and $2 stand for p, q and omega.
struct Shape {
  const char* head;
  const char* row;
  const char* between = "\n";
  const char* foot = "\n";
};

constexpr Shape kShapes[] = {
    {"", "$0,$1,$2"},
    {"", "$0;$1;$2", "\r\n"},
    {"", "$0\t$1\t$2"},
    {"", "$0 $1 $2"},
    {"", "7,$0,$1,$2"},
    {"", "\"$0\", \"$1\", \"$2\""},
    {"Triples of 2026-01-02\n\n", "$0,$1,$2"},
    {"a,b,c\n", "$0,$1,$2"},
    {"p,q,omega\n", "$0,$1,$2"},
    {"", "$0,$1,$2", "\np,q,omega\n"},
    {"order,q,omega\n", "$0,$1,$2"},
    {"p,q,g\n", "$1,$0,$2"},
    {"note,omega,q,p,more\n", "a b,$2,$1,$0,\"c\nd\""},
    {"| p | q | omega |\n|---|---|---|\n", "| $0 | $1 | $2 |"},
    {"", "($0, $1, $2)"},
    {"", "[$0, $1, $2]"},
    {"[", "($0, $1, $2)", ", ", "]"},
    {"[\n", " [\n  $0,\n  $1,\n  $2\n ]", ",\n", "\n]"},
    {"", R"({"p":$0,"q":$1,"omega":$2})"},
    {"{\"seed\":\"a\",\"plan\":{}}\n",
     R"({"index":"7","triple":{"p":"$0","q":"$1","omega":"$2"},"attempts":1})"},
    {"", "{\n \"p\": $0,\n \"q\": $1,\n \"omega\": $2\n}"},
    {"[", R"({"p":$0,"q":$1,"omega":$2})", ",", "]"},
    {"[\n", R"({"order":"$0","q":"$1","omega":"$2"})", ",\n", "\n]"},
    {"", "$0ULL, $1ULL, $2ULL,"},
    {"int t[][3] = {\n", "  {$0, $1, $2},", "\n", "\n};"},
    {"", "(np.uint64($0), np.uint64($1), np.uint64($2))"},
    {"", "[mpz($0), $1n, Mod($2, $1)]"},
    {"", "Triple(index=0, p=$0, q=$1, omega=$2, attempts=1)"},
    {"V1,V2,V3\n", "$0,$1,$2"},
    {"[mod = L=5]\n", "P = $1\nQ = $0\nG = $2\nc = 5\n"},
    {"", "p=$0 q=$1 omega=$2"},
    {"", "P = $1\nQ = $0\nG = $2\n"},
    {"To replay: --seed a\n\n",
     "index 7\n  p     = $0\n  q     = $1\n  omega = $2\n  p is prime: "
     "proved\n",
     "\n", "\nGuarantees, for each index:\n"},
};

std::string Written(const Shape& shape, const Numbers& numbers) {
  return absl::Substitute(shape.row, numbers[0], numbers[1], numbers[2]);
}

// A file of the good rows, with `text` in place of the one at `position`.
std::string FileWith(const Shape& shape, size_t position,
                     const std::string& text) {
  std::string file = shape.head;
  for (size_t i = 0; i < GoodRows().size(); ++i) {
    absl::StrAppend(&file, i == 0 ? "" : shape.between,
                    i == position ? text : Written(shape, GoodRows()[i]));
  }
  return file + shape.foot;
}

// Whether the reader ends with no error, and gave only good rows. Any other row
// goes to the verifier, which is tested elsewhere.
bool Passes(const FileRead& reading) {
  return reading.error.empty() &&
         std::ranges::all_of(reading.rows, [](const v1::Claim& row) {
           return std::ranges::count(GoodRows(),
                                     Numbers{row.p() + row.order(), row.q(),
                                             row.omega()}) == 1;
         });
}

void ForEachRowOfEachShape(
    const std::function<void(const Shape&, size_t)>& check) {
  for (const Shape& shape : kShapes) {
    for (size_t i = 0; i < GoodRows().size(); ++i) check(shape, i);
  }
}

TEST(SpoiledRowsTest, TheGoodFilesPass) {
  for (const Shape& shape : kShapes) {
    const std::string file = FileWith(shape, GoodRows().size(), "");
    const FileRead reading = ReadFile(file);
    EXPECT_TRUE(Passes(reading)) << file << reading.error;
    EXPECT_EQ(reading.rows.size(), GoodRows().size()) << file;
  }
}

constexpr const char* kSpoiled[] = {
    "",      "x",   "junk", "two words", "24",         "-5",         "2.5",
    "2f",    "x1",  "1O",   "?",         "#N/A",       "#REF!",      "#NV",
    "#####", "NaN", "null", "1.2E+18",   "Mod(5, 23)", "2026-01-02", "10:30",
    "May",   "\"",  "{",    "]",         "\u2014"};

TEST(SpoiledRowsTest, NoFileWithASpoiledNumberPasses) {
  ForEachRowOfEachShape([](const Shape& shape, size_t position) {
    for (const char* spoiled : kSpoiled) {
      for (size_t column = 0; column < 3; ++column) {
        Numbers numbers = GoodRows()[position];
        numbers[column] = spoiled;
        const std::string file =
            FileWith(shape, position, Written(shape, numbers));
        EXPECT_FALSE(Passes(ReadFile(file))) << file;
      }
    }
  });
}

TEST(SpoiledRowsTest, NoFileWithAWhollySpoiledRowPasses) {
  ForEachRowOfEachShape([](const Shape& shape, size_t position) {
    for (const Numbers& numbers : {Numbers{"b", "2f", "a"},
                                   {"#N/A", "#N/A", "#N/A"},
                                   {"#NUM!", "#REF!", "#DIV/0!"},
                                   {"None", "None", "None"},
                                   {"1e30", "1e31", "1e32"}}) {
      const std::string file =
          FileWith(shape, position, Written(shape, numbers));
      EXPECT_FALSE(Passes(ReadFile(file))) << file;
    }
  });
}

TEST(SpoiledRowsTest, NoFileWithABadRowOfAnotherFormPasses) {
  ForEachRowOfEachShape([](const Shape& shape, size_t position) {
    for (const Shape& other : kShapes) {
      const std::string file =
          FileWith(shape, position, Written(other, {"11", "24", "2"}));
      EXPECT_FALSE(Passes(ReadFile(file))) << file;
    }
  });
}

// A slip in the text of a bad row must not hide it. Only "#" may, at the start
// of a line, where it makes a comment.
TEST(SpoiledRowsTest, NoSlipOfTheKeyboardHidesABadRow) {
  std::mt19937 random(1);
  ForEachRowOfEachShape([&random](const Shape& shape, size_t position) {
    const std::string bad = Written(shape, {"101", "6000", "777"});
    for (size_t at = 0; at < bad.size(); ++at) {
      constexpr std::string_view kKeys = "xa0 ,;|\t\n\"'=:-.()[]{}\\";
      const std::string key(1, kKeys[random() % kKeys.size()]);
      for (const std::string& text :
           {std::string(bad).erase(at, 1), std::string(bad).insert(at, key),
            std::string(bad).replace(at, 1, key)}) {
        const std::string file = FileWith(shape, position, text);
        EXPECT_FALSE(Passes(ReadFile(file))) << file;
      }
    }
  });
}

// The same for the claims that are not triples. With a number spoiled, a file
// is refused, or gives as many claims as before, one of them different.
TEST(SpoiledRowsTest, NoSpoiledNumberOfAnotherClaimIsMissed) {
  const std::vector<std::pair<Shape, ReadOptions>> shapes = {
      {{"", "$1"}, {}},
      {{"q\n", "$1"}, {}},
      {{"", "np.uint64($1),"}, {}},
      {{"", "q = $1"}, {}},
      {{"", R"({"q":$1})"}, {}},
      {{"order,q\n", "$0,$1"}, {}},
      {{"", R"({"order":"$0","q":"$1"})"}, {}},
      {{"q generator\n", "$1 $2"}, {}},
      {{"p;g\n", "$1;$2"}, {}},
      {{"", "P = $1\nG = $2\nX = 5"}, {}},
      {{"", "$1 $2"}, {.safe = true}},
      {{"", "$1,$2"}, {.order = "11"}},
      {{"[", "($1, $2)", ", ", "]"}, {.safe = true}},
      {{"", "a $2 b $1"}, {.columns = {kForeign, kGenerator, kForeign, kQ}}},
      {{"w,n,m\n", "$2,$0,$1"}, {.columns = {kOmega, kOrder, kQ}}},
  };
  for (const auto& [shape, options] : shapes) {
    const std::string good = FileWith(shape, GoodRows().size(), "");
    ASSERT_EQ(ReadFile(good, options).rows.size(), 3) << good;
    for (size_t place = 0; place < 9; ++place) {
      for (const char* spoiled : kSpoiled) {
        Numbers numbers = GoodRows()[place / 3];
        numbers[place % 3] = spoiled;
        const std::string row = Written(shape, numbers);
        const std::string file = FileWith(shape, place / 3, row);
        // These make a blank line, a comment or a title of the row.
        const bool is_gone = row.empty() || row == "#####" ||
                             (place < 3 && row.find("two words") != row.npos);
        const FileRead read = ReadFile(file, options);
        if (file == good || is_gone || !read.error.empty()) continue;
        EXPECT_EQ(read.rows.size(), 3) << file;
        EXPECT_NE(ReadAll(file, options), ReadAll(good, options)) << file;
      }
    }
  }
}

// Under names that are not ours, a table is refused, or read as it is meant.
TEST(ForeignNamesTest, ShuffledColumnsAreNeverMisread) {
  std::vector<std::string> names = {"mod",  "r",     "k",       "g",
                                    "root", "order", "n",       "Prime",
                                    "w",    "psi_1", "modulus", "V7"};
  std::mt19937 random(1);
  int accepted = 0;
  for (int i = 0; i < 3000; ++i) {
    std::shuffle(names.begin(), names.end(), random);
    std::vector<size_t> places(3 + random() % 3);
    std::iota(places.begin(), places.end(), 0);
    std::shuffle(places.begin(), places.end(), random);
    const std::string delimiter(1, ",;\t| "[random() % 5]);
    std::string file = i % 2 == 0 ? "" : "Some primes\n\n";
    for (const size_t place : places) file += names[place] + delimiter;
    for (size_t row = 0; row < GoodRows().size(); ++row) {
      file.back() = '\n';
      for (const size_t place : places) {
        file += (place < 3 ? GoodRows()[row][place] : std::to_string(row)) +
                delimiter;
      }
    }
    file.back() = '\n';
    const FileRead read = ReadFile(file);
    if (read.error.empty()) {
      EXPECT_TRUE(Passes(read)) << file;
      ++accepted;
    } else {
      EXPECT_TRUE(read.rows.empty() &&
                  read.error.find("--columns") != std::string::npos)
          << file << read.error;
    }
  }
  EXPECT_GT(accepted, 0);
}

}  // namespace
}  // namespace primeap::input
