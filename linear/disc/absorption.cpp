#include "linear/disc/absorption.hpp"

#include <algorithm>
#include <cmath>

namespace discwave {

std::array<double, 2> undamped_range(const Case& setup) {
  return {setup.grid.radius[0] * std::exp(setup.boundary.damping_width[0]),
          setup.grid.radius[1] * std::exp(-setup.boundary.damping_width[1])};
}

double damping_rate(const Case& setup, double inner, double outer) {
  const auto free = undamped_range(setup);
  const double from = setup.boundary.damping_width[0] > 0 ? std::max(inner, free[0]) : inner;
  const double to = setup.boundary.damping_width[1] > 0 ? std::min(outer, free[1]) : outer;
  const double undamped = to > from ? std::log(to / from) / std::log(outer / inner) : 0;
  return 2 * setup.forcing.frequency * (1 - undamped);
}

double sponge_strength(const AtmosphereSettings& atmosphere, double log_thinning) {
  if (atmosphere.sponge <= 0) return 0;
  const double s = std::clamp((std::log(atmosphere.sponge) - log_thinning) / std::log(100.0), 0.0, 1.0);
  return s * s;
}

}  // namespace discwave
