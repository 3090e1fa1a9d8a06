#include "core/proof/certificate.h"

#include <random>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/kernels/arithmetic.h"
#include "core/numbers/bits.h"
#include "core/testing/certificate_oracles.h"
#include "core/testing/kernel_testing.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

using testing::HasSubstr;
using testing::Not;

// Certifies q, and holds the text to the bound on its length.
std::string Certified(const Integer& order, const Integer& q) {
  std::string text = Certify(order, q).value();
  EXPECT_LE(text.size(), MaxCertificateBytes({lcm(order, Integer(2)), order, q,
                                              GmpFindsPrime(order)}));
  EXPECT_EQ(CheckCertificate(text, order, q), absl::OkStatus());
  return text;
}

void ExpectMpuAccepts(const std::vector<std::string>& certificates) {
  EXPECT_EQ(MpuVerdicts(certificates), std::string(certificates.size(), '1'));
}

// Version 0.1.0 wrote these.
TEST(CertificateTest, ReleasedOnesKeepTheirBytes) {
  const auto expect = [](const char* p, const std::string& q, const char* type,
                         const char* rest) {
    EXPECT_EQ(Certified(Integer(p), Integer(q)),
              absl::StrCat("[MPU - Primality Certificate]\nVersion 1.0\n\n"
                           "Proof for:\nN ",
                           q, "\n\nType ", type, "\nN ", q, "\n", rest));
  };
  expect("747449", "4435999087867767551", "Small", "");
  expect("1091327950084922411",
         "1393662754166084445689382186680636708563523975941637", "BLS5",
         "Q[1] 1091327950084922411\nA[0] 2\nA[1] 2\n----\n");
  expect("647", "1257210457692081388220974104577", "BLS5",
         "Q[1] 647\nA[0] 5\nA[1] 2\n----\n");
  expect("3", "801095750429180273098753", "BLS5",
         "Q[1] 3\nA[0] 5\nA[1] 3\n----\n");
}

TEST(CertificateTest, IsCheapWhereverThatIsPromised) {
  std::vector<std::string> certificates;
  std::mt19937_64 random(1);
  const Integer one = 1;
  for (const Integer& order :
       {FirstPrime(one << 22), FirstPrime(one << 63), Integer(one << 40),
        Integer(614889782588491410), Integer(pow(Integer(65537), 3))}) {
    const Integer s = lcm(order, Integer(2));
    const Integer limit = 2 * s * s * s;
    EXPECT_TRUE(CertificatesAreCheap({s, order, limit}));
    EXPECT_FALSE(CertificatesAreCheap({s, order, limit + 1}));
    // A cofactor that is 1 modulo 2s is where theorem 5 reaches least far.
    std::vector<Integer> primes = {
        FirstPrime(s * s + 1, s * s),
        FirstPrime(limit - 2 * s * s + s + 1, -2 * s * s)};
    for (int i = 0; i < 2; ++i) {
      primes.push_back(FirstPrime((s * s * random() >> 64) * s + 1, s));
    }
    for (const Integer& q : primes) {
      certificates.push_back(Certified(order, q));
      EXPECT_THAT(certificates.back(), Not(HasSubstr("ECPP")));
    }
  }
  // Small primes of q - 1 serve too, though the order does not name them.
  const Integer smooth = pow(Integer(2 * 3 * 1009), 12);
  certificates.push_back(Certified(1, FirstPrime(smooth * smooth + 1, smooth)));
  EXPECT_THAT(certificates.back(), Not(HasSubstr("ECPP")));
  ExpectMpuAccepts(certificates);
}

TEST(CertificateTest, ProvesALargePToo) {
  const Integer p = FirstPrime(pow(Integer(3), 70));
  for (const Integer& order : {p, Integer(12 * p)}) {
    for (const int bits : {20, 300}) {  // By q - 1, and by curves.
      const Integer q = FirstPrime((order << bits) + 1, 2 * order);
      const std::string text = Certified(order, q);
      EXPECT_EQ(absl::StrContains(text, "BLS5"), bits == 20);
      ExpectMpuAccepts({text});
      const size_t for_p = text.find("Type ECPP\nN " + p.str());
      ASSERT_NE(for_p, text.npos);
      EXPECT_THAT(
          std::string(
              CheckCertificate(text.substr(0, for_p), order, q).message()),
          HasSubstr("no block for a number of 111 bits"));
    }
  }
}

TEST(CertificateTest, RandomPrimesConvinceMpuAndPari) {
  std::mt19937_64 random(2);
  std::vector<std::string> certificates;
  for (int i = 0; i < Repeats(30); ++i) {
    const int bits = i == 0 ? 828 : 65 + static_cast<int>(random() % 300);
    Integer start = 1;
    while (BitsOf(start) < bits) start = 2 * start + random() % 2;
    certificates.push_back(Certified(1, FirstPrime(start)));
  }
  // The first step of this one needs many discriminants.
  certificates.push_back(
      Certified(1, Integer("10106900315389343625441633852527052144329370105922"
                           "2137356443237194943349802501")));
  ExpectMpuAccepts(certificates);
  std::erase_if(certificates, [](const std::string& text) {
    return !absl::StrContains(text, "ECPP");
  });
  EXPECT_GE(certificates.size(), 20);
  EXPECT_EQ(PariVerdicts(certificates), std::string(certificates.size(), '1'));
}

TEST(CertificateTest, IsTheSameOnEveryKernel) {
  for (const int power : {45, 100, 170, 330}) {
    const Integer q = FirstPrime(pow(Integer(3), power));
    const std::string text = Certify(1, q, Kernel::kPortable).value();
    for (const Kernel kernel : kAllKernels) {
      if (!CheckKernel(kernel).ok()) continue;
      EXPECT_EQ(Certify(1, q, kernel).value(), text);
    }
  }
}

TEST(CertificateTest, StopsAtAnyCheckpoint) {
  const Integer q = FirstPrime(pow(Integer(3), 200));
  const std::string text = Certify(1, q).value();
  int left = 0;
  const Checkpoint stop = [&] { return --left != 0; };
  ASSERT_TRUE(Certify(1, q, Kernel::kAuto, stop).ok());
  const int calls = -left;
  for (int at = 1; at <= calls; at += 1 + at / 4) {
    left = at;
    EXPECT_TRUE(absl::IsCancelled(Certify(1, q, Kernel::kAuto, stop).status()));
    EXPECT_EQ(left, 0);
  }
  left = 500;
  EXPECT_TRUE(absl::IsCancelled(CheckCertificate(text, 1, q, stop)));
}

// The prover takes the order's primes on trust, so only the check can object.
TEST(CertificateTest, IsNotReturnedUnlessItPassesTheChecker) {
  const Integer order = 15;
  for (const int bits : {20, 70}) {  // Named in no block, and in that of q.
    const Integer q = FirstPrime((order << bits) + 1, order << bits);
    const absl::Status status =
        Certify(order, {&order, 1}, q, Kernel::kAuto, {}).status();
    EXPECT_TRUE(absl::IsInternal(status)) << status;
  }
}

TEST(CertificateTest, RefusesWhatIsNotSo) {
  const auto field = [](const Integer& order, const Integer& q) {
    return GetRefusal(Certify(order, q).status()).value().field;
  };
  EXPECT_EQ(field(1, Integer("318665857834031151167461")), "q");
  EXPECT_EQ(field(1, 1), "q");
  EXPECT_EQ(field(1, (Integer(1) << 16384) + 1), "q");
  EXPECT_THAT(
      std::string(CheckCertificate("", 1, Integer(1) << 16384).message()),
      HasSubstr("at most 16384 bits"));
  EXPECT_EQ(field(7, 23), "order");
  EXPECT_EQ(field(0, 23), "order");
}

}  // namespace
}  // namespace primeap
