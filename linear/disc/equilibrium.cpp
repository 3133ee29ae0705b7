#include "linear/disc/equilibrium.hpp"

#include <algorithm>
#include <cmath>

namespace discwave {
namespace {

/// ln(e^a + e^b), also where e^a underflows or b is −∞.
double log_sum(double a, double b) { return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b))); }

/// (1 + tanh x)/2, which keeps its relative accuracy for x ≪ 0.
double step(double x) { return 1 / (1 + std::exp(-2 * x)); }

}  // namespace

Equilibrium::Equilibrium(const Case& setup)
    : disc_(setup.disc),
      stratification_(setup.disc),
      log_ambient_(std::log(setup.atmosphere.ambient)),
      log_corona_(std::log(setup.atmosphere.corona)),
      corona_temperature_(setup.atmosphere.corona_temperature * stratification_.at(0).temperature) {}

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
  double log_density = std::log(edge.value) + log_sum(level.log_density, log_ambient_);
  double temperature = level.temperature;
  // Radial balance (Appendix A), with c² ∝ 1/R and ρ_s ∝ ρ_c. Its enthalpy terms add up to the potential,
  // which leaves R³Ω² = R/r + ε² T (d ln ρ_c/d ln R − 1).
  double support = level.temperature * (edge.log_slope - disc_.density_slope - 1);
  if (std::isfinite(log_corona_)) {
    const double log_corona = log_corona_ - level.potential / corona_temperature_;
    log_density = log_sum(log_density, log_corona);
    const double share = std::exp(log_corona - log_density);
    temperature = std::lerp(temperature, corona_temperature_, share);
    support = std::lerp(support, -corona_temperature_ * (disc_.density_slope + 1), share);
  }
  return {.log_density = log_density - disc_.density_slope * std::log(radius),
          .temperature = thickness * temperature / radius,
          .rotation_squared = (1 - thickness * (level.potential - support)) / (radius * radius * radius),
          .log_thinning = level.log_density};
}

double Equilibrium::epicyclic_squared(double radius, double height) const {
  const double offset = 1e-5 * radius;
  const auto momentum_squared = [&](double r) { return std::pow(r, 4) * at(r, height).rotation_squared; };
  return (momentum_squared(radius + offset) - momentum_squared(radius - offset)) /
         (2 * offset * std::pow(radius, 3));
}

}  // namespace discwave
