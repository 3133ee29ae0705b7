// The solver takes as gravity whatever holds its disc at rest, so such a disc stays at rest by construction.
// What shows that the disc is an equilibrium is that this force is the point mass's, but for truncation
// error.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compare/verify/checks.hpp"
#include "nonlinear/run/disc_model.hpp"

namespace discwave {
namespace {

/// The balancing force less the point mass's, over that which the pressure bears at one scale height, εGM/r².
struct Imbalance {
  double mean = 0;  ///< r.m.s., by mass
  double top = 0;   ///< r.m.s., by radius, in the highest zone: too thin to show in the mean
};

Imbalance imbalance(Case setup, int refinement) {
  setup.grid.radial_zones *= refinement;
  setup.grid.polar_zones = (setup.grid.polar_zones * refinement) | 1;
  const Model model = disc_model(setup, 0);
  Solver solver(model);
  set_up_disc(solver, setup);
  const auto force = solver.balancing_force();
  const Field rho = solver.raw_state(density);
  const auto [first, last] = std::pair{1, static_cast<int>(rho.columns()) - 1};
  const int top = std::abs(model.grid.latitude(first)) > std::abs(model.grid.latitude(last)) ? first : last;
  Imbalance sum;
  double mass = 0;
  for (int row = 0; row < model.grid.rows; ++row) {
    const double unit = setup.disc.aspect_ratio / std::pow(model.grid.radius(row), 2);
    const auto squared = [&](int column) {
      return std::pow(std::hypot(force[0](row, column), force[1](row, column)) / unit, 2);
    };
    for (int column = 0; column <= last; ++column) {
      const double zone = rho(row, column) * model.grid.volume(row) * model.grid.solid_angle(column);
      sum.mean += zone * squared(column);
      mass += zone;
    }
    sum.top += squared(top);
  }
  return {std::sqrt(sum.mean / mass), std::sqrt(sum.top / model.grid.rows)};
}

}  // namespace

Checks check_balance(const std::string& name, const Case& setup) {
  constexpr double tolerance = 0.01;
  const Imbalance coarse = imbalance(setup, 1);
  const Imbalance fine = imbalance(setup, 2);
  const std::string source = fmt::format(
      "r.m.s. balancing force, less the point mass's, over the vertical gravity at one scale height, on "
      "{}×{} "
      "zones",
      setup.grid.radial_zones, setup.grid.polar_zones);
  return {check_near(name, coarse.mean, 0, tolerance, source),
          check_second_order(name + "-order", coarse.mean, fine.mean),
          check_second_order(name + "-order-at-wall", coarse.top, fine.top)};
}

}  // namespace discwave
