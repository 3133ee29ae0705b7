#include "linear/modes/eigenfunction.hpp"

#include <algorithm>
#include <cmath>

#include "linear/modes/cooled_mode.hpp"
#include "linear/modes/shooting.hpp"

namespace discwave {
namespace {

/// What multiplies y₂ in √ρ u_R, and y₁ in √ρ ξ_z, for a wave of unit kinetic integral.
struct Amplitudes {
  double radial = 0;
  double vertical = 0;
};

Amplitudes unit_wave(const Mode& mode) {
  if (!mode.travels) return {};
  // The radial and vertical kinetic energies are as λ to δ dλ/dω², and equal at the hybrid resonance.
  const double radial = std::abs(mode.lambda);
  const double vertical = std::abs((mode.frequency - 1) * (mode.frequency + 1)) * mode.lambda_slope;
  const double total = radial + vertical;
  const double side = mode.name.family == Family::r ? -1 : 1;
  if (total == 0) return {side * std::sqrt(0.5), std::sqrt(0.5 / mode.lambda_slope)};
  return {side * std::sqrt(radial / total),
          std::sqrt(std::abs(mode.frequency * mode.frequency - 1) / total) / mode.frequency};
}

/// The perturbation with its velocities multiplied by `velocity_scale`, and p' and ρ' by `gas_scale`.
Perturbation perturbation(const Mode& mode, const ModeSample& place, const ShapePoint& point,
                          double velocity_scale, double gas_scale) {
  const Amplitudes amplitude = unit_wave(mode);
  const double velocity_r = amplitude.radial * point.y2 * velocity_scale;
  const double displacement = amplitude.vertical * point.y1;
  const double pressure = amplitude.vertical * point.y2;
  const double stratification = -place.gas.density_gradient - place.height / place.gas.sound_squared;  // N²/g
  return {.velocity_r = velocity_r,
          .velocity_phi = {0, -velocity_r / (2 * mode.frequency)},
          .velocity_z = {0, -mode.frequency * displacement * velocity_scale},
          .pressure = pressure * gas_scale,
          .density = (pressure / place.gas.sound_squared + stratification * displacement) * gas_scale};
}

/// At rising `heights` between 0 and the wall.
std::vector<ModeSample> adiabatic_eigenfunction(const Column& column, const Mode& mode,
                                                std::span<const double> heights) {
  const std::vector<ShapePoint> shape =
      Shooter(column, mode.name.parity)
          .shape({mode.lambda, mode.frequency * mode.frequency}, mode.match_height, heights);
  std::vector<ModeSample> samples;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const ShapePoint& point = shape[i];
    ModeSample& sample = samples.emplace_back(ModeSample{.height = heights[i], .gas = column.at(heights[i])});
    const double amplitude = std::exp(point.log_amplitude);
    const double log_root_density = sample.gas.log_density / 2;
    sample.y1 = amplitude * point.y1;
    sample.y2 = amplitude * point.y2;
    sample.weighted = perturbation(mode, sample, point, amplitude, amplitude);
    sample.wave = perturbation(mode, sample, point, std::exp(point.log_amplitude - log_root_density),
                               std::exp(point.log_amplitude + log_root_density));
  }
  return samples;
}

/// Takes a sample to the other side of the mid-plane.
void reflect(ModeSample& sample, Parity parity) {
  const double sign = parity == Parity::even ? 1 : -1;
  sample.y1 *= -sign;
  sample.y2 *= sign;
  for (Perturbation* wave : {&sample.wave, &sample.weighted}) {
    *wave = {sign * wave->velocity_r, sign * wave->velocity_phi, -sign * wave->velocity_z,
             sign * wave->pressure, sign * wave->density};
  }
}

}  // namespace

std::vector<ModeSample> eigenfunction(const Column& column, const Mode& mode,
                                      std::span<const double> heights) {
  const double reach = column.wall() * (1 + 1e-12);
  const auto folded = [&](double height) { return std::min(std::abs(height), column.wall()); };
  std::vector<double> stops;
  for (const double height : heights) {
    if (std::isnan(height)) throw InputError("a height of the eigenfunction's grid is not a number");
    stops.push_back(folded(height));
  }
  std::ranges::sort(stops);
  // The two sides of a symmetric grid differ by round-off, and share their stops.
  const double round_off = 1e-14 * column.wall();
  const auto twins = [&](double a, double b) { return b - a <= round_off; };
  stops.erase(std::unique(stops.begin(), stops.end(), twins), stops.end());
  const std::vector<ModeSample> upper = column.cools() ? cooled_eigenfunction(column, mode, stops)
                                                       : adiabatic_eigenfunction(column, mode, stops);

  std::vector<ModeSample> samples;
  samples.reserve(heights.size());
  for (const double height : heights) {
    ModeSample sample;
    if (std::abs(height) <= reach)
      sample = upper[std::ranges::upper_bound(stops, folded(height)) - stops.begin() - 1];
    sample.height = height;
    sample.gas = column.at(std::copysign(folded(height), height));
    if (height < 0) reflect(sample, mode.name.parity);
    samples.push_back(sample);
  }
  return samples;
}

}  // namespace discwave
