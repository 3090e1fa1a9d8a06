#include "client/cli/input/claim_reader.h"

#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/input/testing/reading.h"
#include "client/cli/input/text_source.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace primeap::input {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::StartsWith;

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
      "(11, 23, 2)\n[1009, 10091, 1024],\n",
      "[(11, 23, 2), (1009, 10091, 1024)]\n",
      "[[ 0 11 23 2]\n [ 1 1009 10091 1024]]\n",
      R"([{"p":11,"q":23,"omega":2},{"p":1009,"q":10091,"omega":1024,"a":"}\""}])",
      "[\r\n {\r\n \"p\": 11, \"q\": 23,\r\n \"omega\": 2\r\n },\r\n"
      " [1009, \"10091\", 1024]\r\n]\r\n\x1A",
      "2\n  p = 11\n  q = 23\n  omega = 2\n1024\np = 1009, q = 10091, omega = "
      "1024",
      "11ULL, 23ull, 2U,\n1009_u64, 0x276Bu32, (1LL << 10), // a\n",
      "static const int kTable[][3] = {\n  {11, 23, 2},  // The least.\n"
      "  {1'009, UINT64_C(10091), 1024L}\n};\n",
      "const T: [(u64, u64, u64); 2] = [\n(11, 23, 2),\n(1009, 10091, "
      "1024),\n];",
      "(np.uint64(11), np.int64(23), mpz(2))\n(1009n, BigInt('10091'), 1024n)",
      "[11, 23, Mod(2, 23)]\n[1009, 10091, Mod(-9067, 10091)]\n",
      "%1 = [11, 23, Mod(2, 23)]\n%2 = [1009, 10091, 1024]\n",
      "| p | q | omega |\n|-|:-:|-|\n| 11 | 23 | 2 |\n| 1009 | 10091 | 1024 |",
      "11 23 -21\n1009 10091 \u22129067\n",
      "array([[0, 11, 23, 2],\n       [1, 1009, 10091, 1024]], dtype=uint64)\n",
      "[Triple(index=0, p=11, q=23, omega=2, draws=Draws(p=1, q=2, omega=1)), "
      "Triple(p=1009, q=10091, omega=1024, p_evidence='it\\'s (')]",
      "{'p': 11, 'q': 23, '\\u03c9': 2}\n{ p: 1009n, q: 10091n, omega: 1024n }",
      "Row { p: 11, q: 23, omega: 2 }\n{.p = 1009, .q = 10091, .omega = 1024},",
      "const int p = 11;\nlet q: u64 = 23;\nconst omega = 2n;\n"
      "p: 1009\nq: 10091\nomega: 1024\n",
      "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",11,23,2\n\"2\",1009,10091,1024\n",
      "p,q,g\n23,11,2\n10091,1009,1024\n",
      "p=11, q=23, omega=2\nindex = 1; Q = 10091; P = 1009; omega = 2^10\n",
      "To replay: --seed 1\n\nindex 0\n  p     = 11\n  q     = 23\n"
      "  omega = 2\n  p is prime: proved\n\nindex 1: FAIL at step q. Try 2\n\n"
      "index 2\n  p     = 1009\n  q     = 10091\n  omega = 1024\n\n"
      "  chance of a FAIL    at most 2^-40.1    proven\n",
      "-----BEGIN DSA PARAMETERS-----\nMAkCARcCAQsCAQI=\n"
      "-----END DSA PARAMETERS-----\nP:\n    00:\n    17\nQ: 11 (0xb)\nG: 2 "
      "(0x2)\n"
      "-----BEGIN X9.42 DH PARAMETERS-----\r\nMAwCAidrAgIEAAICA/E=\r\n"
      "-----END X9.42 DH PARAMETERS-----\r\n",
      // In DER: p, g, q as in DHX, and then p, q, g as in DSA.
      std::string("\x30\x09\x02\x01\x17\x02\x01\x02\x02\x01\x0b"
                  "\x30\x0c\x02\x02\x27\x6b\x02\x02\x03\xf1\x02\x02\x04\x00",
                  25),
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

TEST(ClaimReaderTest, ReadsFilesAsPeopleSaveThem) {
  for (const std::string& file : FormsOfBoth()) {
    EXPECT_EQ(ReadAll(file), kBoth) << file;
  }
}

TEST(ClaimReaderTest, ReadsWideEncodings) {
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

TEST(ClaimReaderTest, KeepsEveryDigitOfLargeNumbers) {
  const std::string big(4932, '1');
  EXPECT_EQ(ReadAll("3," + big + ",2"), "3 " + big + " 2; ");
  EXPECT_EQ(ReadAll(R"({"p":3,"q":318665857834031151167461,"omega":2})"),
            "3 318665857834031151167461 2; ");
  EXPECT_EQ(ReadAll(R"({"p":3,"q":)" + big.substr(0, 2000) + R"(,"omega":2})"),
            "3 " + big.substr(0, 2000) + " 2; ");
  EXPECT_THAT(ReadAll("3," + big + "11,2"), EndsWith("limit is 16384 bits"));
}

TEST(ClaimReaderTest, ReadsHexOnlyWhenAsked) {
  for (const char* file :
       {"b,17,2\n3F1,0x276b,04:00\n",
        "P = 17\nQ = b\nG = 2\nP = 276B\nQ = 3F1\nG = 400",
        R"([{"p":"b","q":17,"omega":2},["3f1","276b",400]])"}) {
    EXPECT_EQ(ReadAll(file, {.hex = true}), kBoth);
    EXPECT_THAT(ReadAll(file), HasSubstr("add --hex"));
  }
  EXPECT_EQ(ReadAll("a,b,1e2", {.hex = true}), "10 11 482; ");
  EXPECT_THAT(ReadAll("p,q,omega\n3,7,2^1", {.hex = true}),
              StartsWith("line 2: omega is \"2^1\", which is not hexadecimal"));
}

TEST(ClaimReaderTest, AnOrderStandsInForAnAbsentP) {
  EXPECT_EQ(ReadAll("order,q,omega\n4,5,2\n"), "order 4 5 2; ");
  EXPECT_EQ(ReadAll("p,q,omega,order\n3,7,2,first\n,5,2,4\n"),
            "3 7 2; order 4 5 2; ");
  EXPECT_EQ(ReadAll(R"({"triple":{"p":"","order":"4","q":"5","omega":"2"}})"),
            "order 4 5 2; ");
  EXPECT_EQ(ReadAll("order = 4\nq = 5\nomega = 2\n"), "order 4 5 2; ");
  // Only a prime cannot end in many zeros.
  EXPECT_EQ(ReadAll("1000000000000000000,5,2", {.any_order = true}),
            "order 1000000000000000000 5 2; ");
}

TEST(ClaimReaderTest, ReadsTheExtras) {
  for (const char* file :
       {"p,q,omega,two_adic_root,lifted_omega,certificate,generator\r\n"
        "3,7,2,6,30,\"Proof for:\r\nN 7\r\n\",3\r\n3,7,4,,,,\r\n",
        R"({"triple":{"p":3,"q":7,"omega":2,"twoAdicRoot":6,"generator":3,)"
        R"("lifted_omega":30,"certificate":"Proof for:\nN 7\n"}} )"
        R"({"p":3,"q":7,"omega":4,"generator":null})",
        "index 0\np = 3\nq = 7\nomega = 2\nroot of order 2^1 = 6\n"
        "omega modulo q^2 = 30\nleast primitive root = 3\nProof for:\nN 7\n\n"
        "index 1\np = 3\nq = 7\nomega = 4\n"}) {
    const FileRead reading = ReadFile(file);
    std::vector<std::string> extras;
    for (const v1::Claim& row : reading.rows) {
      extras.push_back(absl::StrCat(row.two_adic_root(), ",", row.generator(),
                                    ",", row.lifted_omega(), ",",
                                    row.certificate()));
    }
    EXPECT_THAT(extras, ElementsAre("6,3,30,Proof for:\nN 7\n", ",,,")) << file;
    EXPECT_THAT(reading.notes.warnings, ElementsAre());
  }
}

TEST(ClaimReaderTest, WarnsOfAFewUnreadableExtras) {
  std::string file = "p,q,omega,generator,certificate\n";
  for (int i = 0; i < 10; ++i) file += "3,7,2,1.5E+30,yes\n";
  const FileRead reading = ReadFile(file);
  ASSERT_EQ(reading.rows.size(), 10);
  EXPECT_EQ(reading.rows[0].generator() + reading.rows[0].certificate(), "");
  const std::vector<std::string> warnings = reading.notes.warnings;
  ASSERT_EQ(warnings.size(), 6);
  EXPECT_THAT(warnings[0], StartsWith("line 2: generator is \"1.5E+30\""));
  EXPECT_THAT(warnings[1], StartsWith("line 2: certificate is not in the"));
  EXPECT_THAT(warnings[5], EndsWith(": 15"));
}

TEST(ClaimReaderTest, AListMayBeLongerThanALine) {
  const std::string item =
      R"({"p":3,"q":7,"omega":2})" + std::string(kMaxRowBytes / 4, ' ');
  EXPECT_EQ(ReadFile(absl::StrCat("[", item, ",", item, ",", item, ",", item,
                                  ",", item, "]"))
                .rows.size(),
            5);
}

TEST(ClaimReaderTest, NamesTheLineAndTheCause) {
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
      {"p,q,omega\n11,-23,2\n", "line 2: q is \"-23\", which is not a whole"},
      {"p,q,omega\n11,23,-25\n", "line 2: omega is \"-25\", which is below -q"},
      {"11,23,Mod(2, 29)", "line 1: omega is \"Mod(2, 29)\", whose modulus is"},
      {"011ULL,23,2", "line 1: p is \"011ULL\""},
      {"11,23,sqrt(4)", "line 1: omega is \"sqrt(4)\""},
      {"p,q,omega\n11,23,2.5\n", "line 2: omega is \"2.5\", which is not"},
      {"p,q,omega\n11,23,2.000\n",
       "line 2: omega is \"2.000\", which may hold"},
      {"p,q,omega\n11,2024-01-02,2\n", "line 2: q is \"2024-01-02\", which is"},
      {"p,q,omega\n1,009,10,091,5\n", "line 2: the row has 5 cells, but the h"},
      {"q,p,w\n11,23,2\n", "line 1: the header has no column omega"},
      {"p,q,p,omega\n1,2,3,4\n",
       "line 1: the header has more than one column p"},
      {"p,q,omega\n11,23,\"2\n3,7,2\n", "line 2: a quote opens and never"},
      {"p,q,omega,note\n3,7,2,\"a\n3,8,2,\"b\"\n", "line 2: a quote opens and"},
      {"{\n\"p\" 3}", "line 1: bad JSON at byte 7"},
      {"[\n{\"p\": 3}]", "line 2: q is missing"},
      {"\n[[3,7,2],\n", "3 7 2; line 2: a list opens and never closes"},
      {"4\np = 3\nq = 7\nomega = 2", "line 1: this number is not the omega"},
      {"[[3,7,2,3,8,2]]", "line 1: a tuple must be p, q and omega"},
      {"p = 3\nq = 7\nomega = 2\np = 3\nq = 7", "3 7 2; line 4: omega is miss"},
      {"MAkCARcCAQsCAQI=\n-----END DSA PARAMETERS-----\n",
       "line 2: OpenSSL finds no parameters"},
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

TEST(ClaimReaderTest, CountsLinesAndFailuresAcrossBlocks) {
  // Lines of an odd length put a block's end at each place, even within CRLF.
  std::string file;
  for (int i = 0; i < 70'000; ++i) file += "11,23,2\r\n";
  const FileRead csv = ReadFile(file);
  ASSERT_EQ(csv.lines.size(), 70'000);
  for (size_t i = 0; i < csv.lines.size(); ++i) ASSERT_EQ(csv.lines[i], i + 1);

  const FileRead jsonl = ReadFile(FormsOfBoth().back());
  EXPECT_THAT(jsonl.lines, ElementsAre(2, 5));
  EXPECT_EQ(jsonl.notes.failures, 1);
}

TEST(ClaimReaderTest, ReadsNoFurtherThanItNeeds) {
  std::istringstream input("3,7,2\n" + std::string(1 << 20, '\n'));
  Notes notes;
  EXPECT_TRUE(absl::IsCancelled(ReadClaims(
      input, {}, notes,
      [](uint64_t, const v1::Claim&) { return absl::CancelledError(); })));
  EXPECT_EQ(input.tellg(), 1 << 16);
}

struct Case {
  std::string file;
  std::string start;  // Of what ReadAll gives.
  ReadOptions options = {};
};

TEST(ClaimReaderTest, ReadsEachKindOfClaim) {
  const std::string proof = "[MPU - Primality Certificate]\nProof for:\nN 7\n";
  const std::string dh =
      "-----BEGIN DH PARAMETERS-----\nMAYCARcCAQI=\n"
      "-----END DH PARAMETERS-----\n";
  const std::vector<Case> cases = {
      {"97\n91\n", "97; 91; "},
      {"97", "97; "},
      {"Primes below 1000\n\n97,\n2^7 - 1\n# a\n\"1,009\"", "97; 127; 1009; "},
      {"q\n97\nq\n91\n", "97; 91; "},
      {"P[] = {\n97u,\n91u,\n};\n", "97; 91; "},
      {"q = 97\nq = 91\n", "97; 91; "},
      {"[97, 91, 5, 7, 9]", "97; 91; 5; 7; 9; ", {.columns = {kQ}}},
      {"array([97, 91], dtype=uint64)", "97; 91; ", {.columns = {kQ}}},
      {"order,q\n4,5\n", "order 4 5; "},
      {R"({"order":"4","q":"5","q_evidence":"A"})", "order 4 5; "},
      {"5\n13\n", "order 4 5; order 4 13; ", {.order = "4"}},
      {"5 2\n13 -5\n", "order 4 5 2; order 4 13 8; ", {.order = "4"}},
      {"order,q,omega\n4,5,2\n", "order 4 5 2; ", {.order = "4"}},
      {"Triple(p=4, q=5, omega=2, order=4)", "order 4 5 2; "},
      {"q,generator\n7,3\n", "7 generator 3; "},
      {"mod r k g\n7 3 1 3\nmod r k g\n5 1 2 2\n",
       "7 generator 3; 5 generator 2; ",
       {.columns = {kQ, kForeign, kForeign, kGenerator}}},
      {"p,q,omega\n23,2,11\n", "11 23 2; ", {.columns = {kQ, kOmega, kP}}},
      {"| a b | 5 |\n| c | 7 |\n", "5; 7; ", {.columns = {kForeign, kQ}}},
      {"23\n", "safe 23; ", {.safe = true}},
      {"q,g\n23,5\n", "safe 23 5; ", {.safe = true}},
      {"[(23, 5), (47, 2)]", "safe 23 5; safe 47 2; ", {.safe = true}},
      {R"({"q":29,"safe":true})", "safe 29; "},
      {"p,g\n23,2\n", "safe 23 2; "},
      {R"({"p":23,"g":5})", "safe 23 5; "},
      {dh, "safe 23 2; "},
      {"DH Parameters: (5 bit)\nP:\n 00:17\nG: 2 (0x2)\n" + dh + dh,
       "safe 23 2; safe 23 2; "},
      {dh + "prime:\n 00:19\ngenerator: 2 (0x2)\n", "safe 23 2; safe 25 2; "},
      {"\x30\x06\x02\x01\x17\x02\x01\x02", "safe 23 2; "},
      // The last of these three is the length of a private key.
      {"\x30\x11\x02\x09\x01\x01\x01\x01\x01\x01\x01\x01\x01\x02\x01\x02"
       "\x02\x01\x40",
       "safe 18519084246547628289 2; "},
      {"# Time Type Tests Tries Size Generator Modulus\n"
       "20260101000000 2 6 100 9 2 3FB\n20260101000000 2 6 100 4 A 17\n",
       "safe 1019 2; safe 23 10; "},
      {"[FA]\n[FB]\n[mod = L=5, N=4, SHA-1]\nP = 17\nQ = b\nG = 2\nc = 5\n"
       "Result = F (3 - R changed )\nP = 2f\nQ = 17\nc = 6\n",
       "11 23 2; 23 47; ",
       {.hex = true}},
      {"valid: 1 divides q - 1, and omega has order 1 modulo q\n" + proof +
           "1 triple: 1 valid\n",
       "<" + proof + ">; "},
      {proof + "----" + proof, "<" + proof + "----\n>; <" + proof + ">; "},
      {proof + "A 2" + proof, "<" + proof + "A 2\n>; <" + proof + ">; "},
      {"order = 2\nq = 7\n" + proof, "order 2 7<" + proof + ">; "},
      {"line,p,q,omega,valid,reason,composite\n1,,97,,true,,0\n", "97; "},
  };
  for (const auto& [file, claims, options] : cases) {
    EXPECT_EQ(ReadAll(file, options), claims) << file;
  }
}

TEST(ClaimReaderTest, RefusesToGuess) {
  for (const auto& [file, start, options] : std::vector<Case>{
           {"mod r k g\n92274689 11 23 3\n",
            "line 1: the header \"mod r k g\""},
           {"# mod r k g\n92274689 11 23 3\n", "line 1: the header"},
           {"modulus,order,root\n12289,2048,1945\n", "line 1: the header"},
           {"| a | b | c |\n|---|---|---|\n| 11 | 23 | 5 |",
            "line 1: the header"},
           {"V1,V2,V3\n23,11,2\n", "line 1: the header"},
           {"n,a,b,c\n2,11,23,2\n", "line 1: the header"},
           {"n,a,b,c,d\n0,11,23,2,5\n", "line 1: the header"},
           {"modulus,generator\n7,3\n", "line 1: the header"},
           {"primes\n97\n", "line 1: the header"},
           {"q,omega\n5,2\n",
            "line 1: the header has no column p; give --order"},
           {"order,q,root\n4,5,2\n",
            "line 2: \"root\" may be part of the claim"},
           {"q,g\n7,3\n", "line 2: \"g\" may be part of the claim"},
           {"order,q,omega\n4,5,\n", "line 2: omega is missing"},
           {"q,generator\n7,x\n", "line 2: generator"},
           {"p11,q23,w5\n11,23,2\n", "line 1: p is \"p11\""},
           {"p91\n97\n", "line 1: "},
           {"97\n97,101\n", "97; line 2: the row has 2 cells"},
           {"q\n97 101\n", "line 2: the row has 2 cells"},
           {"P[] = {91,\n97,\n};\n", "line 1: "},
           {"order = 4\nq = 5\nq = 7\n",
            "order 4 5; line 3: this row has only"},
           {"2,5,4\n",
            "line 1: the row has an order of its own",
            {.order = "4"}},
           {"97,5\n",
            "line 1: the row has 2 cells, but --c",
            {.columns = {kQ}}},
           {"20260101000000 4 2 100 8 0 1FD\n", "line 1: the type is not 2"},
           {"20260101000000 2 6 100 8 2 3FB\n", "line 1: the size is not"},
           {"20260101000000 2 6 100 9 2\n", "line 1: q is missing"},
       }) {
    EXPECT_THAT(ReadAll(file, options), StartsWith(start)) << file;
  }
}

TEST(ClaimReaderTest, NotesWhatItAssumesAndLeavesOut) {
  for (const auto& [file, words, options] : std::vector<Case>{
           {"5 11 23 2 999 7", "taken as an index, p, q and omega"},
           {"5 11 23 2 999 7", R"(: "column 1", "column 5", "column 6".)"},
           {"p,q,omega,comment\n11,23,2,x", R"(not checked: "comment".)"},
           {"p,q,omega,order,g\n11,23,2,1,5", R"(not checked: "order", "g".)"},
           {R"({"q":97,"bits":7,"a\nb":{}})",
            R"(not checked: "bits", "a\nb".)"},
           {"P = 23\nQ = 11\nG = 2\nc = 5\n", R"(not checked: "c".)"},
           {"mod k\n97 5\n",
            R"(not checked: "k".)",
            {.columns = {kQ, kForeign}}},
           {"p,q,omega,generator\n3,7,2,x", R"(not checked: "generator".)"},
           {"a,b,c\n11,23,2", "The header's names are not ours"},
           {"p,g\n23,2", "their p is our q"},
       }) {
    EXPECT_THAT(ReadFile(file, options).notes.Summary(),
                testing::Contains(HasSubstr(words)))
        << file;
  }
}

TEST(ClaimReaderTest, KeepsTheFuzzersPromisesOnMutatedFiles) {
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
}  // namespace primeap::input
