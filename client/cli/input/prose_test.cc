// Which lines are passed over, and what the reader says of them.

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/input/testing/reading.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap::input {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

constexpr const char* kBodies[] = {"11,23,2\n", "p,q,omega\n11,23,2\n",
                                   "index;p;q;omega\n0;11;23;2\n", "11 23 2\n",
                                   R"({"p":11,"q":23,"omega":2})"};

TEST(ProseTest, TitlesAreNamedAndPassedOver) {
  for (const char* title : {
           "a,b,c",
           "order,modulus,root",
           "x1,x2,x3",
           "Triples of 2026-01-02",
           "2026-01-02",
           "2026-01-02 10:00:59",
           "2026-01-02T10:00:59Z,,",
           "02.01.2026 9:30",
           "1/2/26",
           "2 January 2026",
           "Dec 20, 2026",
           "2 f\u00E9vrier 2026",
           "Exported by Ada, January 2, 2026",
           "Sun Dec 20 17:54:34 UTC 2026",
           "Run 1 of 2",
           "Table 3: 1000 triples of 62 bits",
           "primeap 0.1.0",
           "seed: 3fa9c2",
           "Made with p = 65537",
           "p = 65537",
           "[draft] primes",
           "(do not edit)",
           "==========",
           "# 11,24,2",
           "#11,24,2",
           "#TODO",
           "```csv",
       }) {
    for (const char* body : kBodies) {
      const std::string file = absl::StrCat(title, "\n", body);
      EXPECT_EQ(ReadAll(file), "11 23 2; ") << file;
      // One with a field for each column is a header, which gets a note too.
      std::vector<std::string> summary = ReadFile(file).notes.Summary();
      if (!summary.empty() && summary[0].starts_with("The header's names")) {
        summary.erase(summary.begin());
      }
      EXPECT_THAT(
          summary,
          ElementsAre("1 line passed over, as it cannot be a row: line 1."));
    }
  }
  EXPECT_EQ(ReadAll("Week 51, 2026\np,q,omega\n11,23,2"), "11 23 2; ");
}

TEST(ProseTest, DamagedRowsAreNoTitles) {
  for (const char* row : {
           "b,2f,a",
           "#N/A,#N/A,#N/A",
           "#NV;#NV;#NV",
           "NaN NaN NaN",
           "[11, 23, Mod(5, 29)]",
           "p11 q23 w5",
           "(f(11), f(23), f(5))",
           "11,23,x",
           "junk,23,2",
           "11,23",
           "11",
           "11-23-2",
           "11:23:2",
           "$11,$24,$2",
           "p=11 q=x omega=2",
           "p,11,q,24,omega,2",
           R"("p":11,"q":24,"omega":2})",
           R"("omega": 2)",
           "```11,24,2",
           "#,24,2",
       }) {
    for (const char* body : kBodies) {
      const std::string file = absl::StrCat(row, "\n", body);
      EXPECT_THAT(ReadAll(file), StartsWith("line 1: ")) << file;
    }
  }
  for (const char* row : {"x,x,x", "?,?,?", "x,23,y", "\uFF15,\uFF17,\uFF12"}) {
    EXPECT_THAT(ReadAll(absl::StrCat(row, "\n11,23,2")),
                StartsWith("line 1: "));
  }
  EXPECT_THAT(ReadAll("by Ada in a hurry,11,24,2\nnote,p,q,omega\n,11,23,2"),
              HasSubstr("11 24 2; "));
  EXPECT_THAT(ReadAll("p=11 q=24 omega=2\n11,23,2"),
              StartsWith("11 24 2; line 2: this could be a row, but line 1"));
}

TEST(ProseTest, ALabelMayStartAsACommentDoes) {
  EXPECT_EQ(ReadAll("name,p,q,omega\n#1,11,24,2\n# x,1,2,3\n#note\nb,3,7,2"),
            "11 24 2; 3 7 2; ");
}

TEST(ProseTest, AnObjectIsPassedOverOnlyIfItHidesNoRow) {
  const std::string first = R"({"p":11,"q":23,"omega":2})"
                            "\n";
  for (const char* line : {
           R"({"seed":"x","result":{"triple":{"p":11,"q":24,"omega":2}}})",
           R"({"seed":"x","row":{"p":11,"q":24,"omega":2}})",
           R"({"seed":"x","row":[11,24,2]})",
           R"({"seed":"x","row":"11,24,2"})",
           R"({"seed":"x","triple":[11,24]})",
           R"({"plan":{"p":11,"q":24,"omega":2}})",
           R"({"failure":{"p":11,"q":24,"omega":2}})",
           R"({"p":3,"q":7,"omega":2,"next":{"triple":{}}})",
           R"({})",
       }) {
    EXPECT_THAT(ReadAll(first + line), StartsWith("11 23 2; line 2: ")) << line;
  }
  EXPECT_EQ(ReadAll(first + R"({"seed":"1 2 3","by":{"host":"a","cpus":2}})"),
            "11 23 2; ");
}

TEST(ProseTest, TheSummaryNamesTheLines) {
  EXPECT_THAT(ReadFile("p,q,omega\n\n3,7,2\n,,\n").notes.Summary(), IsEmpty());
  EXPECT_THAT(
      ReadFile("Title\n# a\nby me\n\np,q,omega\n3,7,2\n# b").notes.Summary(),
      ElementsAre(
          "4 lines passed over, as they cannot be rows: lines 1-3, 7."));
  std::string file;
  for (int i = 0; i < 5000; ++i) file += "3,7,2\n# a\n";
  EXPECT_THAT(ReadFile(file).notes.Summary(),
              ElementsAre(EndsWith(" 36, 38, 40 and 4980 more.")));
}

}  // namespace
}  // namespace primeap::input
