#include "compare/measures/structure.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

#include "linear/disc/equilibrium.hpp"
#include "linear/disc/polar_zones.hpp"

namespace discwave {
namespace {

/// p′/√ρ. The floor on ρ keeps gas that holds none of the wave from lending weight to round-off.
ComplexField weighted_pressure(const RunResult& wave) {
  constexpr double least_log_thinning = -30;
  const Equilibrium disc(wave.setup);
  ComplexField weighted = wave.first_harmonic.pressure;
  for (std::size_t column = 0; column < weighted.columns(); ++column) {
    for (std::size_t row = 0; row < weighted.rows(); ++row) {
      const double thinning = std::exp(std::max(
          disc.on_sphere(wave.profiles.radius[row], wave.theta[column]).log_thinning, least_log_thinning));
      const double midplane = disc.midplane_density(wave.profiles.radius[row] * std::sin(wave.theta[column]));
      weighted(row, column) /=
          std::sqrt(midplane * (thinning + wave.setup.atmosphere.ambient + wave.setup.atmosphere.corona));
    }
  }
  return weighted;
}

}  // namespace

std::vector<double> measured_wavenumber(const RunResult& wave) {
  const ComplexField pressure = weighted_pressure(wave);
  const auto& radius = wave.profiles.radius;
  const auto disc = disc_of(wave.setup);
  const std::vector<double> widths = widths_along(wave.theta);
  std::vector<double> middles;
  std::vector<double> between;
  for (std::size_t row = 1; row < pressure.rows(); ++row) {
    std::complex<double> turn;
    for (std::size_t column = 0; column < pressure.columns(); ++column)
      turn += widths[column] * std::conj(pressure(row - 1, column)) * pressure(row, column);
    middles.push_back((radius[row - 1] + radius[row]) / 2);
    between.push_back(std::abs(std::arg(turn)) * disc->aspect_ratio(middles.back()) /
                      std::log(radius[row] / radius[row - 1]));
  }
  std::vector<double> wavenumber(radius.size());
  if (!middles.empty())
    std::ranges::transform(radius, wavenumber.begin(),
                           [&](double r) { return value_at(middles, between, r); });
  return wavenumber;
}

std::vector<double> vertical_shape(const RunResult& wave, Interval range) {
  const ComplexField pressure = weighted_pressure(wave);
  std::vector<double> shape(pressure.columns());
  const std::vector<double> widths = widths_along(wave.theta);
  double rows = 0;
  for (std::size_t row = 0; row < pressure.rows(); ++row) {
    double sum = 0;
    for (std::size_t column = 0; column < shape.size(); ++column)
      sum += widths[column] * std::norm(pressure(row, column));
    if (!range.contains(wave.profiles.radius[row]) || sum == 0) continue;
    for (std::size_t column = 0; column < shape.size(); ++column)
      shape[column] += std::norm(pressure(row, column)) / sum;
    ++rows;
  }
  const double wedge = std::accumulate(widths.begin(), widths.end(), 0.0);
  for (double& value : shape) value = std::sqrt(value * wedge / std::max(rows, 1.0));
  return shape;
}

std::span<const double> flux_in_mode(const RunResult& wave, const std::string& name) {
  const auto mode = std::ranges::find(wave.mode_flux, name, &ModeFlux::name);
  return mode == wave.mode_flux.end() ? std::span<const double>() : mode->flux;
}

double rms_difference(std::span<const double> x, std::span<const double> y, std::span<const double> other_x,
                      std::span<const double> other_y, Interval range) {
  std::vector<double> squares(x.size());
  for (std::size_t point = 0; point < x.size(); ++point)
    squares[point] = std::pow(y[point] - value_at(other_x, other_y, x[point]), 2);
  return std::sqrt(mean_over(x, squares, range));
}

}  // namespace discwave
