#include "nonlinear/run/failure.hpp"

#include <fmt/format.h>

#include <cmath>

#include "linear/disc/equilibrium.hpp"
#include "linear/disc/forcing.hpp"

namespace discwave {
namespace {

struct Place {
  std::string what;
  int row = 0;
  int column = 0;
};

/// The first zone that is not physical, or else the one that signals cross soonest.
Place locate(const Solver& solver) {
  const Slab& slab = solver.slab();
  const Field rho = solver.raw_state(density);
  const Field energy = solver.raw_state(heat);
  const Field radial = solver.raw_state(radial_speed);
  const Field polar = solver.raw_state(polar_momentum);
  Place place{"the time step collapsed"};
  double fastest = 0;
  for (int row = 0; row < static_cast<int>(rho.rows()); ++row) {
    const double radius = slab.grid.radius(row);
    for (int j = 0; j < static_cast<int>(rho.columns()); ++j) {
      const double speed = std::hypot(radial(row, j), polar(row, j) / radius);
      if (rho(row, j) <= 0) return {"the density became negative", row, j};
      if (energy(row, j) <= 0) return {"the pressure became negative", row, j};
      if (!std::isfinite(rho(row, j) + energy(row, j) + speed))
        return {"the gas became NaN or infinite", row, j};
      const double rate = (speed + std::sqrt(energy(row, j))) / radius;
      if (rate <= fastest) continue;
      fastest = rate;
      place.row = row;
      place.column = j;
    }
  }
  return place;
}

}  // namespace

std::string describe_failure(const Case& setup, const Solver& solver) {
  const Place place = locate(solver);
  const Grid& grid = solver.slab().grid;
  const double slope = std::tan(grid.latitude(place.column));
  const double radius = grid.radius(place.row) * std::cos(grid.latitude(place.column));
  const Equilibrium disc(setup);
  const bool in_atmosphere = disc.along(radius, slope).log_thinning < std::log(1e-2);
  const std::string advice =
      in_atmosphere ? fmt::format(
                          "That is in the thin atmosphere: try a higher atmosphere.corona (now {:g}), a "
                          "lower grid.scale_heights or a weaker forcing",
                          setup.atmosphere.corona)
                    : fmt::format("Try a weaker forcing, a lower scheme.courant (now {:g}) or more zones",
                                  setup.scheme.courant);
  return fmt::format(
      "{}: the run failed after {:.4g} periods (t = {:.5g}, step {}): {} at r = {:.4g}, z = {:.3g} H "
      "(zone {}, {}). {}",
      setup.source, solver.clock().time / forcing_period(setup.forcing), solver.clock().time,
      solver.clock().steps, place.what, grid.radius(place.row), slope / disc.aspect_ratio(radius), place.row,
      place.column, advice);
}

}  // namespace discwave
