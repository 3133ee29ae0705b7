#include "linear/wkb/drive.hpp"

#include <fmt/format.h>

#include "linear/disc/forcing.hpp"
#include "linear/io/errors.hpp"

namespace discwave {

void require_forcing(const Case& setup) {
  refuse_companion(setup);
  if (setup.forcing.kind != ForcingKind::none) return;
  throw InputError(
      fmt::format("{}: forcing.kind is \"none\", so there is no wave; choose \"radial\", \"breathing\" or "
                  "\"corrugation\"",
                  setup.source));
}

void require_resonance_in_grid(const Case& setup) {
  const double resonance = resonance_radius(setup);
  if (resonance > setup.grid.radius[0] && resonance < setup.grid.radius[1]) return;
  throw InputError(fmt::format(
      "{}: forcing.frequency = {} puts the resonance at r = {:.4g}, outside grid.radius = [{}, {}]",
      setup.source, setup.forcing.frequency, resonance, setup.grid.radius[0], setup.grid.radius[1]));
}

void require_within_grid(const Case& setup, const std::vector<double>& radii) {
  constexpr double rounding = 1e-6;  // Other codes write their radii in single precision.
  for (const double r : radii) {
    if (r >= setup.grid.radius[0] * (1 - rounding) && r <= setup.grid.radius[1] * (1 + rounding)) continue;
    throw InputError(fmt::format("{}: r = {} lies outside grid.radius = [{}, {}]", setup.source, r,
                                 setup.grid.radius[0], setup.grid.radius[1]));
  }
}

std::vector<ModeShare> launched_shares(const Case& setup) {
  require_forcing(setup);
  auto shares = principal_shares(setup);
  // In an isothermal disc with γ = 1 the f mode takes everything.
  std::erase_if(shares, [](const ModeShare& share) { return share.fraction < 1e-12; });
  return shares;
}

double greatest_resonant_mach(const Case& setup, const std::function<double(double)>& mach) {
  constexpr int samples = 400;
  std::vector<double> radii;
  std::vector<double> values;
  for (int i = 0; i <= samples; ++i) {
    // The ends lie just inside the open interval that defines M_r.
    const double r = resonance_radius(setup) * (1 + 0.19999 * (2.0 * i / samples - 1));
    if (r < setup.grid.radius[0] || r > setup.grid.radius[1]) continue;
    radii.push_back(r);
    values.push_back(mach(r));
  }
  return resonant_mach(setup, radii, values);
}

double forcing_amplitude(const Case& setup, double resonant_mach_per_amplitude) {
  return setup.forcing.mach ? *setup.forcing.mach / resonant_mach_per_amplitude
                            : setup.forcing.amplitude.value_or(0);
}

}  // namespace discwave
