#include "nonlinear/diagnostics/mode_flux.hpp"

#include <algorithm>
#include <cmath>
#include <future>
#include <numbers>
#include <optional>

#include "linear/disc/equilibrium.hpp"
#include "linear/disc/polar_zones.hpp"
#include "linear/modes/eigenfunction.hpp"

namespace discwave {
namespace {

using Complex = std::complex<double>;

/// Eigenfunctions change slowly with radius, so they are solved about this far apart in ln r and blended
/// between.
constexpr double shape_spacing = 0.08;

/// The run's wave along the vertical line through one mid-plane radius, where it crosses each column.
struct VerticalCut {
  std::vector<Complex> velocity;  ///< √ρ u_R
  std::vector<Complex> pressure;  ///< p'/√ρ
};

/// The wavefronts are vertical, and a sphere would cross several of them: so interpolate along each column,
/// by cubics.
VerticalCut cut_at(const RunResult& result, const Equilibrium& disc, const std::vector<double>& slopes,
                   double midplane_radius) {
  const auto& radius = result.profiles.radius;
  const Harmonic& wave = result.first_harmonic;
  VerticalCut cut{std::vector<Complex>(slopes.size()), std::vector<Complex>(slopes.size())};
  for (std::size_t j = 0; j < slopes.size(); ++j) {
    const double sine = std::sin(result.theta[j]);
    const double r = midplane_radius / sine;
    if (r > radius.back()) continue;
    const auto first = std::clamp<std::ptrdiff_t>(std::ranges::upper_bound(radius, r) - radius.begin() - 2, 0,
                                                  std::ssize(radius) - 4);
    for (auto i = first; i < first + 4; ++i) {
      double weight = 1;
      for (auto k = first; k < first + 4; ++k)
        weight *= k == i ? 1 : (r - radius[k]) / (radius[i] - radius[k]);
      cut.velocity[j] +=
          weight * (wave.velocity_r(i, j) * sine + wave.velocity_theta(i, j) * std::cos(result.theta[j]));
      cut.pressure[j] += weight * wave.pressure(i, j);
    }
    const double root_density = std::exp(disc.along(midplane_radius, slopes[j]).log_density / 2);
    cut.velocity[j] *= root_density;
    cut.pressure[j] /= root_density;
  }
  return cut;
}

/// y₂ of one mode at the columns' heights, on every row where the mode travels.
class ShapeTrack {
 public:
  ShapeTrack(const RunResult& result, const Equilibrium& disc, const ModeName& name,
             const std::vector<double>& slopes) {
    const Columns columns(result.setup);
    const auto& radius = result.profiles.radius;
    const double cut_off = name.family == Family::p
                               ? mode_at_wavenumber(Column(result.setup).relaxed(1.5), name, 0).frequency
                               : 1;
    std::optional<Mode> last;
    for (std::size_t row = 0; row < radius.size(); ++row) {
      const auto frequency = [&](std::size_t i) {
        return result.setup.forcing.frequency * std::pow(radius[i], 1.5);
      };
      const auto wanted = [&](std::size_t i) {
        const bool side = name.family == Family::r ? frequency(i) < 1 : frequency(i) > cut_off;
        return i < radius.size() && side && frequency(i) > min_frequency && frequency(i) < max_frequency;
      };
      const bool is_last = row + 1 == radius.size() || !wanted(row + 1);
      if (!wanted(row) ||
          (!rows_.empty() && !is_last && std::log(radius[row] / radius[rows_.back()]) < shape_spacing))
        continue;
      const Column column = columns.at(radius[row]).relaxed(frequency(row));
      last = mode_at_frequency(column, name, frequency(row), last ? &*last : nullptr);
      if (!last->travels) continue;
      rows_.push_back(row);
      shapes_.emplace_back();
      std::vector<double> heights = slopes;
      for (double& height : heights) height /= disc.aspect_ratio(radius[row]);
      for (const ModeSample& sample : eigenfunction(column, *last, heights))
        shapes_.back().push_back(sample.y2);
    }
  }

  /// Empty where the mode does not travel.
  [[nodiscard]] std::vector<double> at(std::size_t row) const {
    if (rows_.size() < 2 || row < rows_.front() || row > rows_.back()) return {};
    const auto next = std::max<std::size_t>(std::ranges::lower_bound(rows_, row) - rows_.begin(), 1);
    const double share =
        static_cast<double>(row - rows_[next - 1]) / static_cast<double>(rows_[next] - rows_[next - 1]);
    std::vector<double> shape = shapes_[next];
    for (std::size_t j = 0; j < shape.size(); ++j)
      shape[j] = std::lerp(shapes_[next - 1][j], shape[j], share);
    return shape;
  }

 private:
  std::vector<std::size_t> rows_;
  std::vector<std::vector<double>> shapes_;
};

}  // namespace

std::vector<ModeFlux> flux_by_mode(const RunResult& result, int threads) {
  const Case& setup = result.setup;
  const auto& radius = result.profiles.radius;
  const auto& theta = result.theta;
  if (setup.forcing.kind == ForcingKind::none || radius.size() < 4 || theta.size() < 2) return {};

  const Equilibrium disc(setup);
  std::vector<double> slopes;                           // z/R
  std::vector<double> thickness = widths_along(theta);  // dz/R
  for (std::size_t j = 0; j < theta.size(); ++j) {
    slopes.push_back(1 / std::tan(theta[j]));
    thickness[j] *= 1 + slopes[j] * slopes[j];
  }

  const Parity parity = setup.forcing.kind == ForcingKind::corrugation ? Parity::odd : Parity::even;
  std::vector<ModeFlux> fluxes;
  std::vector<std::future<ShapeTrack>> solving;
  for (const ModeName name :
       {ModeName{Family::f, 0, parity}, ModeName{Family::p, 1, parity}, ModeName{Family::r, 1, parity}}) {
    fluxes.push_back({to_string(name), std::vector<double>(radius.size())});
    solving.push_back(std::async(threads == 1 ? std::launch::deferred : std::launch::async,
                                 [&, name] { return ShapeTrack(result, disc, name, slopes); }));
  }
  std::vector<ShapeTrack> tracks;
  tracks.reserve(solving.size());
  for (auto& track : solving) tracks.push_back(track.get());

  for (std::size_t row = 0; row < radius.size(); ++row) {
    const VerticalCut cut = cut_at(result, disc, slopes, radius[row]);
    for (std::size_t mode = 0; mode < tracks.size(); ++mode) {
      const std::vector<double> shape = tracks[mode].at(row);
      Complex velocity = 0;
      Complex pressure = 0;
      double norm = 0;
      for (std::size_t j = 0; j < shape.size(); ++j) {
        velocity += shape[j] * cut.velocity[j] * thickness[j];
        pressure += shape[j] * cut.pressure[j] * thickness[j];
        norm += shape[j] * shape[j] * thickness[j];
      }
      if (norm > 0) {
        fluxes[mode].flux[row] =
            std::numbers::pi * radius[row] * radius[row] * std::real(velocity * std::conj(pressure)) / norm;
      }
    }
  }
  return fluxes;
}

}  // namespace discwave
