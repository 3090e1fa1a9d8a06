#include "core/proof/checker/checker.h"

#include <map>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "core/proof/checker/curve.h"
#include "core/proof/checker/theorems.h"
#include "core/testing/certificate_oracles.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/certificate.h"

namespace primeap {
namespace {

std::string FlawIn(const std::string& text, const Integer& n) {
  const Checkpoint none;
  return std::string(CertificateChecker(&none).Check(text, n, {}).message());
}

std::string TextFor(const Integer& n, const std::string& blocks) {
  return absl::StrCat("[MPU - Primality Certificate]\nProof for:\nN ", n.str(),
                      "\n", blocks);
}

TEST(CheckerTest, AcceptsTheCertificatesOfMpu) {
  std::string all;
  for (const int power : {10, 42, 50, 61, 80, 103, 125, 150, 171, 200}) {
    const Integer q = FirstPrime(pow(Integer(3), power));
    const std::string text = MpuCertificate(q);
    EXPECT_EQ(FlawIn(text, q), "") << text;
    EXPECT_EQ(FlawIn(absl::StrReplaceAll(text, {{"\n", " \r\n# x\n"}}), q), "");
    all += text;
  }
  for (const char* type : {"Small", "BLS3", "BLS5", "BLS15", "ECPP"}) {
    EXPECT_TRUE(absl::StrContains(all, type)) << type;
  }
}

// Every block that a small number could have, with its premises prime.
TEST(CheckerTest, NoBlockProvesASmallComposite) {
  std::map<std::string, int> proofs;
  std::mt19937 random(1);
  for (int n = 2; n < 150; ++n) {
    const auto attempt = [&](const char* type,
                             std::map<std::string, Integer> values) {
      values["N"] = n;
      if (!PremisesOf({type, std::move(values)}, {}).ok()) return;
      ++proofs[type];
      EXPECT_TRUE(GmpFindsPrime(n)) << type << " " << n;
    };
    attempt("SMALL", {});
    for (int q = 2; q < n; q = FirstPrime(q + 1).convert_to<int>()) {
      for (int a = 0; a < n && (n - 1) % q == 0; ++a) {
        attempt("POCKLINGTON", {{"Q", q}, {"A", a}});
        attempt("LUCAS", {{"Q[1]", 2}, {"Q[2]", q}, {"A", a}});
        attempt("BLS3", {{"Q", q}, {"A", a}});
        attempt("BLS5", {{"Q[1]", q}, {"A[0]", a}, {"A[1]", a}});
      }
      for (int i = 0; i < 60 && (n + 1) % q == 0; ++i) {
        attempt("BLS15", {{"Q", q}, {"LP", i % 6}, {"LQ", i / 6 - 5}});
      }
      for (int i = 0; i < 20 && n % 2 != 0 && n % 3 != 0; ++i) {
        const int a = random() % n, x = random() % n, y = random() % n;
        const int s = (n + 1 + q / 2) / q;
        attempt("ECPP3", {{"S", s}, {"R", q}, {"A", a}, {"B", -y}, {"T", x}});
        attempt("ECPP4", {{"S", s}, {"R", q}, {"J", a}, {"T", x}});
        attempt("ECPP", {{"A", a},
                         {"B", y * y - x * x * x - a * x},
                         {"M", (n + 1 + q / 2) / q * q},
                         {"Q", q},
                         {"X", x},
                         {"Y", y}});
      }
    }
  }
  EXPECT_EQ(proofs.size(), 9);
}

// In each, everything holds but the one condition that is named.
TEST(CheckerTest, RefusesForgeries) {
  const auto expect = [](const Integer& n, const char* type, const char* values,
                         const char* flaw) {
    const std::string block =
        absl::StrCat("Type ", type, "\nN ", n.str(), "\n",
                     absl::StrReplaceAll(values, {{",", "\n"}}));
    EXPECT_THAT(FlawIn(TextFor(n, block), n), testing::HasSubstr(flaw));
  };
  expect(65, "BLS5", "A[0] 8,----", "prime to N");
  expect(3281, "BLS5", "A[0] 3,----", "to be no square");
  expect(703, "BLS5", "A[0] 3,----", "more factors");
  expect(341, "Pocklington", "Q 5,A 4", "Q^2 >= N");
  expect(341, "Pocklington", "Q 170,A 2", "takes 170 for a prime");
  expect(703, "BLS3", "Q 3,A 3", "(2Q + 1)^2 > N");
  // The point has order 13 modulo 11 and 17, so 13 is too small to tell.
  expect(187, "ECPP", "A 23,B 127,M 182,Q 13,X 145,Y 139", "Q > (N^(1/4)");
  expect(23, "Lucas", "Q[1] 11,A 5", "all the factors");
  expect(23, "Lucas", "Q[1] 2,Q[2] 11,A 2", "prime to N");
  expect(23, "Lucas", "Q[1] 2,Q[3] 11,A 5", "numbered in turn");
  expect(23, "Frobenius", "Q 11", "the block type Frobenius");
  expect(23, "Small", "Q 11", "and no other");
  expect(23, "Small", "N 23", "its line 6");
  expect(23, "BLS5", "Q[2] 11,A[0] 5,----", "numbered in turn");
  expect(23, "BLS5", "A[0] 5", "cut short");
  EXPECT_EQ(FlawIn(TextFor(23, "Type Small\nN 29"), 23),
            "its block 1 is for too large a number");
  EXPECT_EQ(FlawIn(TextFor(23, ""), 29), "it is for another number");
  EXPECT_EQ(FlawIn(TextFor(25, ""), 25), "it takes 25 for a prime");
  std::string many;
  for (int i = 0; i < 9000; ++i) many += "Type Small\nN 23\n";
  EXPECT_EQ(FlawIn(TextFor(23, many), 23), "it has over 16384 lines");
  EXPECT_EQ(FlawIn("", 23), "it is cut short");
}

TEST(CheckerTest, ReadsOnlyWhatItUnderstands) {
  const std::string head = "[MPU - Primality Certificate]\n";
  for (const char* line : {"Version 2.0", "Base 16", "N 23"}) {
    EXPECT_THAT(FlawIn(head + line + "\nProof for:\nN 23", 23),
                testing::HasSubstr("its line 2 "));
  }
  EXPECT_EQ(FlawIn(head + "Base 10\nProof for:\nN 23", 23), "");
  for (const std::string& value :
       {std::string("2 3"), std::string("23x"), std::string("-"),
        std::string(6000, '0') + "23"}) {
    EXPECT_THAT(FlawIn(TextFor(23, "Type Small\nN " + value), 23),
                testing::HasSubstr("its line 5 "));
  }
  EXPECT_THAT(FlawIn(TextFor(23, "Type BLS5\nN 23\n----\nA[0] 5"), 23),
              testing::HasSubstr("its line 7 "));
  EXPECT_THAT(FlawIn(TextFor(23, "Type BLS5\nN 23\nType Small"), 23),
              testing::HasSubstr("its line 6 "));
}

TEST(CheckerTest, TestsOnlyPositiveWordsItself) {
  // The low word of each is 3.
  EXPECT_EQ(FlawIn(TextFor(-3, ""), -3), "it takes -3 for a prime");
  const Integer n = (Integer(1) << 64) + 3;
  EXPECT_EQ(FlawIn(TextFor(n, ""), n),
            "it has no block for a number of 65 bits");
}

TEST(CheckerTest, NoticesAnyDamage) {
  const Integer q = FirstPrime(pow(Integer(3), 75));
  const std::string good = Certify(1, q).value();
  ASSERT_THAT(good, testing::ContainsRegex("ECPP.*ECPP"));
  for (size_t at = 0; at + 1 < good.size(); ++at) {
    std::string changed = good;
    changed[at] = changed[at] == '7' ? '8' : '7';
    EXPECT_NE(FlawIn(changed, q), "") << changed;
    EXPECT_NE(FlawIn(good.substr(0, at), q), "") << at;
  }
}

TEST(CheckerTest, RemembersOnlyTheVerySameBlock) {
  const Checkpoint none;
  CertificateChecker checker(&none);
  EXPECT_TRUE(checker.CheckBlock({"BLS5", {{"N", 17}, {"A[0]", 3}}}).ok());
  EXPECT_FALSE(checker.CheckBlock({"BLS5", {{"N", 17}, {"A[0]", 4}}}).ok());
}

// Modulo 103 the curve has 124 points. The second multiple passes through
// infinity there, and leaves it.
TEST(CheckerTest, NoticesInfinityModuloOneFactor) {
  for (const int k : {124, 249}) {
    EXPECT_TRUE(MultiplyPoint({1, 2}, k, 0, 1000003, {}).ok());
    EXPECT_FALSE(MultiplyPoint({1, 2}, k, 0, 103 * 1000003, {}).ok());
  }
}

TEST(CheckerTest, MultipliesPointsAsPariDoes) {
  const Integer one = 1;
  std::string script;
  std::string ours;
  // Moduli that fill their last word, and that barely begin it.
  for (const Integer& n : {FirstPrime((one << 128) - 1, -1),
                           FirstPrime(one << 128), FirstPrime(one << 700)}) {
    for (const Integer& k : {one, Integer(2), Integer(1000003), Integer(n / 5),
                             Integer(n / 7 * 4)}) {
      const auto [x, y] = MultiplyPoint({2, -3}, k, -4, n, {}).value();
      absl::StrAppend(&ours, "[", x.str(), ", ", y.str(), "]\n");
      absl::StrAppend(&script, "print(lift(ellmul(ellinit([-4, 9], ", n.str(),
                      "), [2, -3], ", k.str(), ")))\n");
    }
  }
  EXPECT_EQ(ours, OutputFor("gp -q -f", script));
}

}  // namespace
}  // namespace primeap
