#include "linear/response/probes.hpp"

#include <cmath>
#include <numbers>

#include "linear/wkb/wave_fields.hpp"

namespace discwave::response {

Spoke::Spoke(const Medium& medium, const Expansion& expansion, double angle)
    : medium_(&medium),
      stencil_(expansion.mesh.bands, expansion.degree, angle),
      slope_(std::tan(angle)),
      cosine_(std::cos(angle)),
      inside_(angle <= expansion.mesh.bands.edges().back() * (1 + 1e-9)) {}

Gas Spoke::at(const Sphere& sphere, double r) const {
  if (!inside_) return {};
  const Case& setup = medium_->setup();
  const auto rest = medium_->disc().along(r * cosine_, slope_);
  if (rest.log_density < -600) return {};  // Velocities would overflow, and hold no energy.
  const double root_density = std::exp(rest.log_density / 2);
  const double root_volume = r * std::sqrt(r * cosine_);
  const double sound = std::sqrt(setup.disc.gamma * rest.temperature);
  const Amplitudes scaled = sphere.at(stencil_);
  const std::complex<double> rate(0, -setup.forcing.frequency / (root_density * root_volume));
  Gas gas{rate * scaled.displacement[0], -rate * scaled.displacement[1],
          scaled.pressure * sound * root_density / root_volume};
  gas.energy = root_density * root_density * (std::norm(gas.velocity_r) + std::norm(gas.velocity_theta)) / 4;
  gas.mach = mean_speed(gas.velocity_r, gas.velocity_theta) / sound;
  return gas;
}

double Spoke::relative_energy(const Sphere& sphere) const {
  const Amplitudes scaled = sphere.at(stencil_);
  return (std::norm(scaled.displacement[0]) + std::norm(scaled.displacement[1])) / cosine_;
}

Midplane::Midplane(const Medium& medium, const Expansion& expansion, bool smoothed) : medium_(&medium) {
  constexpr int samples = 40;
  constexpr double step = 5.0 / samples;
  const double width = expansion.mesh.bands.half_width(0) / 3;
  for (int i = 0; i < (smoothed ? samples : 1); ++i) {
    const double x = i * step;
    const double kernel = (3 - x * x) * std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi);
    spokes_.emplace_back(medium, expansion, x * width);
    weights_.push_back(smoothed ? (i == 0 ? step / 2 : step) * kernel : 1);
  }
}

double Midplane::mach(const Sphere& sphere, double r) const {
  std::complex<double> velocity;
  for (std::size_t i = 0; i < spokes_.size(); ++i) {
    const Gas gas = spokes_[i].at(sphere, r);
    velocity += weights_[i] * (medium_->odd() ? gas.velocity_theta : gas.velocity_r);
  }
  return mean_speed(velocity, 0) /
         std::sqrt(medium_->setup().disc.gamma * medium_->disc().at(r, 0.0).temperature);
}

}  // namespace discwave::response
