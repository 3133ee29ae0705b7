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

/// 10^exponent, for exponents up to 0, rounded as the decimal constant is.
double power(int exponent) { return 1 / std::pow(10.0, -exponent); }

/// The sponge follows the wave's strength up to this decade of the mid-plane's density.
constexpr int densest_decade = -4;

bool is_radial(const Case& setup) { return setup.forcing.kind == ForcingKind::radial; }
bool is_thick(const Case& setup) { return setup.disc.aspect_ratio > 0.15; }

AtmosphereSettings isothermal_atmosphere(const Case& setup, int sonic_decade) {
  const int decade = std::min(sonic_decade, densest_decade);
  if (!is_radial(setup)) {
    // p1e and fo break at about the sonic density, so their sponge begins a decade thinner, if the step
    // allows.
    const int thinner = decade == densest_decade ? decade : decade - 1;
    return {.ambient = power(thinner - 2), .sponge = power(thinner)};
  }
  // The wedge of a thick disc reaches high latitudes, which the strongest radial forcing would empty.
  if (is_thick(setup) && decade == densest_decade)
    return {.ambient = power(decade - 1), .sponge = power(decade + 1)};
  // The g modes of a weak radial forcing break near a density of 1e-5. With a sponge at 1e-7 the gas above
  // them turns turbulent, and with one at 5e-6 they no longer break freely.
  return {.ambient = power(decade - 2), .sponge = std::max(power(decade), 4e-7)};
}

/// Channelling piles the energy up beneath the atmosphere, whose sponge then begins in gas a decade denser.
AtmosphereSettings translucent_atmosphere(int sonic_decade) {
  const int decade = std::min(sonic_decade + 1, densest_decade);
  return {.ambient = power(decade - 2), .sponge = power(decade)};
}

/// Over a sharp surface it begins two decades denser.
AtmosphereSettings opaque_atmosphere(const Case& setup, int sonic_decade) {
  const int decade = std::min(sonic_decade + 2, densest_decade);
  // The weakest fe wave has little room, unless the disc is thin. In denser gas its radius on coarse grids
  // hangs on the thresholds, and in thinner gas the harmonics that it raises as it dies pass for steepening.
  if (is_radial(setup) && decade == -6 && setup.disc.aspect_ratio > 0.075)
    return {.ambient = 3e-7, .sponge = 3e-6};
  if (!is_radial(setup) || sonic_decade < -5)
    return {.ambient = power(std::min(decade - 1, -6)), .sponge = power(decade)};
  // Ambient gas of 1e-5 hastens a strong fe wave's parametric instability, so that wave keeps two decades
  // clear. It also swells the disc into a sponge at the surface. In a thick disc the heating has a flat top,
  // which that sponge's drag would tilt, so there the sponge stands further up.
  return {.ambient = 1e-7, .sponge = is_thick(setup) ? 1e-10 : power(decade)};
}

}  // namespace

AtmosphereSettings automatic_atmosphere(const Case& setup) {
  // A wave of given energy density turns sonic at a density that goes as M_r², and the sponge begins about
  // there: at M_r²/100 of the mid-plane's, to the nearest decade, and from 1e-8 up.
  const double mach = std::clamp(rough_mach(setup), 1e-3, 1.0);
  const int sonic_decade = static_cast<int>(std::round(2 * std::log10(mach))) - 2;
  if (setup.disc.model != DiscModel::polytropic) return isothermal_atmosphere(setup, sonic_decade);
  return setup.disc.optical_depth >= 1000 ? opaque_atmosphere(setup, sonic_decade)
                                          : translucent_atmosphere(sonic_decade);
}

}  // namespace discwave
