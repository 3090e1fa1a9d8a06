#include "core/numbers/modular.h"

#include "gtest/gtest.h"

namespace primeap {
namespace {

TEST(PowerModTest, AgreesWithGmpOnBothSidesOfItsThreshold) {
  const Integer one = 1;
  for (const Integer& n : {one, Integer(97), Integer(pow(Integer(7), 800)),
                           Integer(pow(Integer(6), 9000))}) {
    const int bits = msb(n) > 4000 ? 70 : 2100;
    for (const Integer& exponent :
         {Integer(0), one, Integer(100000), Integer(one << bits),
          Integer((one << bits) - 1), Integer(pow(Integer(12), bits / 3))}) {
      for (const Integer& base :
           {Integer(0), Integer(-5), Integer(n * 5 / 3)}) {
        Integer expected;
        mpz_powm(Mpz(expected), Mpz(base), Mpz(exponent), Mpz(n));
        EXPECT_EQ(PowerMod(base, exponent, n, {}).value(), expected);
      }
    }
  }
}

TEST(PowerModTest, StopsInTheMiddleOfALongPower) {
  const Integer n = (Integer(1) << 16384) - 1;
  int calls = 0;
  const Checkpoint stop = [&] { return ++calls % 100 != 0; };
  EXPECT_TRUE(absl::IsCancelled(PowerMod(3, n, n, stop).status()));
  EXPECT_TRUE(absl::IsCancelled(LucasMod(3, 5, n, n, stop).status()));
  EXPECT_EQ(calls, 200);
}

TEST(LucasModTest, FollowsTheRecurrence) {
  const Integer n = 1000003;
  for (const auto& [a, b] : {std::pair{1, -1}, {3, 1}, {-7, 12}}) {
    LucasTerms expected = {2, Mod(a, n), 1};
    for (int k = 0; k < 70; ++k) {
      const LucasTerms terms = LucasMod(a, b, k, n, {}).value();
      ASSERT_EQ(std::tie(terms.v, terms.next, terms.b_power),
                std::tie(expected.v, expected.next, expected.b_power));
      expected = {terms.next, Mod(a * terms.next - b * terms.v, n),
                  Mod(terms.b_power * b, n)};
    }
  }
}

}  // namespace
}  // namespace primeap
