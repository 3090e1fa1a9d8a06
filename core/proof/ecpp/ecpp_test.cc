#include "core/proof/ecpp/ecpp.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/proof/ecpp/class_polynomial.h"
#include "core/proof/ecpp/curve_orders.h"
#include "core/proof/ecpp/polynomial_root.h"
#include "core/proof/ecpp/square_roots.h"
#include "core/testing/certificate_oracles.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap {
namespace {

// The least sizes, and those around the end of the first tier.
bool IsSampled(int size) {
  return size <= 3000 || std::abs(size - 32768) <= 2000;
}

TEST(EcppTest, ListsTheDiscriminantsThatPariDoes) {
  std::vector<Discriminant> all;
  for (int tier = 0; tier < 2; ++tier) {
    const auto list = DiscriminantsOfTier(tier, {}).value();
    all.insert(all.end(), list.begin(), list.end());
  }
  std::sort(all.begin(), all.end(),
            [](const auto& a, const auto& b) { return a.value > b.value; });
  std::string ours;
  for (const Discriminant& d : all) {
    int32_t product = 1;
    for (const int32_t factor : d.factors()) product *= factor;
    ASSERT_EQ(product, d.value);
    if (IsSampled(-d.value))
      absl::StrAppend(&ours, d.value, " ", d.degree, "\n");
  }
  EXPECT_TRUE(ours == OutputFor("gp -q -f",
                                "foreach (concat([3..3000], [30768..34768]), s,"
                                "  if (isfundamental(-s),"
                                "  d = qfbclassno(-s) >> (omega(s) - 1);"
                                "  if (d <= 24, print(-s, \" \", d))))\n"));
}

// For a prime n = (t^2 - D v^2) / 4, the root must be one of PARI's polclass.
TEST(EcppTest, FindsTheOrdersAndARootOfTheClassPolynomial) {
  const Checkpoint none;
  std::string script;
  std::string expected;
  for (int tier = 0; tier < 2; ++tier) {
    const auto list = DiscriminantsOfTier(tier, {}).value();
    for (size_t i = 0; i < list.size(); i += tier == 0 ? 1 + i / 2 : 9999) {
      const Discriminant& d = list[i];
      const Integer v = 2 * pow(Integer(3), 30);
      Integer t = Integer(1) << 50;
      while (!GmpFindsPrime((t * t - d.value * v * v) / 4)) t += 2;
      const Integer n = (t * t - d.value * v * v) / 4;
      const Arithmetic arithmetic(Kernel::kAuto, BitsOf(n), &none);
      const std::vector<Integer> roots =
          SquareRoots(n, &arithmetic)
              .Of({d.factors().begin(), d.factors().end()})
              .value();
      Integer root = 1;
      for (const Integer& factor : roots) root *= factor;
      EXPECT_THAT(
          CurveOrders(n).For(d.value, root),
          testing::IsSupersetOf({Integer(n + 1 - t), Integer(n + 1 + t)}));
      const auto factor = ClassPolynomialFactor(d, roots, n, {}).value();
      ASSERT_EQ(factor.size(), d.degree + 1);
      absl::StrAppend(&script, "print(subst(polclass(", d.value, "), x, Mod(",
                      RootOfPolynomial(factor, n, arithmetic).value().str(),
                      ", ", n.str(), ")) == 0)\n");
      expected += "1\n";
    }
  }
  EXPECT_EQ(OutputFor("gp -q -f -s 100M -D nbthreads=1", script), expected);
}

TEST(EcppTest, TakesSquareRootsWhateverThePowerOfTwo) {
  const Checkpoint none;
  for (const int twos : {1, 2, 3, 9, 38, 45, 150}) {
    const Integer step = Integer(1) << twos;
    const Integer n = FirstPrime((Integer(1) << 200) + step + 1, 2 * step);
    const Arithmetic arithmetic(Kernel::kAuto, BitsOf(n), &none);
    std::vector<Integer> squares;
    for (int a = -40; a < 40; ++a) {
      if (Jacobi(a, n) == 1) squares.emplace_back(a);
    }
    const auto roots = SquareRoots(n, &arithmetic).Of(squares).value();
    for (size_t i = 0; i < squares.size(); ++i) {
      EXPECT_EQ(Mod(roots[i] * roots[i] - squares[i], n), 0) << twos;
    }
  }
}

TEST(EcppTest, RemovesJustTheSmallPrimes) {
  // More than one group, and 4,093 and 4,099 are the primes around 2^12.
  const Integer large = 4099 * FirstPrime(Integer(1) << 300);
  std::vector<Integer> numbers;
  for (int k = 1; k < 1000; ++k) numbers.emplace_back(large * k * k * 4093);
  ASSERT_TRUE(RemoveSmallPrimes(numbers, 12, {}).ok());
  EXPECT_THAT(numbers, testing::Each(large));
}

// With few discriminants, many steps are dead ends.
TEST(EcppTest, BacktracksOrGivesUp) {
  const Checkpoint none;
  CertificateChecker checker(&none);
  int proved = 0;
  int given_up = 0;
  Integer n = pow(Integer(3), 160);
  for (int i = 0; i < 12; ++i) {
    n = FirstPrime(n + 1);
    const auto blocks =
        EllipticBlocks(n, Kernel::kAuto, none, checker, {1, 1, 1});
    if (blocks.ok()) {
      EXPECT_EQ(PariVerdicts({*blocks}), "1");
      ++proved;
    } else {
      EXPECT_TRUE(absl::IsNotFound(blocks.status())) << blocks.status();
      ++given_up;
    }
  }
  EXPECT_GT(proved, 0);
  EXPECT_GT(given_up, 0);
}

// If no later step may be taken, the first must reach a word at once. For some
// primes that takes the discriminants of a second tier.
TEST(EcppTest, EscalatesWhenATierRunsOut) {
  const Checkpoint none;
  CertificateChecker checker(&none);
  Integer n = Integer(1) << 100;
  for (int i = 0; i < 200; ++i) {
    n = FirstPrime(n + 1);
    if (Descend(n, Kernel::kAuto, none, {1, 0}).ok()) continue;
    const auto blocks = EllipticBlocks(n, Kernel::kAuto, none, checker, {2, 0});
    if (!blocks.ok()) continue;
    EXPECT_EQ(PariVerdicts({*blocks}), "1");
    return;
  }
  FAIL() << "the second tier never helped";
}

}  // namespace
}  // namespace primeap
