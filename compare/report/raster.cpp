#include "compare/report/raster.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace discwave {
namespace {

constexpr double default_colour_range = 1e6;

struct Between {
  std::size_t below;
  double weight;  ///< of the node above
};

std::optional<Between> locate(const std::vector<double>& nodes, double value) {
  if (nodes.size() < 2 || !(value >= nodes.front() && value <= nodes.back())) return std::nullopt;
  const auto above = std::upper_bound(nodes.begin(), nodes.end() - 1, value);
  return Between{static_cast<std::size_t>(above - nodes.begin()) - 1,
                 (value - above[-1]) / (*above - above[-1])};
}

}  // namespace

std::array<double, 2> project(const Map& map, std::size_t row, std::size_t column) {
  const double radius = map.radius[row];
  const double theta = map.theta[column];
  if (map.projection == Projection::meridional) return {radius * std::sin(theta), radius * std::cos(theta)};
  return {radius, 1 / (std::tan(theta) * map.aspect_ratio)};
}

Scale colour_scale(const Map& map) {
  Scale scale = fit_scale(map.colour, map.values.values(), 0);
  if (scale.log && !map.colour.min) scale.min = std::max(scale.min, scale.max / default_colour_range);
  if (map.diverging && !scale.log) {
    const double reach = map.colour.max.value_or(std::max(-scale.min, scale.max));
    if (reach > 0) scale = {map.colour.min.value_or(-reach), reach};
  }
  return scale;
}

std::vector<float> rasterise(const Map& map, const Scale& colour, const Scale& x, const Scale& y, int width,
                             int height) {
  Field shade = map.values;
  for (double& value : shade.values()) value = colour.log && value <= 0 ? 0 : colour.share(value);

  const bool meridional = map.projection == Projection::meridional;
  std::vector<float> pixels;
  pixels.reserve(static_cast<std::size_t>(width) * height);
  for (int line = 0; line < height; ++line) {
    const double up = y.at((line + 0.5) / height);
    for (int pixel = 0; pixel < width; ++pixel) {
      const double across = x.at((pixel + 0.5) / width);
      const double latitude = meridional ? std::atan2(up, across) : std::atan(up * map.aspect_ratio);
      const auto row = locate(map.radius, meridional ? std::hypot(across, up) : across);
      const auto column = locate(map.theta, std::numbers::pi / 2 - latitude);
      if (!row || !column) {
        pixels.push_back(NAN);
        continue;
      }
      const auto along_row = [&](std::size_t index) {
        return std::lerp(shade(index, column->below), shade(index, column->below + 1), column->weight);
      };
      const double value = std::lerp(along_row(row->below), along_row(row->below + 1), row->weight);
      pixels.push_back(static_cast<float>(std::clamp(value, 0.0, 1.0)));
    }
  }
  return pixels;
}

}  // namespace discwave
