// Draws the figure of `primeap density --svg`.

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/cli/output/output.h"

namespace primeap::cli {
namespace {

// The plot's edges within the picture, in pixels.
constexpr int kLeft = 72;
constexpr int kRight = 852;
constexpr int kTop = 68;
constexpr int kBottom = 448;

constexpr const char* kPointColour = "#3b7dbf";
constexpr const char* kMeanColour = "#111111";
constexpr const char* kTheoryColour = "#d9540b";

// log2 p across, the share upwards.
struct Axes {
  int first_bit = 9;
  int last_bit = 10;
  double step = 0.01;  // Between ticks of the share.
  int first_tick = 0;
  int last_tick = 1;

  double X(double log2_p) const {
    return kLeft +
           (kRight - kLeft) * (log2_p - first_bit) / (last_bit - first_bit);
  }
  double Y(double share) const {
    return kBottom - (kBottom - kTop) * (share / step - first_tick) /
                         (last_tick - first_tick);
  }
};

double TheoryAt(double log2_p) { return 1 / (log2_p * std::log(2.0)); }

Axes FitAxes(std::span<const DensityPoint> points) {
  Axes axes;
  bool any = false;
  double low = 1;
  double high = 0;
  for (const DensityPoint& point : points) {
    const auto bits = static_cast<int>(std::bit_width(point.p));
    axes.first_bit = any ? std::min(axes.first_bit, bits - 1) : bits - 1;
    axes.last_bit = any ? std::max(axes.last_bit, bits) : bits;
    low = std::min<double>(low, point.share);
    high = std::max<double>(high, point.share);
    any = true;
  }
  low = std::min(low, TheoryAt(axes.last_bit));
  high = std::max(high, TheoryAt(axes.first_bit));
  for (const double step : {0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2}) {
    axes.step = step;
    if (high - low <= 8 * step) break;
  }
  axes.first_tick = static_cast<int>(std::floor(low / axes.step));
  axes.last_tick = static_cast<int>(std::floor(high / axes.step)) + 1;
  return axes;
}

// Printable ASCII stays as it is; no byte can break the document.
std::string XmlText(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '&' || c == '<' || c == '>') {
      absl::StrAppend(&escaped, "&#", static_cast<int>(c), ";");
    } else {
      escaped += c >= ' ' && c <= '~' ? c : '?';
    }
  }
  return escaped;
}

void DrawAxes(const Axes& axes, std::string* svg) {
  std::string grid;
  for (int bit = axes.first_bit; bit <= axes.last_bit; ++bit) {
    absl::StrAppendFormat(&grid, "M%.1f %dV%d", axes.X(bit), kTop, kBottom + 4);
    absl::StrAppendFormat(svg,
                          "<text x='%.1f' y='%d' text-anchor='middle'>2<tspan "
                          "dy='-5' font-size='10'>%d</tspan></text>\n",
                          axes.X(bit), kBottom + 22, bit);
  }
  for (int tick = axes.first_tick; tick <= axes.last_tick; ++tick) {
    const double y = axes.Y(tick * axes.step);
    absl::StrAppendFormat(&grid, "M%d %.1fH%d", kLeft - 4, y, kRight);
    absl::StrAppendFormat(
        svg, "<text x='%d' y='%.1f' text-anchor='end'>%g%%</text>\n", kLeft - 8,
        y + 4, 100 * tick * axes.step);
  }
  absl::StrAppendFormat(
      svg,
      "<path d='%s' fill='none' stroke='#e2e2e2'/>\n"
      "<path d='M%d %dV%dH%d' fill='none' stroke='#555'/>\n"
      "<text x='%d' y='%d' text-anchor='middle'>p (logarithmic scale)</text>\n"
      "<text transform='translate(20 %d) rotate(-90)' text-anchor='middle'>"
      "share of primes</text>\n",
      grid, kLeft, kTop, kBottom, kRight, (kLeft + kRight) / 2, kBottom + 44,
      (kTop + kBottom) / 2);
}

// Each vertical run of inked pixels is one stroke with round ends.
void DrawPoints(const Axes& axes, std::span<const DensityPoint> points,
                std::string* svg) {
  std::vector<std::vector<bool>> inked(kRight + 1,
                                       std::vector<bool>(kBottom + 2));
  for (const DensityPoint& point : points) {
    inked[std::lround(axes.X(std::log2(point.p)))]
         [std::lround(axes.Y(point.share))] = true;
  }
  absl::StrAppendFormat(svg,
                        "<path id='primes' fill='none' stroke='%s' "
                        "stroke-width='%d' stroke-linecap='round' d='",
                        kPointColour, points.size() < 2000 ? 4 : 2);
  for (int x = kLeft; x <= kRight; ++x) {
    for (int y = kTop; y <= kBottom; ++y) {
      if (!inked[x][y]) continue;
      const int start = y;
      while (inked[x][y + 1]) ++y;
      // Some viewers draw nothing for a stroke of length 0.
      absl::StrAppend(svg, "M", x, " ", start, "v",
                      y == start ? ".1" : std::to_string(y - start));
    }
  }
  *svg += "'/>\n";
}

void DrawLines(const Axes& axes, std::span<const DensityPoint> points,
               std::string* svg) {
  std::map<int, std::pair<double, int>> sums;
  for (const DensityPoint& point : points) {
    auto& [sum, count] = sums[static_cast<int>(std::bit_width(point.p))];
    sum += point.share;
    ++count;
  }
  std::string means;
  for (const auto& [bits, total] : sums) {
    absl::StrAppendFormat(&means, "M%.1f %.1fH%.1f", axes.X(bits - 1),
                          axes.Y(total.first / total.second), axes.X(bits));
  }
  constexpr int kSegments = 100;
  std::string theory;
  for (int i = 0; i <= kSegments; ++i) {
    const double at =
        axes.first_bit + 1.0 * (axes.last_bit - axes.first_bit) * i / kSegments;
    absl::StrAppendFormat(&theory, "%c%.1f %.1f", i == 0 ? 'M' : 'L',
                          axes.X(at), axes.Y(TheoryAt(at)));
  }
  absl::StrAppendFormat(svg,
                        "<g fill='none' stroke-width='2'>\n"
                        "<path id='means' stroke='%s' d='%s'/>\n"
                        "<path id='theory' stroke='%s' d='%s'/>\n</g>\n",
                        kMeanColour, means, kTheoryColour, theory);
}

// Above the plot, where it hides no point.
void DrawLegend(std::string* svg) {
  absl::StrAppendFormat(svg,
                        "<g transform='translate(%d 52)'>\n"
                        "<circle cx='0' cy='-4' r='3' fill='%s'/><text "
                        "x='10'>one prime p</text>\n"
                        "<path d='M102 -4h20' stroke='%s' stroke-width='2'/>"
                        "<text x='128'>mean by size</text>\n"
                        "<path d='M228 -4h20' stroke='%s' stroke-width='2'/>"
                        "<text x='254'>theory: 1 / ln p</text>\n</g>\n",
                        kRight - 352, kPointColour, kMeanColour, kTheoryColour);
}

}  // namespace

std::string DensitySvg(std::span<const DensityPoint> all,
                       std::string_view subtitle) {
  std::vector<DensityPoint> points(all.begin(), all.end());
  std::erase_if(points, [](const DensityPoint& point) {
    return !(point.p >= 2 && point.share >= 0 && point.share <= 1);
  });
  const Axes axes = FitAxes(points);
  std::string svg = absl::StrFormat(
      "<svg xmlns='http://www.w3.org/2000/svg' width='880' height='508' "
      "viewBox='0 0 880 508' font-family='sans-serif' font-size='13' "
      "fill='#222' role='img'>\n"
      "<title>The share of primes among 2kp + 1, against p</title>\n"
      "<rect width='880' height='508' fill='#fff'/>\n"
      "<text x='%d' y='28' font-size='17' font-weight='bold'>"
      "The share of primes among 2kp + 1</text>\n"
      "<text x='%d' y='52' fill='#555'>%s</text>\n",
      kLeft, kLeft, XmlText(subtitle));
  DrawAxes(axes, &svg);
  DrawPoints(axes, points, &svg);
  DrawLines(axes, points, &svg);
  DrawLegend(&svg);
  return svg + "</svg>\n";
}

}  // namespace primeap::cli
