#include "linear/torque/companion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "linear/io/errors.hpp"
#include "linear/io/limits.hpp"

namespace discwave {
namespace {

using std::numbers::pi;

/// Legendre's Q_(m−½)(1 + excess), with which ∮ cos mφ dφ/√(χ − cos φ) = 2√2 Q_(m−½)(χ).
double toroidal(int order, double excess) {
  const double chi = 1 + excess;
  const double modulus = std::sqrt(2 / (2 + excess));
  // The arithmetic-geometric mean gives the elliptic integrals K, and E = K (1 − deficit).
  double mean = 1;
  double geometric = std::sqrt(excess / (2 + excess));
  double deficit = modulus * modulus / 2;
  for (double weight = 1; mean - geometric > 1e-15 * mean; weight *= 2) {
    deficit += weight * std::pow((mean - geometric) / 2, 2);
    const double product = mean * geometric;
    mean = (mean + geometric) / 2;
    geometric = std::sqrt(product);
  }
  double lower = modulus * pi / (2 * mean);  // Q_(−½)

  // Q falls as exp(−m decay). The recurrence loses the square of that going up, and gains it going down.
  const double decay = std::acosh(chi);
  if (order * decay < 3) {
    double value = lower * (chi - (1 + chi) * (1 - deficit));
    for (int m = 1; m < order; ++m)
      lower = std::exchange(value, (2 * m * chi * value - (m - 0.5) * lower) / (m + 0.5));
    return value;
  }
  double ratio = std::exp(-decay);
  for (int m = order + 1 + static_cast<int>(15 / decay); m > 0; --m) {
    ratio = (m - 0.5) / (2 * m * chi - (m + 0.5) * ratio);
    if (m <= order) lower *= ratio;
  }
  return lower;
}

std::vector<int> automatic_orders(const Case& setup, double aspect_ratio) {
  // In mH/a. The Lindblad torque has died away by 8; that of the gas next to the companion lasts to the
  // softening.
  const double cut_off = std::clamp(1.5 / setup.companion.softening, 8.0, 20.0);
  constexpr double e_folds = 5;  // of Φ_m across a gap between the orbit and the disc
  constexpr double ratio = 1.33;
  const double orbit = setup.companion.orbit_radius;
  const double gap =
      std::abs(std::log(std::clamp(orbit, setup.grid.radius[0], setup.grid.radius[1]) / orbit));
  const double highest = std::clamp(std::min(cut_off / aspect_ratio, e_folds / std::max(gap, 1e-9)), 6.0,
                                    1.0 * limits::azimuthal_order);
  std::vector<int> orders{1};
  while (orders.back() < highest)
    orders.push_back(std::max(orders.back() + 1, static_cast<int>(std::lround(ratio * orders.back()))));
  return orders;
}

std::vector<std::string> warnings_for(const Case& setup, double aspect_ratio) {
  std::vector<std::string> warnings;
  const double mass = setup.companion.mass_ratio;
  const double orbit = setup.companion.orbit_radius;
  const double inner = std::max(setup.grid.radius[0], setup.disc.inner_radius);
  const double outer = std::min(setup.grid.radius[1], setup.disc.outer_radius);
  // The wave is linear where it is launched if q ≪ h³. Across a gap, its distance takes the place of H, but
  // the wave of one resonance must still be subsonic, which needs q ≪ h^(5/3).
  const double gap = std::abs(std::log(std::clamp(orbit, inner, std::max(inner, outer)) / orbit));
  const double limit = std::min(std::pow(std::max(aspect_ratio, gap), 3), std::pow(aspect_ratio, 5.0 / 3));
  if (mass > 0.5 * limit) {
    warnings.push_back(
        fmt::format("the companion is too heavy for linear theory: q = {:g} is {:.2g} times the mass ratio, "
                    "{:.2g}, at which its waves "
                    "are nonlinear where they are launched",
                    mass, mass / limit, limit));
  }
  if (orbit < inner) {
    warnings.push_back(fmt::format(
        "the disc surrounds both stars, but is taken to orbit the primary alone: the companion's mean field "
        "is left out. "
        "That makes errors of order q = {:g} in its rotation, and so in the places of the resonances",
        mass));
  }
  return warnings;
}

}  // namespace

Companion::Companion(const Case& setup)
    : settings_(setup.companion),
      aspect_ratio_(disc_of(setup)->aspect_ratio(
          std::clamp(settings_.orbit_radius, setup.grid.radius[0], setup.grid.radius[1]))) {
  if (setup.forcing.kind != ForcingKind::companion)
    throw InputError(setup.source +
                     ": forcing.kind must be \"companion\", as in the built-in cases planet and binary");
  orders_ = settings_.orders.empty() ? automatic_orders(setup, aspect_ratio_) : settings_.orders;
  warnings_ = warnings_for(setup, aspect_ratio_);
}

double Companion::pattern_speed() const {
  return std::sqrt((1 + settings_.mass_ratio) / std::pow(orbit_radius(), 3));
}

double Companion::potential(int order, double radius, double height) const {
  const double a = orbit_radius();
  const double excess =
      ((radius - a) * (radius - a) + height * height + softening() * softening()) / (2 * a * radius);
  return -2 / (pi * std::sqrt(a * radius)) * toroidal(order, excess) + (order == 1 ? radius / (a * a) : 0);
}

}  // namespace discwave
