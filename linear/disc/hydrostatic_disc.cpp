#include "linear/disc/hydrostatic_disc.hpp"

#include <algorithm>
#include <cmath>

namespace discwave {

PowerLaws::PowerLaws(const DiscSettings& settings, double column_temperature)
    : aspect_ratio_(settings.aspect_ratio),
      flaring_index_(settings.flaring_index),
      density_slope_(settings.density_slope),
      column_temperature_(column_temperature) {}

double PowerLaws::aspect_ratio(double radius) const {
  return flaring_index_ == 0 ? aspect_ratio_ : aspect_ratio_ * std::pow(radius, flaring_index_);
}

Disc::Midplane PowerLaws::midplane(double radius) const {
  return {-density_slope_ * std::log(radius), -density_slope_,
          std::pow(aspect_ratio(radius), 2) * column_temperature_ / radius, 2 * flaring_index_ - 1};
}

EvenSurface HydrostaticDisc::tabulate() const {
  constexpr double knots_per_height = 16;
  constexpr double radial_step = 0.025;  // in ln R
  const double top = std::min(1.05 * extent_.latitude, 1.5);
  const std::array<double, 2> range{std::log(extent_.radius[0] * std::cos(top)),
                                    std::log(extent_.radius[1]) + radial_step};
  const double thinnest = std::min(aspect_ratio(std::exp(range[0])), aspect_ratio(std::exp(range[1])));
  const Knots radii{
      range[0], range[1],
      is_self_similar() ? 2 : std::max(8, static_cast<int>((range[1] - range[0]) / radial_step))};
  const Knots latitudes{0, top,
                        static_cast<int>(std::clamp(knots_per_height * top / thinnest, 32.0, 2000.0))};

  Field log_mean(radii.intervals + 1, latitudes.intervals + 1);
  const auto places = radii.positions();
  for (std::size_t i = 0; i < log_mean.rows(); ++i) {
    // The potential is 1 − cos(latitude). Gauss's rule of three points takes each step.
    const auto integrand = [&](double latitude) {
      return std::sin(latitude) / warmth(std::exp(places[i]), std::tan(latitude));
    };
    const double step = latitudes.spacing();
    const double offset = std::sqrt(0.15) * step;
    double sum = 0;
    for (std::size_t j = 1; j < log_mean.columns(); ++j) {
      const double middle = (static_cast<double>(j) - 0.5) * step;
      sum += step *
             (5 * integrand(middle - offset) + 8 * integrand(middle) + 5 * integrand(middle + offset)) / 18;
      log_mean(i, j) = std::log(sum / potential_above_midplane(std::tan(middle + step / 2)));
    }
  }
  return {range, top, log_mean};
}

Disc::Gas HydrostaticDisc::along(double radius, double slope) const {
  std::call_once(tabulated_, [&] { log_mean_ = tabulate(); });
  const auto mean =
      log_mean_->at(std::log(radius), std::atan(slope));  // NOLINT(bugprone-unchecked-optional-access)
  const Midplane base = midplane(radius);
  const double depth = std::exp(mean.value) * potential_above_midplane(slope) / (radius * base.temperature);
  const double ratio = warmth(radius, slope);
  return {-depth - std::log(ratio), ratio * base.temperature,
          base.temperature_slope + depth * (1 + base.temperature_slope - mean.per_x)};
}

}  // namespace discwave
