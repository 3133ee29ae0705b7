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
  // A wave of given energy density turns sonic at a density that goes as M_r², and the sponge begins about
  // there: at M_r²/100 of the mid-plane's, to the nearest decade, and between 1e-8 and 1e-4. Channelling
  // piles the energy up beneath the atmosphere, which then needs a sponge one decade higher, or three in a
  // disc of great optical depth.
  const bool layered = setup.disc.model == DiscModel::polytropic;
  const bool opaque = layered && setup.disc.optical_depth >= 1000;
  const bool radial = setup.forcing.kind == ForcingKind::radial;
  const double acoustic = std::round(2 * std::log10(std::max(rough_mach(setup), 1e-3))) - 2;
  const int decade = static_cast<int>(std::min(acoustic + (opaque ? 3 : layered ? 1 : 0), -4.0));
  const auto power = [](int exponent) { return 1 / std::pow(10.0, -exponent); };
  if (opaque) {
    // Ambient gas of 1e-5 hastens a strong fe wave's parametric instability, so that wave keeps two decades
    // clear.
    const bool unstable = radial && acoustic >= -5;
    return {.ambient = unstable ? 1e-7 : 1e-6, .sponge = power(decade)};
  }
  // The wedge of a thick disc reaches high latitudes, which the strongest radial forcing would empty.
  if (!layered && radial && setup.disc.aspect_ratio > 0.15 && acoustic >= -4)
    return {.ambient = power(decade - 1), .sponge = power(decade + 1)};
  // The g modes of a weak radial forcing break near a density of 1e-5. With a sponge at 1e-7 the gas above
  // them turns turbulent, and with one at 5e-6 they no longer break freely.
  const double least = !layered && radial ? 4e-7 : 0;
  return {.ambient = power(decade - 2), .sponge = std::max(power(decade), least)};
}

}  // namespace discwave
