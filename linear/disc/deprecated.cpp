// What only programs written against an earlier release call.
#include <cmath>

#include "linear/disc/equilibrium.hpp"

namespace discwave {

Stratification::Level Equilibrium::level(double height_over_radius) const {
  const double thickness = std::pow(aspect_ratio(1), 2);
  const double potential = potential_above_midplane(height_over_radius) / thickness;
  const Disc::Gas gas = disc_->along(1, std::abs(height_over_radius));
  // dp/dρ is that of the thin column at the same potential.
  const double height = std::max(std::sqrt(2 * potential), 1e-8);
  return {potential, gas.log_thinning, gas.temperature / thickness,
          -height / disc_->column(1).at(height).density_gradient};
}

Equilibrium::Gas Equilibrium::at(double radius, const Stratification::Level& level) const {
  const double potential = level.potential * std::pow(aspect_ratio(1), 2);
  return along(radius, std::sqrt(potential * (2 - potential)) / (1 - potential));
}

}  // namespace discwave
