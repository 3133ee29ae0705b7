#include "linear/case/disc_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/case/physical_units.hpp"
#include "linear/case/wedge_samples.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/text.hpp"

namespace discwave {
namespace {

using Line = DiscSamples::Line;

/// Knots in one scale height. A disc has no features in R that are much narrower than H, and stays stable.
constexpr double radial_knots = 1.5;
constexpr double vertical_knots = 6;

/// Nine digits keep a case file short, and κ² good to 1e-6.
double stored(double value) { return parse_number(fmt::format("{:.9g}", value)).value_or(value); }

Knots knots_for(double first, double last, double spacing, int most) {
  return {first, last, std::clamp(static_cast<int>(std::ceil((last - first) / spacing)), 8, most)};
}

/// ln T up one line, as far as the knots go. Above its last point the temperature is held.
Samples log_temperatures(const Line& line, const Knots& heights) {
  Samples curve;
  for (const auto& point : line.points) {
    if (!curve.x.empty() && curve.x.back() >= heights.last) break;
    curve.x.push_back(point.slope);
    curve.y.push_back(std::log(point.temperature));
  }
  const double step = std::max(heights.spacing(), curve.x.back() / static_cast<double>(curve.x.size()));
  while (curve.x.back() + step < heights.last) {
    curve.x.push_back(curve.x.back() + step);
    curve.y.push_back(curve.y.back());
  }
  return curve;
}

/// The fitted values at `places`, kept from swinging far where the fit has to extrapolate.
std::vector<double> fitted(const Knots& knots, const Samples& curve, double length,
                           const std::vector<double>& places) {
  const Spline spline = SplineFit(knots, curve.x, length)(curve.y);
  const auto [least, most] = std::ranges::minmax(curve.y);
  std::vector<double> values;
  values.reserve(places.size());
  for (const double place : places)
    values.push_back(std::clamp(spline.at(place), 2 * least - most, 2 * most - least));
  return values;
}

class Fitter {
 public:
  Fitter(const WedgeSamples& table, double least_smoothing)
      : table_(table),
        least_length_(least_smoothing * table.aspect_ratio),
        radii_(knots_for(std::log(table.range[0]), std::log(table.range[1]),
                         table.aspect_ratio / radial_knots, 256)),
        heights_(knots_for(0, table.top, table.least_aspect_ratio / vertical_knots, 128)) {}

  /// Sets all of the grid but its densities, and returns p/ρ at R = 1 and z = 0.
  double fit_temperature(DiscGrid& grid, TableFit& fit) const {
    // The line may end a step above the grid, and the spline must reach that far.
    const int more = heights_.intervals / 4;
    const double reach = heights_.last + more * heights_.spacing();
    const Knots both_sides{-reach, reach, 2 * (heights_.intervals + more)};
    std::vector<Samples> columns;
    for (const Line& line : table_.lines)
      columns.push_back(log_temperatures(line, {0, reach, heights_.intervals + more}));
    // Mirror images are not independent, so the noise is judged on one side.
    const double vertical =
        std::max(least_length_, smoothing_length({0, reach, heights_.intervals + more}, columns));

    const std::vector<double> slopes = heights_.positions();
    std::vector<Samples> rays(slopes.size());
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const auto values = fitted(both_sides, columns[i].mirrored(), vertical, slopes);
      for (std::size_t j = 0; j < slopes.size(); ++j) {
        rays[j].x.push_back(std::log(table_.cylindrical(table_.lines[i], slopes[j])));
        rays[j].y.push_back(values[j]);
      }
    }
    const Knots wide = spanning(rays.back().x.front(), rays.front().x.back());
    const double radial = std::max(least_length_, smoothing_length(wide, rays));
    fit.smoothing = {radial / table_.aspect_ratio, vertical / table_.aspect_ratio};

    const double reference = fitted(wide, rays.front(), radial, {0.0}).front();
    grid = {.temperature = std::vector<std::vector<double>>(radii_.intervals + 1), .top = table_.top};
    for (const double place : radii_.positions()) grid.radius.push_back(stored(std::exp(place)));
    for (const Samples& ray : rays) {
      const auto values = fitted(wide, ray, radial, radii_.positions());
      for (std::size_t i = 0; i < values.size(); ++i)
        grid.temperature[i].push_back(stored(std::exp(values[i] - reference)));
    }
    return std::exp(reference);
  }

  /// Sets the densities, and returns the logarithm of the table's at R = 1.
  double fit_density(DiscGrid& grid) const {
    Samples curve;
    for (const Line& line : table_.lines) {
      const auto& lowest = line.points.front();
      curve.x.push_back(std::log(line.radius));
      curve.y.push_back(std::log(lowest.density) +
                        (table_.density_is_midplane
                             ? 0
                             : lowest.slope * lowest.slope / (2 * line.radius * lowest.temperature)));
    }
    const Knots wide = spanning(curve.x.front(), curve.x.back());
    const double length = std::max(least_length_, smoothing_length(wide, {&curve, 1}));
    const double reference = fitted(wide, curve, length, {0.0}).front();
    for (const double value : fitted(wide, curve, length, radii_.positions()))
      grid.density.push_back(stored(std::exp(value - reference)));
    return reference;
  }

 private:
  /// The grid's own knots in ln R, continued to take in a range.
  [[nodiscard]] Knots spanning(double from, double to) const {
    const double step = radii_.spacing();
    const int before = std::max(0, static_cast<int>(std::ceil((radii_.first - from) / step)));
    const int after = std::max(0, static_cast<int>(std::ceil((to - radii_.last) / step)));
    return {radii_.first - before * step, radii_.last + after * step, radii_.intervals + before + after};
  }

  const WedgeSamples& table_;
  double least_length_;
  Knots radii_;
  Knots heights_;
};

/// ln(p/p_c) by the midpoint rule, which is good to 1e-3 of itself.
double log_pressure(const EvenSurface& log_temperature, double thickness, double radius, double slope) {
  constexpr int steps = 32;
  double sum = 0;
  for (int step = 0; step < steps; ++step) {
    const double s = slope * (step + 0.5) / steps;
    sum += s / std::pow(1 + s * s, 1.5) * std::exp(-log_temperature.at(std::log(radius), s).value);
  }
  return -sum * slope / (steps * radius * thickness);
}

/// `log_density` is that of the table at R = 1, if it has densities at every height.
void measure_fit(const Case& setup, const WedgeSamples& table, std::optional<double> log_density,
                 TableFit& fit) {
  constexpr std::size_t most_density_lines = 64;
  const DiscGrid& grid = setup.disc.table_grid;
  const EvenSurface surface = log_temperature_of(grid);
  const Spline midplane = log_density ? log_density_of(grid) : Spline{};
  const double thickness = std::pow(setup.disc.aspect_ratio, 2);
  const double wall = std::tan(setup.grid.scale_heights * setup.disc.aspect_ratio);
  double points = 0;
  double mass = 0;
  double density_squares = 0;
  for (std::size_t i = 0; i < table.lines.size(); ++i) {
    for (const auto& [slope, temperature, density] : table.lines[i].points) {
      const double radius = table.cylindrical(table.lines[i], slope);
      const double r = radius * std::hypot(1, slope);
      if (slope > wall || r < setup.grid.radius[0] || r > setup.grid.radius[1]) continue;
      const double fitted = surface.at(std::log(radius), slope).value;
      const double change = std::expm1(fitted - std::log(temperature / thickness));
      fit.temperature_rms += change * change;
      fit.temperature_greatest = std::max(fit.temperature_greatest, std::abs(change));
      ++points;
      if (!log_density || !(density > 0) || i % (table.lines.size() / most_density_lines + 1) != 0) continue;
      const double thinning =
          log_pressure(surface, thickness, radius, slope) - fitted + surface.at(std::log(radius), 0).value;
      density_squares +=
          std::exp(thinning) *
          std::pow(std::log(density) - *log_density - midplane.at(std::log(radius)) - thinning, 2);
      mass += std::exp(thinning);
    }
  }
  fit.temperature_rms = std::sqrt(fit.temperature_rms / std::max(points, 1.0));
  if (mass > 0) fit.density_rms = std::sqrt(density_squares / mass);
}

std::string account_of(const DiscSettings& disc, const DiscSamples& samples, const TableFit& fit) {
  std::string text = fmt::format(
      "{}: {}. At {:.4g} au the mid-plane has {:.3g} K, so H/R = {:.4g}. Smoothing over {:.2g} H in R and "
      "{:.2g} H in z "
      "changed the temperature by {:.2g}% (r.m.s. in the wedge), and at most by {:.2g}%",
      samples.source, samples.note, disc.reference_radius,
      std::pow(disc.aspect_ratio, 2) * physical_units(disc).value_or(PhysicalUnits{}).kelvin,
      disc.aspect_ratio, fit.smoothing[0], fit.smoothing[1], 100 * fit.temperature_rms,
      100 * fit.temperature_greatest);
  if (fit.density_rms) {
    text += fmt::format(
        ". Above the mid-plane the density follows from hydrostatic balance; the table's differs from that "
        "by {:.2g}% "
        "(r.m.s. of its logarithm, by mass)",
        100 * *fit.density_rms);
  }
  return text;
}

}  // namespace

void fit_disc_grid(Case& setup, const DiscSamples& samples) {
  DiscSettings& disc = setup.disc;
  const WedgeSamples table = wedge_samples(setup, samples);
  const Fitter fitter(table, disc.smoothing);
  TableFit fit;
  disc.aspect_ratio = stored(std::sqrt(fitter.fit_temperature(disc.table_grid, fit)));
  disc.flaring_index = 0;
  if (setup.derived.contains("grid.scale_heights"))
    setup.grid.scale_heights = wall_beneath(table.top, disc.aspect_ratio);
  std::optional<double> log_density;
  if (table.has_density) {
    log_density = fitter.fit_density(disc.table_grid);
    // The table's density has edges of its own, so the tapers stand far off unless the case places them.
    if (!setup.given.contains("disc.inner_radius")) disc.inner_radius = 1e-4;
    if (!setup.given.contains("disc.outer_radius")) disc.outer_radius = 1e4;
  }
  measure_fit(setup, table, table.density_is_midplane ? std::nullopt : log_density, fit);
  disc.table_note = account_of(disc, samples, fit);
  disc.table_fit = fit;
}

void require_wedge_in_grid(const Case& setup) {
  constexpr double rounding = 1e-6;
  const DiscGrid& grid = setup.disc.table_grid;
  const double latitude = setup.grid.scale_heights * setup.disc.aspect_ratio;
  if (std::tan(latitude) > grid.top * (1 + rounding)) {
    throw InputError(fmt::format(
        "{}: grid.scale_heights = {} is above the table, which reaches z/R = {:.3g}; give {} or less",
        setup.source, setup.grid.scale_heights, grid.top, wall_beneath(grid.top, setup.disc.aspect_ratio)));
  }
  const auto [inner, outer] = setup.grid.radius;
  if (inner * std::cos(latitude) < grid.radius.front() * (1 - rounding) ||
      outer > grid.radius.back() * (1 + rounding)) {
    throw InputError(fmt::format(
        "{}: grid.radius = [{}, {}] leaves the disc that this case holds, which covers [{:.3g}, {:.3g}]",
        setup.source, inner, outer, grid.radius.front() / std::cos(latitude), grid.radius.back()));
  }
}

double wall_beneath(double top, double aspect_ratio) {
  return std::max(
      std::floor(10 * std::min({automatic_wall, 1 / aspect_ratio, std::atan(top) / aspect_ratio})) / 10, 0.1);
}

EvenSurface log_temperature_of(const DiscGrid& grid) {
  Field values(grid.radius.size(), grid.temperature.front().size());
  for (std::size_t i = 0; i < values.rows(); ++i)
    std::ranges::transform(grid.temperature[i], values.row(i).begin(),
                           [](double value) { return std::log(value); });
  return {{std::log(grid.radius.front()), std::log(grid.radius.back())}, grid.top, values};
}

Spline log_density_of(const DiscGrid& grid) {
  const Knots knots{std::log(grid.radius.front()), std::log(grid.radius.back()),
                    static_cast<int>(grid.radius.size()) - 1};
  std::vector<double> values = grid.density;
  for (double& value : values) value = std::log(value);
  return SplineFit(knots, knots.positions(), 0)(values);
}

}  // namespace discwave
