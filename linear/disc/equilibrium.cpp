#include "linear/disc/equilibrium.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "linear/io/errors.hpp"

namespace discwave {
namespace {

/// ln(e^a + e^b), also where e^a underflows or b is −∞.
double log_sum(double a, double b) { return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b))); }

/// (1 + tanh x)/2, which keeps its relative accuracy for x ≪ 0.
double step(double x) { return 1 / (1 + std::exp(-2 * x)); }

}  // namespace

Equilibrium::Equilibrium(const Case& setup)
    : disc_(setup.disc), stratification_(setup.disc), ambient_(setup.atmosphere.ambient) {}

Equilibrium::Taper Equilibrium::taper(double radius) const {
  const double inner = (radius - disc_.inner_radius) / disc_.inner_width;
  const double outer = (disc_.outer_radius - radius) / disc_.outer_width;
  // ½ tanh(inner) + ½ tanh(outer), written so that nothing cancels beyond either edge.
  const double value = disc_.edge_floor + step(std::min(inner, outer)) - step(-std::max(inner, outer));
  const double slope =
      2 * step(inner) * step(-inner) / disc_.inner_width - 2 * step(outer) * step(-outer) / disc_.outer_width;
  return {value, radius * slope / value};
}

double Equilibrium::midplane_density(double radius) const {
  return std::pow(radius, -disc_.density_slope) * taper(radius).value;
}

Stratification::Level Equilibrium::level(double height_over_radius) const {
  const double square = height_over_radius * height_over_radius;
  const double secant = std::sqrt(1 + square);
  return stratification_.at(square / (secant * (secant + 1)) / (disc_.aspect_ratio * disc_.aspect_ratio));
}

Equilibrium::Gas Equilibrium::at(double radius, double height) const {
  return at(radius, level(height / radius));
}

Equilibrium::Gas Equilibrium::at(double radius, const Stratification::Level& level) const {
  const Taper edge = taper(radius);
  const double thickness = disc_.aspect_ratio * disc_.aspect_ratio;
  // The paper's expression for RΩ², with c² ∝ 1/R and ρ_s ∝ ρ_c. Its enthalpy terms add up to the potential,
  // which leaves R³Ω² = R/r + ε² T (d ln ρ_c/d ln R − 1).
  const double gravity = 1 - thickness * level.potential;
  const double pressure = thickness * level.temperature * (edge.log_slope - disc_.density_slope - 1);
  return {.log_density = std::log(edge.value) - disc_.density_slope * std::log(radius) +
                         log_sum(level.log_density, std::log(ambient_)),
          .temperature = thickness * level.temperature / radius,
          .rotation_squared = (gravity + pressure) / (radius * radius * radius),
          .log_thinning = level.log_density};
}

double Equilibrium::epicyclic_squared(double radius, double height) const {
  const double offset = 1e-5 * radius;
  const auto momentum_squared = [&](double r) { return std::pow(r, 4) * at(r, height).rotation_squared; };
  return (momentum_squared(radius + offset) - momentum_squared(radius - offset)) /
         (2 * offset * std::pow(radius, 3));
}

std::vector<std::string> check_equilibrium(const Case& setup) {
  constexpr int radii = 2000;
  constexpr int angles = 24;
  const Equilibrium disc(setup);
  const auto [inner, outer] = setup.grid.radius;
  const auto radius_at = [&, inner = inner, outer = outer](int i) {
    return inner * std::pow(outer / inner, static_cast<double>(i) / radii);
  };

  std::vector<std::string> warnings;
  double convective_top = 0;
  for (int j = 0; j <= angles; ++j) {
    const double latitude = setup.grid.scale_heights * setup.disc.aspect_ratio * j / angles;
    const auto level = disc.level(std::tan(latitude));
    if (level.stiffness > setup.disc.gamma * level.temperature) {
      convective_top = setup.grid.scale_heights * (j + 1) / angles;
    }
    for (int i = 0; i <= radii; ++i) {
      if (disc.at(radius_at(i) * std::cos(latitude), level).rotation_squared >= 0) continue;
      throw InputError(fmt::format(
          "{}: the wedge holds Ω² < 0 at r = {:.3g}, {:.2g} rad from the mid-plane, where pressure outweighs "
          "gravity; lower disc.aspect_ratio or grid.scale_heights, or widen disc.outer_width",
          setup.source, radius_at(i), latitude));
    }
  }
  if (convective_top > 0) {
    warnings.push_back(fmt::format(
        "the equilibrium is convectively unstable below about z = {:.2g} H, because disc.gamma is less than "
        "1 + 1/disc.polytropic_index",
        convective_top));
  }

  double least = std::numeric_limits<double>::infinity();
  double where = 0;
  for (int i = 0; i <= radii; ++i) {
    const double ratio = disc.epicyclic_squared(radius_at(i), 0) * std::pow(radius_at(i), 3);
    if (ratio < least) {
      least = ratio;
      where = radius_at(i);
    }
  }
  if (least < 0) {
    warnings.push_back(
        fmt::format("the equilibrium is Rayleigh-unstable near r = {:.3g} (κ²/Ω_K² = {:.2f}), so the gas "
                    "there may stir itself; "
                    "a wider taper (disc.outer_width, disc.inner_width) cures it",
                    where, least));
  }
  return warnings;
}

}  // namespace discwave
