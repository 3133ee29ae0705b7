#include "linear/disc/polar_zones.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "linear/disc/equilibrium.hpp"

namespace discwave {
namespace {

/// n₀.
constexpr double least_zone_density = 1.0 / 3;

/// The rule is sampled on this many intervals from the mid-plane to the wall, at this many radii.
constexpr int fitting_intervals = 512;
constexpr int fitting_radii = 33;

/// The two terms of the rule, in the middle of each interval.
struct ZoneNeeds {
  std::vector<double> wanted = std::vector<double>(fitting_intervals);  ///< with a mean of 1
  std::vector<double> allowed =
      std::vector<double>(fitting_intervals, std::numeric_limits<double>::infinity());  ///< c_max/c
};

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

void add_needs_on_sphere(const Case& setup, const Equilibrium& disc, double radius, ZoneNeeds& needs) {
  const double step = setup.grid.scale_heights * setup.disc.aspect_ratio / fitting_intervals;
  const auto gas_at = [&](int node) {
    return disc.along(radius * std::cos(node * step), std::tan(node * step));
  };
  std::vector<double> wanted(fitting_intervals);
  std::vector<double> temperature(fitting_intervals);
  Equilibrium::Gas below = gas_at(0);
  for (int i = 0; i < fitting_intervals; ++i) {
    const Equilibrium::Gas above = gas_at(i + 1);
    temperature[i] = (below.temperature + above.temperature) / 2;
    // Both inverse lengths are per radian.
    const double of_sound = 1 / std::sqrt(setup.disc.gamma * temperature[i] * radius);
    const double of_density = (below.log_thinning - above.log_thinning) / step;
    wanted[i] = std::exp((below.log_thinning + above.log_thinning) / 6) * std::hypot(of_sound, of_density);
    if (!std::isfinite(wanted[i])) wanted[i] = 0;  // The disc has no gas left.
    below = above;
  }
  const double mean = std::max(mean_of(wanted), std::numeric_limits<double>::min());
  const double hottest = std::ranges::max(temperature);
  for (int i = 0; i < fitting_intervals; ++i) {
    needs.wanted[i] += wanted[i] / mean / fitting_radii;
    needs.allowed[i] = std::min(needs.allowed[i], std::sqrt(hottest / temperature[i]));
  }
}

/// n in each interval. The minimum is rounded off, so that the zones change smoothly.
std::vector<double> zone_density(const ZoneNeeds& needs, double amplitude) {
  std::vector<double> density(fitting_intervals);
  for (int i = 0; i < fitting_intervals; ++i) {
    const double wanted = amplitude * needs.wanted[i];
    const double share = wanted / (needs.allowed[i] - least_zone_density);
    density[i] = least_zone_density + wanted / std::sqrt(std::hypot(1, share * share));
  }
  return density;
}

std::vector<double> fitted_zone_density(const Case& setup) {
  const Equilibrium disc(setup);
  const auto [inner, outer] = setup.grid.radius;
  ZoneNeeds needs;
  for (int i = 0; i < fitting_radii; ++i)
    add_needs_on_sphere(setup, disc, inner * std::pow(outer / inner, i / (fitting_radii - 1.0)), needs);
  // Bisection in ln A. Where the speed of sound is the same at all heights, A ends at its top and n is even.
  double low = -10;
  double high = 60;
  for (int halving = 0; halving < 56; ++halving) {
    const double middle = (low + high) / 2;
    (mean_of(zone_density(needs, std::exp(middle))) < 1 ? low : high) = middle;
  }
  return zone_density(needs, std::exp(high));
}

}  // namespace

std::vector<double> polar_faces(const Case& setup) {
  const int zones = setup.grid.polar_zones;
  const double wall = setup.grid.scale_heights * setup.disc.aspect_ratio;
  std::vector<double> count{0, 1};  // of zones from the mid-plane, at even steps of latitude
  if (setup.grid.polar_spacing == PolarSpacing::fitted) {
    count = fitted_zone_density(setup);
    count.insert(count.begin(), 0);
    std::partial_sum(count.begin(), count.end(), count.begin());
  }
  std::vector<double> faces(zones + 1);
  for (int face = 0; 2 * face < zones; ++face) {
    const double wanted = count.back() * (zones - 2 * face) / zones;
    const auto above = std::lower_bound(count.begin() + 1, count.end() - 1, wanted);
    const double node = static_cast<double>(above - count.begin()) - (*above - wanted) / (*above - above[-1]);
    faces[face] = face == 0 ? wall : wall * node / static_cast<double>(count.size() - 1);
    faces[zones - face] = -faces[face];
  }
  return faces;
}

std::vector<double> widths_along(const std::vector<double>& axis) {
  std::vector<double> widths(axis.size(), 1);
  for (std::size_t i = 0; i < axis.size() && axis.size() > 1; ++i) {
    const std::size_t low = std::max<std::size_t>(i, 1) - 1;
    const std::size_t high = std::min(i + 1, axis.size() - 1);
    widths[i] = (axis[high] - axis[low]) / static_cast<double>(high - low);
  }
  return widths;
}

}  // namespace discwave
