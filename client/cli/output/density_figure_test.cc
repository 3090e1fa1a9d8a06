#include <cmath>
#include <random>
#include <vector>

#include "client/cli/output/output.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace primeap::cli {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

TEST(DensityFigureTest, PutsPointsWhereTheAxesSay) {
  // Across: 2^9 to 2^11 over pixels 72 to 852. Up: 12% to 20% over 448 to 68.
  const std::string svg = DensitySvg({{{512, 0.125}, {1024, 0.1975}}}, "");
  EXPECT_THAT(svg, HasSubstr("d='M72 424v.1M462 80v.1'"));
  EXPECT_THAT(svg, HasSubstr("y='452.0' text-anchor='end'>12%<"));
  EXPECT_THAT(svg, HasSubstr("y='72.0' text-anchor='end'>20%<"));
  // 1 / ln 512 = 16.03%.
  EXPECT_THAT(svg, HasSubstr("d='M72.0 256.6L"));
}

TEST(DensityFigureTest, StaysSmallWithManyPoints) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.003);
  std::vector<DensityPoint> points;
  for (uint32_t p = 513; p < 1 << 20; p += 12) {
    points.push_back({p, static_cast<float>(1 / std::log(p) + noise(random))});
  }
  EXPECT_LT(DensitySvg(points, "").size(), 100'000);
}

TEST(DensityFigureTest, KeepsTheSubtitleText) {
  EXPECT_THAT(DensitySvg({}, "<b>&\x01\xFF"),
              HasSubstr(">&#60;b&#62;&#38;?\?</text>"));
}

TEST(DensityFigureTest, DrawsExtremesAndLeavesOutNonsense) {
  const std::string svg = DensitySvg(
      {{{2, 1}, {0xFFFFFFFF, 0}, {0, 0.5}, {7, NAN}, {7, 2}, {7, -1}}}, "");
  EXPECT_THAT(svg, HasSubstr("M852 448v.1'"));
  EXPECT_THAT(svg, Not(HasSubstr("nan")));
}

}  // namespace
}  // namespace primeap::cli
