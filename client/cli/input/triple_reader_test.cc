#include "client/cli/input/triple_reader.h"

#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace primeap {
namespace {

using ::testing::EndsWith;
using ::testing::StartsWith;

// "p q omega; " for each row, and then any error.
std::string ReadAll(const std::string& file) {
  std::istringstream input(file);
  TripleReader reader(input);
  TripleRow row;
  std::string text;
  absl::StatusOr<bool> more;
  while ((more = reader.Next(&row)).ok() && *more) {
    absl::StrAppend(&text, row.p, " ", row.q, " ", row.omega, "; ");
  }
  return absl::StrCat(text, more.status().message());
}

std::string Widen(const std::u16string& text, int bytes, bool big_endian) {
  std::string file;
  for (const uint32_t unit : text) {
    for (int i = 0; i < bytes; ++i) {
      file += static_cast<char>(unit >> 8 * (big_endian ? bytes - 1 - i : i));
    }
  }
  return file;
}

constexpr const char* kBoth = "11 23 2; 1009 10091 1024; ";

const std::vector<std::string>& FormsOfBoth() {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma)
  static const std::vector<std::string> forms = {
      "index,p,q,omega\n0,11,23,2\n1,1009,10091,1024\n",
      "\xEF\xBB\xBFp,q,omega\r\n11,23,2\r\n1009,10091,1024",
      "p,q,omega\r11,23,2\r1009,10091,1024\r\x1A",
      "sep=;\nP;Q;Omega\n11;23;2,0\n1.009;10.091;1.024,00\n",
      "OMEGA\tnote\tq\tp\n2\t\t23\t11\n1024\ta, b\t10091\t1009\n",
      "\"p\", \"q\", \"\u03C9\"\n\"11\" , 23 ,\u00A02\n"
      "\"1,009\",\"10,091\",1\u202F024\n",
      "11,23,2\n1009,10091,1024\n",
      "```csv\n1.1E+01;2,30e1;2E+00\n1.009E+03;1.0091E+04;1.024E+03\n```\n",
      "0,11,23,2,\n1,1009,10091,1024,\n",
      "  11   23 2\n1009 10091   1024 \n",
      "| p | q | omega |\n| 11 | 23 | 2 |\n| 1009 | 10091 | 1024 |\n",
      "Run 1 of 2\n\n11;23;2\n;;\n\n1009;10091;1024\n \n",
      "Values of p q and omega, caf\xE9,,\n2026-01-02,10:00,\n,,,\n"
      ",p,q,omega\n,11,23,2\n,1009,10091,1024\n",
      "# p,q,omega\n11,23,2\n# 5, \"11\n1009,10091,1024\n",
      "p,q,omega\n11,23,2\n\xEF\xBB\xBFq,p,omega\n10091,1009,1024\n",
      "p,q,omega\n'11,=\"23\",+2.0\n01009,0x276b,2^10\n",
      "index,p,q,omega,certificate\n0,11,23,2,\"a\n\n3,7,2,\"\"b\"\"\n\"\n"
      "1,1009,10091,1024,\"c\"\n",
      "0,11,23,2,\"a\n3,7,2\"\n1,1009,10091,1024,\"c\"\n",
      R"({"seed":"a","plan":{"budget":{"p":1,"q":2,"omega":3}}})"
      "\n"
      R"({"index":"0","triple":{"p":"11","q":"23","omega":"2"},"draws":{"p":1}})"
      "\r\n\n"
      R"({"index":"1","failure":{"step":"STEP_Q"},"draws":{"p":1,"q":9}})"
      "\n"
      R"( {"Omega": 1024, "Q": 10091, "P": 1009, "failure": null})",
  };
  // NOLINTEND(bugprone-suspicious-missing-comma)
  return forms;
}

TEST(TripleReaderTest, ReadsFilesAsPeopleSaveThem) {
  for (const std::string& file : FormsOfBoth()) {
    EXPECT_EQ(ReadAll(file), kBoth) << file;
  }
}

TEST(TripleReaderTest, ReadsWideEncodings) {
  const std::u16string text =
      u"Title \U0001F600\r\np\tq\t\u03C9\r\n11\t23\t2\r\n1009\t10091\t1024\r\n";
  for (const int bytes : {2, 4}) {
    for (const bool big_endian : {false, true}) {
      EXPECT_EQ(ReadAll(Widen(text, bytes, big_endian)), kBoth);
      EXPECT_EQ(ReadAll(Widen(u"\uFEFF" + text, bytes, big_endian)), kBoth);
    }
  }
  EXPECT_THAT(ReadAll(Widen(u"11,23,18", 2, false).substr(0, 15)),
              StartsWith("line 1: omega is \"1?\""));
}

TEST(TripleReaderTest, KeepsEveryDigitOfLargeNumbers) {
  const std::string big(4932, '1');
  EXPECT_EQ(ReadAll("3," + big + ",2"), "3 " + big + " 2; ");
  EXPECT_EQ(ReadAll(R"({"p":3,"q":318665857834031151167461,"omega":2})"),
            "3 318665857834031151167461 2; ");
  EXPECT_THAT(ReadAll("3," + big + "11,2"), EndsWith("limit is 16384 bits"));
}

TEST(TripleReaderTest, NamesTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"p,q,omega\n\n3,1.23457E+18,2\n",
       "line 3: q is \"1.23457E+18\", which a spreadsheet has rounded"},
      {"3;1,23457E+18;2\n3;7;2\n", "line 1: q is \"1,23457E+18\", which a spr"},
      {"3,2305843009213690000,2\n",
       "line 1: q is \"2305843009213690000\", which a spreadsheet"},
      {R"({"p":3,"q":7,"omega":1e+20})", "line 1: omega is \"1e+20\", which a"},
      {"3,1.23457E+06,2\n", "line 1: q is \"1.23457E+06\", which a spr"},
      {"3,2.305843009213693952e+18,2\n",
       "line 1: q is \"2.305843009213693952e+18\", which a spr"},
      {"n,p,q,omega\nTotal,14,30,4\n", "line 2: this row is a summary"},
      {"11,23,x\n11,23,2\n", "line 1: omega: \"x\" is not a whole number"},
      {"11,23\n11,23,2\n", "line 1: omega is missing"},
      {"p,q,omega\n11,,2\n", "line 2: q is missing"},
      {"p,q,omega\n#NUM!,23,2\n", "line 2: p is \"#NUM!\""},
      {"p,q,omega\n11,23,-2\n",
       "line 2: omega is \"-2\", which is not a whole"},
      {"p,q,omega\n11,23,2.5\n", "line 2: omega is \"2.5\", which is not"},
      {"p,q,omega\n11,23,2.000\n",
       "line 2: omega is \"2.000\", which may hold"},
      {"p,q,omega\n11,2024-01-02,2\n", "line 2: q is \"2024-01-02\", which is"},
      {"p,q,omega\n1,009,10,091,5\n", "line 2: the row has 5 cells, but the h"},
      {"q,p,g\n11,23,2\n", "line 1: the header has no column omega"},
      {"p,q,p,omega\n1,2,3,4\n",
       "line 1: the header has more than one column p"},
      {"p,q,omega\n11,23,\"2\n3,7,2\n", "line 2: a quote opens and never"},
      {"{\n\"p\": 3}", "line 1: bad JSON at byte 2"},
      {"[{\"p\": 3}]", "line 1: this is a JSON array"},
      {R"({"p":3,"q":7})", "line 1: omega is missing"},
      {R"({"p":3,"q":7,"omega":2,"p":5})", "line 1: p is given twice"},
      {R"({"p":[3],"q":7,"omega":2})", "line 1: p is \"[\""},
      {R"({"seed":"a","results":[]})",
       "line 1: p is missing; give each result"},
      {R"({"failure":{}})", "the file holds no triple: every result is a FAIL"},
      {"", "the file holds no triple"},
      {"p,q,omega\n", "the file holds no triple"},
      {"PK\3\4", "line 1: this is a workbook"},
      {std::string(5 << 20, '7'), "line 1: the line is longer than 4 MiB"},
  };
  for (const auto& [file, message] : cases) {
    EXPECT_THAT(ReadAll(file), StartsWith(message));
  }
}

TEST(TripleReaderTest, CountsLinesAndFailuresAcrossBlocks) {
  // Lines of an odd length put a block's end at each place, even within CRLF.
  std::string file;
  for (int i = 0; i < 70'000; ++i) file += "11,23,2\r\n";
  std::istringstream csv(file);
  TripleReader reader(csv);
  TripleRow row;
  uint64_t rows = 0;
  while (reader.Next(&row).value()) ASSERT_EQ(row.line, ++rows);
  EXPECT_EQ(rows, 70'000);

  std::istringstream jsonl(FormsOfBoth().back());
  TripleReader json_reader(jsonl);
  while (json_reader.Next(&row).value()) rows = row.line;
  EXPECT_EQ(rows, 5);
  EXPECT_EQ(json_reader.failures_skipped(), 1);
}

TEST(TripleReaderTest, ReadsNoFurtherThanItNeeds) {
  std::istringstream input("3,7,2\n" + std::string(1 << 20, '\n'));
  TripleReader reader(input);
  TripleRow row;
  ASSERT_TRUE(reader.Next(&row).value());
  EXPECT_EQ(input.tellg(), 1 << 16);
}

TEST(TripleReaderTest, KeepsTheFuzzersPromisesOnMutatedFiles) {
  std::mt19937 random(1);
  for (int i = 0; i < 20'000; ++i) {
    std::string file = FormsOfBoth()[random() % FormsOfBoth().size()];
    for (uint32_t edits = random() % 4 + 1; edits > 0; --edits) {
      const char byte = random() % 2 == 0 ? static_cast<char>(random())
                                          : file[random() % file.size()];
      file.replace(random() % file.size(), random() % 3, 1, byte);
    }
    const std::vector<uint8_t> bytes(file.begin(), file.end());
    ASSERT_EQ(LLVMFuzzerTestOneInput(bytes.data(), bytes.size()), 0);
  }
}

}  // namespace
}  // namespace primeap
