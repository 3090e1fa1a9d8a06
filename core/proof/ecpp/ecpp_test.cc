#include "core/proof/ecpp/ecpp.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/proof/ecpp/class_polynomial.h"
#include "core/proof/ecpp/curve_orders.h"
#include "core/proof/ecpp/discriminants.h"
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
                                "  if (d <= 48, print(-s, \" \", d))))\n"));
}

// Each run of forms must be a coset, by PARI's composition.
TEST(EcppTest, LaysOutTheClassGroupAlongSubgroups) {
  std::string script =
      "ok(d, f, indexes) = my(size = 1, q = [Qfb(x[1], x[2], x[3]) | x <- f]);"
      " #Set(q) == qfbclassno(d) && #q == #Set(q) && q == apply(qfbred, q) &&"
      " Set(q[1..vecprod(indexes)]) == Set([x^2 | x <- q]) &&"
      " prod(i = 1, #indexes, size *= indexes[i]; isprime(indexes[i]) &&"
      "  prod(k = 0, #q / size - 1, Set(q[k * size + 1..(k + 1) * size]) =="
      "   Set([x * q[k * size + 1] | x <- q[1..size]])));\n";
  std::string expected;
  // The squares of the last two are not cyclic.
  for (const int32_t d :
       {-3, -4, -23, -420, -971, -10327, -102712, -3299, -4027}) {
    const ClassGroup group = ClassGroupOf(d, {}).value();
    std::vector<std::string> forms;
    forms.reserve(group.forms.size());
    for (const auto [a, b, c] : group.forms) {
      forms.push_back(absl::StrCat("[", a, ",", b, ",", c, "]"));
    }
    absl::StrAppend(&script, "print(ok(", d, ", [", absl::StrJoin(forms, ","),
                    "], [", absl::StrJoin(group.indexes, ","), "]))\n");
    expected += "1\n";
  }
  EXPECT_EQ(OutputFor("gp -q -f", script), expected);
}

// For a prime n = (t^2 - D v^2) / 4, which must have the orders n + 1 +- t.
Integer ClassRootFor(const Discriminant& d, const Integer& t,
                     const Integer& n) {
  const Checkpoint none;
  const Arithmetic arithmetic(Kernel::kAuto, static_cast<int>(BitsOf(n)),
                              &none);
  const std::vector<Integer> roots =
      SquareRoots(n, &arithmetic)
          .Of({d.factors().begin(), d.factors().end()})
          .value();
  Integer root = 1;
  for (const Integer& factor : roots) root *= factor;
  EXPECT_THAT(CurveOrders(n).For(d.value, root),
              testing::IsSupersetOf({Integer(n + 1 - t), Integer(n + 1 + t)}));
  return RootOfClassPolynomial(d, roots, n, arithmetic).value();
}

// PARI must count n + 1 +- t points on the curve with that j.
TEST(EcppTest, FindsTheOrdersAndTheirCurve) {
  std::string script;
  std::string expected;
  for (int tier = 0; tier < 2; ++tier) {
    const auto list = DiscriminantsOfTier(tier, {}).value();
    for (size_t i = 0; i < list.size(); i += 1 + i / (tier == 0 ? 8 : 1)) {
      const Discriminant& d = list[i];
      if (d.value >= -4) continue;
      const Integer v = 2 * pow(Integer(3), 10);
      Integer t = Integer(1) << 24;
      while (!GmpFindsPrime((t * t - d.value * v * v) / 4)) t += 2;
      const Integer n = (t * t - d.value * v * v) / 4;
      absl::StrAppend(&script, "print(abs(ellap(ellinit([",
                      ClassRootFor(d, t, n).str(), "], ", n.str(), "))))\n");
      absl::StrAppend(&expected, t.str(), "\n");
    }
  }
  EXPECT_EQ(OutputFor("gp -q -f -s 100M -D nbthreads=1", script), expected);
}

// Modulo small primes, two sums of j often agree, and an equation vanishes.
TEST(EcppTest, FindsARootOfTheClassPolynomialWhereSumsCollide) {
  std::string script;
  std::string expected;
  const auto tier = DiscriminantsOfTier(0, {});
  for (const Discriminant& d : tier.value()) {
    if (d.value < -700 || d.degree % 2 != 0 || d.degree == 2) continue;
    absl::StrAppend(&script, "h = polclass(", d.value, ");\n");
    for (int t = 0; t < 200; t += 2) {
      const Integer n = t * t / 4 - d.value;
      if (t == 0 || !GmpFindsPrime(n)) continue;
      absl::StrAppend(&script, "print(subst(h, x, ",
                      ClassRootFor(d, t, n).str(), ") % ", n.str(), ")\n");
      expected += "0\n";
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

TEST(EcppTest, RemovesThePrimesOfEachSegmentOfThePrimorial) {
  for (const int bits : {18, 19, 21}) {
    const Integer next = FirstPrime(Integer(1) << bits);
    // The primes on either side of each multiple of 2^17.
    std::vector<Integer> numbers;
    for (Integer end = 1 << 17; end < next; end += 1 << 17) {
      numbers.emplace_back(next * FirstPrime(end - 1, -1) *
                           FirstPrime(end - (1 << 17) + 1));
    }
    ASSERT_TRUE(RemoveSmallPrimes(numbers, bits, {}).ok());
    EXPECT_THAT(numbers, testing::Each(next)) << bits;
  }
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
