#include "nonlinear/diagnostics/result.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "linear/disc/equilibrium.hpp"
#include "linear/disc/forcing.hpp"
#include "linear/disc/polar_zones.hpp"
#include "nonlinear/diagnostics/mode_flux.hpp"

namespace discwave {
namespace {

/// A line's value at a fractional index.
double value_at(std::span<const double> line, double index) {
  const auto below = static_cast<std::size_t>(index);
  return std::lerp(line[below], line[std::min(below + 1, line.size() - 1)],
                   index - static_cast<double>(below));
}

double midplane_index(const std::vector<double>& theta) {
  constexpr double midplane = std::numbers::pi / 2;
  const auto above = std::ranges::lower_bound(theta, midplane);
  if (above == theta.begin()) return 0;
  if (above == theta.end()) return static_cast<double>(theta.size() - 1);
  return static_cast<double>(above - theta.begin()) - (*above - midplane) / (*above - *(above - 1));
}

/// Where a line peaks, by the parabola through its greatest value and those beside it.
double peak_index(std::span<const double> line) {
  const std::size_t top = std::ranges::max_element(line) - line.begin();
  if (top == 0 || top + 1 == line.size()) return static_cast<double>(top);
  const double rise = line[top] - line[top - 1];
  const double fall = line[top] - line[top + 1];
  return static_cast<double>(top) + 0.5 * (rise - fall) / (rise + fall);
}

std::vector<double> steepening_of(const RunResult& result) {
  const Equilibrium disc(result.setup);
  const std::vector<double> widths = widths_along(result.theta);
  std::vector<double> weights(widths.size());
  const auto power = [&](const Harmonic& wave, std::size_t row) {
    double sum = 0;
    for (std::size_t j = 0; j < weights.size(); ++j) {
      sum += weights[j] * (std::norm(wave.velocity_r(row, j)) + std::norm(wave.velocity_theta(row, j)));
    }
    return sum;
  };
  std::vector<double> steepening;
  for (std::size_t row = 0; row < result.profiles.radius.size(); ++row) {
    for (std::size_t j = 0; j < weights.size(); ++j) {
      weights[j] = widths[j] * std::sin(result.theta[j]) *
                   std::exp(disc.on_sphere(result.profiles.radius[row], result.theta[j]).log_thinning);
    }
    const double first = power(result.first_harmonic, row);
    steepening.push_back(first > 0 ? std::sqrt(power(result.second_harmonic, row) / first) : 0);
  }
  return steepening;
}

}  // namespace

void derive_mach_profiles(RunResult& result) {
  Profiles& profiles = result.profiles;
  const std::size_t rows = result.mean.mach.rows();
  if (rows == 0) return;
  const double midplane = midplane_index(result.theta);
  const auto disc = disc_of(result.setup);
  profiles.midplane_mach.resize(rows);
  profiles.peak_height.resize(rows);
  profiles.peak_mach.resize(rows);
  for (std::size_t row = 0; row < rows; ++row) {
    const auto energy = result.mean.energy.row(row);
    const double peak = std::ranges::max(energy) > 0 ? peak_index(energy) : midplane;
    profiles.midplane_mach[row] = value_at(result.mean.mach.row(row), midplane);
    profiles.peak_height[row] =
        std::abs(1 / std::tan(value_at(result.theta, peak))) / disc->aspect_ratio(profiles.radius[row]);
    profiles.peak_mach[row] = value_at(result.mean.mach.row(row), peak);
  }
  result.summary.resonant_mach = resonant_mach(result.setup, profiles.radius, profiles.midplane_mach);
}

void derive_profiles(RunResult& result, int threads) {
  derive_mach_profiles(result);
  if (result.first_harmonic.pressure.empty()) return;
  result.mode_flux = flux_by_mode(result, threads);
  if (!result.second_harmonic.pressure.empty()) result.steepening = steepening_of(result);
}

}  // namespace discwave
