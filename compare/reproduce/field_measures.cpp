#include "compare/reproduce/field_measures.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gsl/gsl_fit.h>

namespace discwave {
namespace {

/// z/H of a column of the grid.
double height(const RunResult& result, std::size_t column) {
  return 1 / (std::tan(result.theta[column]) * result.setup.disc.aspect_ratio);
}

std::size_t column_nearest(const RunResult& result, double wanted) {
  std::size_t nearest = 0;
  for (std::size_t j = 0; j < result.theta.size(); ++j) {
    if (std::abs(height(result, j) - wanted) < std::abs(height(result, nearest) - wanted)) nearest = j;
  }
  return nearest;
}

/// The rows within `range` that have another beyond them.
std::vector<std::size_t> rows_in(const RunResult& result, Interval range) {
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i + 1 < result.profiles.radius.size(); ++i) {
    if (range.contains(result.profiles.radius[i])) rows.push_back(i);
  }
  return rows;
}

double phase_step(std::complex<double> from, std::complex<double> to) {
  return std::arg(to * std::conj(from));
}

}  // namespace

double fitted_slope(const std::vector<double>& x, const std::vector<double>& y) {
  if (x.size() < 2) return NAN;
  double slope = 0;
  double unused = 0;
  gsl_fit_linear(x.data(), 1, y.data(), 1, x.size(), &unused, &slope, &unused, &unused, &unused, &unused);
  return slope;
}

double mach_growth_with_height(const RunResult& result, Interval range) {
  const auto rows = rows_in(result, range);
  const std::size_t middle = column_nearest(result, 0);
  std::vector<double> squares;
  std::vector<double> growth;
  for (std::size_t j = 0; j < result.theta.size(); ++j) {
    if (std::abs(height(result, j)) > 2) continue;
    double sum = 0;
    for (const std::size_t i : rows) sum += std::log(result.mean.mach(i, j) / result.mean.mach(i, middle));
    squares.push_back(std::pow(height(result, j), 2));
    growth.push_back(sum / static_cast<double>(rows.size()));
  }
  return fitted_slope(squares, growth);
}

double energy_height(const RunResult& result, double radius) {
  double energy = 0;
  double moment = 0;
  for (const std::size_t i : rows_in(result, {0.95 * radius, 1.05 * radius})) {
    for (std::size_t j = 0; j < result.theta.size(); ++j) {
      energy += result.mean.energy(i, j);
      moment += result.mean.energy(i, j) * std::pow(height(result, j), 2);
    }
  }
  return std::sqrt(moment / energy);
}

double inward_wavelength_exponent(const RunResult& result, Interval range) {
  const auto& radius = result.profiles.radius;
  const auto& velocity = result.first_harmonic.velocity_r;
  const std::size_t upper = column_nearest(result, 0.7);
  const std::size_t middle = column_nearest(result, 0);
  const auto shear = [&](std::size_t i) { return velocity(i, upper) - velocity(i, middle); };
  std::vector<double> log_radius;
  std::vector<double> log_wavelength;
  for (const std::size_t i : rows_in(result, range)) {
    log_radius.push_back(std::log(radius[i] * radius[i + 1]) / 2);
    log_wavelength.push_back(
        std::log((radius[i + 1] - radius[i]) / std::abs(phase_step(shear(i), shear(i + 1)))));
  }
  return fitted_slope(log_radius, log_wavelength);
}

double wavefront_tilt(const RunResult& result, Interval range) {
  const auto& radius = result.profiles.radius;
  const auto& velocity = result.first_harmonic.velocity_r;
  double weights = 0;
  double sum = 0;
  for (const std::size_t i : rows_in(result, range)) {
    for (std::size_t j = 1; j + 1 < result.theta.size(); ++j) {
      const double theta = result.theta[j];
      const double along_r = phase_step(velocity(i, j), velocity(i + 1, j)) / (radius[i + 1] - radius[i]);
      const double along_theta = phase_step(velocity(i, j - 1), velocity(i, j + 1)) /
                                 (radius[i] * (result.theta[j + 1] - result.theta[j - 1]));
      const double horizontal = along_r * std::sin(theta) + along_theta * std::cos(theta);
      const double vertical = along_r * std::cos(theta) - along_theta * std::sin(theta);
      const double weight = result.mean.energy(i, j) * std::pow(radius[i], 3) * std::sin(theta);
      weights += weight;
      sum += weight * std::atan2(std::abs(vertical), std::abs(horizontal));
    }
  }
  return sum / weights * 180 / std::numbers::pi;
}

}  // namespace discwave
