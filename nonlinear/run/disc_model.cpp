#include "nonlinear/run/disc_model.hpp"

#include <algorithm>
#include <cmath>

#include "linear/disc/absorption.hpp"
#include "linear/disc/equilibrium.hpp"
#include "linear/disc/forcing.hpp"

namespace discwave {
namespace {

Primitive at_rest(const Equilibrium& disc, double radius, double latitude) {
  const double cylindrical = radius * std::cos(latitude);
  const auto gas = disc.at(cylindrical, disc.level(std::tan(std::abs(latitude))));
  const double density = std::exp(gas.log_density);
  return {.density = density,
          .pressure = density * gas.temperature,
          .velocity_phi = cylindrical * std::sqrt(std::max(gas.rotation_squared, 0.0))};
}

}  // namespace

Model disc_model(const Case& setup, double amplitude) {
  ForcingSettings forcing = setup.forcing;
  forcing.mach.reset();
  forcing.amplitude = amplitude;
  return {.grid = Grid::of(setup),
          .gamma = setup.disc.gamma,
          .scheme = setup.scheme,
          .forcing = forcing,
          .damping = [setup](double inner, double outer) { return damping_rate(setup, inner, outer); },
          .sponge =
              [disc = Equilibrium(setup), atmosphere = setup.atmosphere](double latitude) {
                return sponge_strength(atmosphere, disc.level(std::tan(latitude)).log_density);
              }};
}

void set_up_disc(Solver& solver, const Case& setup) {
  const Equilibrium disc(setup);
  solver.fill([&](double radius, double latitude) { return at_rest(disc, radius, latitude); });
  solver.hold_at_rest();
}

std::vector<double> quiet_steps(const Case& setup) {
  // The disc is self-similar in temperature, so sound and rotation set the same limit on every row but for a
  // factor r^(3/2), and three rows show it.
  Model model = disc_model(setup, 0);
  const Grid whole = model.grid;
  model.grid.rows = 3;
  model.grid.outer_radius = whole.face(3);
  Solver solver(model);
  set_up_disc(solver, setup);
  std::vector<double> rate_squared(whole.rows);
  for (int row = 0; row < whole.rows; ++row) {
    rate_squared[row] = solver.clock().rate_squared.front() * std::pow(whole.face(0) / whole.face(row), 3);
  }
  return steps_per_beat(rate_squared, setup.scheme, forcing_period(setup.forcing) / beats_per_period);
}

std::int64_t settling_beats(const Case& setup) {
  return std::llround(setup.time.settle_periods * beats_per_period);
}

std::int64_t total_beats(const Case& setup) {
  return settling_beats(setup) + std::int64_t{setup.time.average_periods} * beats_per_period;
}

}  // namespace discwave
