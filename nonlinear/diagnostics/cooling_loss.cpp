#include "nonlinear/diagnostics/cooling_loss.hpp"

#include <cmath>
#include <numbers>

#include "linear/disc/cooling.hpp"
#include "linear/disc/equilibrium.hpp"
#include "linear/disc/polar_zones.hpp"

namespace discwave {

std::vector<double> cooling_loss(const RunResult& wave) {
  using Complex = std::complex<double>;
  const Harmonic& amplitudes = wave.first_harmonic;
  const auto& theta = wave.theta;
  if (!wave.setup.disc.cools() || amplitudes.pressure.empty() || theta.size() < 2) return {};
  const Equilibrium disc(wave.setup);
  const double gamma = wave.setup.disc.gamma;
  const double frequency = wave.setup.forcing.frequency;
  std::vector<double> loss(wave.profiles.radius.size());
  const std::vector<double> widths = widths_along(theta);
  for (std::size_t j = 0; j < theta.size(); ++j) {
    const double solid_angle = 2 * std::numbers::pi * std::sin(theta[j]) * widths[j];
    for (std::size_t i = 0; i < loss.size(); ++i) {
      const double r = wave.profiles.radius[i];
      const auto gas = disc.on_sphere(r, theta[j]);
      const auto gradients = disc.gradients(r, theta[j]);
      const auto carried = [&](const std::array<double, 2>& gradient) {  // ξ·∇
        return Complex(0, 1 / frequency) *
               (amplitudes.velocity_r(i, j) * gradient[0] + amplitudes.velocity_theta(i, j) * gradient[1]);
      };
      const double pressure = std::exp(gas.log_density) * gas.temperature;
      const Complex change = amplitudes.pressure(i, j) / pressure + carried(gradients.log_pressure);
      // What T′/T would be without cooling. With it, T′/(γ T t_c) is −iωμ times that.
      const Complex warming = (1 - 1 / gamma) * change - carried(gradients.log_temperature);
      const Complex mu =
          relaxation(gamma, frequency * wave.setup.disc.cooling_time * std::pow(r * std::sin(theta[j]), 1.5));
      loss[i] += solid_angle * r * r * pressure *
                 std::real(std::conj(change) * Complex(0, -frequency) * mu * warming) / 2;
    }
  }
  return loss;
}

}  // namespace discwave
