#include "linear/case/atmosphere_defaults.hpp"

#include <algorithm>
#include <cmath>

namespace discwave {
namespace {

/// The corona must hold too little mass to carry a share of any wave, and enough to stop the gas that a wave
/// throws up before it is so thin and fast that it sets the step.
constexpr double corona_density = 1e-6;

/// A wave that climbs through the corona speeds up as ρ^(−1/2), so the corona is made warm enough to thin by
/// no more than this many factors e on its way to the wall. No warmer: its sound sets the step.
constexpr double corona_depth = 10;

/// A corona no warmer than an isothermal disc would thin as fast as the disc, and never take over from it.
constexpr double least_corona_temperature = 2;

/// Where the disc is thinnest, the wall is the most scale heights up.
double least_aspect_ratio(const Case& setup) {
  const DiscSettings& disc = setup.disc;
  const auto [inner, outer] = setup.grid.radius;
  if (disc.table_grid.empty())
    return disc.aspect_ratio * std::pow(disc.flaring_index > 0 ? inner : outer, disc.flaring_index);
  double least = 1;  // (H/εR)²
  for (std::size_t i = 0; i < disc.table_grid.radius.size(); ++i) {
    const double radius = disc.table_grid.radius[i];
    if (radius >= inner && radius <= outer)
      least = std::min(least, radius * disc.table_grid.temperature[i].front());
  }
  return disc.aspect_ratio * std::sqrt(least);
}

double corona_temperature(const Case& setup) {
  // In units of Ω²H² (Bate et al. 2002, Appendix A).
  const DiscSettings& disc = setup.disc;
  const double n = disc.polytropic_index;
  const double midplane =
      disc.model == DiscModel::polytropic ? (std::pow(disc.beta, 1 / n) + 1 / (n + 1)) / 2 : 1;
  const double potential =
      2 * std::pow(std::sin(setup.grid.scale_heights * disc.aspect_ratio / 2) / least_aspect_ratio(setup), 2);
  return std::max(least_corona_temperature, potential / (corona_depth * midplane));
}

/// A case that gives a sponge has no corona, so ambient gas must fill its atmosphere. That gas begins where
/// the sponge reaches its full strength.
double ambient_beneath(double sponge) { return sponge > 0 ? sponge / 100 : corona_density; }

}  // namespace

AtmosphereSettings automatic_atmosphere(const Case& setup) {
  const auto gives = [&](const std::string& key) { return !setup.derived.contains("atmosphere." + key); };
  return {.ambient = gives("sponge") && !gives("corona") ? ambient_beneath(setup.atmosphere.sponge) : 0,
          .sponge = 0,
          .corona = gives("ambient") || gives("sponge") ? 0 : corona_density,
          .corona_temperature = corona_temperature(setup)};
}

}  // namespace discwave
