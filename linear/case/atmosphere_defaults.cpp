#include "linear/case/atmosphere_defaults.hpp"

#include <algorithm>
#include <cmath>

namespace discwave {
namespace {

/// M_r to within a factor of two or so. The Airy solution makes it proportional to A₀ ε^(−5/3), and that of a
/// breathing forcing, whose acceleration carries a factor z, to A₀ ε^(−1/3); the Fresnel solution to A₀
/// ε^(−3/2).
double rough_mach(const Case& setup) {
  if (setup.forcing.kind == ForcingKind::none) return 0;
  if (setup.forcing.mach) return *setup.forcing.mach;
  const double thinness = 0.1 / setup.disc.aspect_ratio;
  const double per_amplitude = setup.disc.model == DiscModel::polytropic ? 65 : 15;
  const double radial = per_amplitude * std::abs(*setup.forcing.amplitude) * std::pow(thinness, 5.0 / 3);
  return setup.forcing.kind == ForcingKind::breathing ? 0.03 * radial / std::pow(thinness, 4.0 / 3) : radial;
}

}  // namespace

AtmosphereSettings automatic_atmosphere(const Case& setup) {
  if (setup.disc.model == DiscModel::polytropic) return {.ambient = 1e-6, .sponge = 1e-4};
  const double decades =
      std::clamp(std::round(2 * std::log10(std::max(rough_mach(setup), 1e-3))), -6.0, -2.0);
  return {.ambient = std::pow(10.0, decades - 4), .sponge = std::pow(10.0, decades - 2)};
}

}  // namespace discwave
