#include "linear/response/medium.hpp"

#include <algorithm>
#include <cmath>

#include "linear/disc/absorption.hpp"
#include "linear/disc/cooling.hpp"
#include "linear/disc/forcing.hpp"

namespace discwave::response {
namespace {

/// The step of the centred differences of the equilibrium, in ln r and latitude. They are good to about 1e-8.
constexpr double offset = 1e-6;

/// What the equations need the gradients of.
struct Background {
  double log_density;
  double log_pressure;
  double momentum_squared;
};

Background background(const Equilibrium& disc, double radius, double slope) {
  const auto gas = disc.along(radius, slope);
  return {gas.log_density, gas.log_density + std::log(gas.temperature),
          radius * radius * radius * radius * gas.rotation_squared};
}

Background slope(const Background& below, const Background& above) {
  return {(above.log_density - below.log_density) / (2 * offset),
          (above.log_pressure - below.log_pressure) / (2 * offset),
          (above.momentum_squared - below.momentum_squared) / (2 * offset)};
}

}  // namespace

Medium::Medium(const Case& setup, std::vector<Absorber> absorbers, double lid)
    : setup_(setup), disc_(setup), absorbers_(std::move(absorbers)), lid_(lid) {}

Medium::Latitude Medium::latitude(double angle) {
  return {angle,
          std::sin(angle),
          std::cos(angle),
          {std::cos(angle - offset), std::cos(angle + offset)},
          {std::tan(angle - offset), std::tan(angle + offset)}};
}

double Medium::drag(double log_radius, double radius, const Equilibrium::Gas& gas) const {
  const double r = std::exp(log_radius);
  const double sponge =
      sponge_strength(setup_.atmosphere, gas.log_thinning) +
      sponge_strength({.sponge = lid_}, gas.log_density - disc_.disc().midplane(radius).log_density);
  double rate =
      setup_.scheme.drag + damping_rate(setup_, r, r * (1 + offset)) + sponge * std::pow(radius, -1.5);
  for (const Absorber& absorber : absorbers_) {
    const double depth = std::clamp(absorber.depth(log_radius), 0.0, 1.0);
    rate += absorber.rate * depth * depth;
  }
  return rate;
}

Medium::Point Medium::at(double log_radius, const Latitude& latitude) const {
  const double r = std::exp(log_radius);
  const double radius = r * latitude.cosine;
  const double gamma = setup_.disc.gamma;
  const double frequency = setup_.forcing.frequency;
  const double tangent = latitude.sine / latitude.cosine;
  const auto gas = disc_.along(radius, tangent);
  const Pair<Background> gradient = {
      slope(background(disc_, radius * (1 - offset), tangent),
            background(disc_, radius * (1 + offset), tangent)),
      slope(background(disc_, r * latitude.nearby_cosine[0], latitude.nearby_slope[0]),
            background(disc_, r * latitude.nearby_cosine[1], latitude.nearby_slope[1]))};
  const Pair<double> outward = {latitude.cosine, -latitude.sine};
  const Pair<double> geometry = {0.5, -0.5 * tangent};
  const Acceleration shape = forcing_polar_factor(setup_.forcing.kind, latitude.sine);
  const double push = forcing_radial_factor(r) * std::exp(gas.log_density / 2) * r * std::sqrt(radius);
  const std::complex<double> drive(frequency * frequency, frequency * drag(log_radius, radius, gas));

  Point point{.force = {{{0, push * shape.r}, {0, -push * shape.theta}}},
              .sound_rate = std::sqrt(gamma * gas.temperature) / r};
  const auto mu = relaxation(gamma, frequency * setup_.disc.cooling_time * radius * std::sqrt(radius));
  point.stiffness = effective_gamma(gamma, mu) / gamma;
  for (int i = 0; i < 2; ++i) {
    point.expansion[i] = geometry[i] + gradient[i].log_pressure / gamma - gradient[i].log_density / 2;
    point.test_expansion[i] = mu * (gamma - 1) / gamma * gradient[i].log_pressure;
    point.trial_expansion[i] =
        point.test_expansion[i] - mu * (gradient[i].log_pressure - gradient[i].log_density);
    for (int j = 0; j < 2; ++j) {
      // Cooling takes the share μ of the buoyancy.
      const auto entropy = (1.0 - mu) * (gradient[j].log_pressure - gamma * gradient[j].log_density);
      point.inertia[i][j] = gas.temperature * gradient[i].log_pressure * entropy / (gamma * r * r) -
                            outward[i] * gradient[j].momentum_squared / (r * radius * radius * radius);
    }
    point.inertia[i][i] += drive;
  }
  return point;
}

}  // namespace discwave::response
