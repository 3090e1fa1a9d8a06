// Draws the paper's figure: each prime's share against p, with the theory.

#ifndef PRIMEAP_CLIENT_CLI_OUTPUT_DENSITY_FIGURE_H_
#define PRIMEAP_CLIENT_CLI_OUTPUT_DENSITY_FIGURE_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace primeap {

struct DensityPoint {
  uint32_t p;
  float share;  // A fraction.
};

// A whole SVG document. Points that fall on one pixel are drawn once, so its
// size is bounded: some tens of kilobytes. `subtitle` is short ASCII, such as
// "The listing's range, sampled".
std::string DensitySvg(std::span<const DensityPoint> points,
                       std::string_view subtitle);

}  // namespace primeap

#endif  // PRIMEAP_CLIENT_CLI_OUTPUT_DENSITY_FIGURE_H_
