// A map on the spherical grid as a rectangle of pixels, which keeps files small however fine the grid.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "compare/report/figure.hpp"
#include "compare/report/scale.hpp"

namespace discwave {

/// Where the zone (`row`, `column`) of a map lies in its panel.
[[nodiscard]] std::array<double, 2> project(const Map& map, std::size_t row, std::size_t column);

[[nodiscard]] Scale colour_scale(const Map& map);

/// For each pixel, x fastest and from the bottom up, the map's place on `colour` from 0 to 1, interpolated
/// between zones; NaN outside the grid.
[[nodiscard]] std::vector<float> rasterise(const Map& map, const Scale& colour, const Scale& x,
                                           const Scale& y, int width, int height);

}  // namespace discwave
