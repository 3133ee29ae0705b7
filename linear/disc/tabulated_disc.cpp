// Tables as discs: one column scaled to every radius, or a grid of T(R, z).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/case/disc_grid.hpp"
#include "linear/disc/column_table.hpp"
#include "linear/disc/hydrostatic_disc.hpp"
#include "linear/io/errors.hpp"

namespace discwave {
namespace {

/// The local modes take the rows as they stand. The whole disc, whose κ needs T″, takes them smoothed if they
/// are noisy.
class ColumnDisc final : public HydrostaticDisc {
 public:
  ColumnDisc(const DiscSettings& settings, const Extent& extent)
      : HydrostaticDisc(extent),
        laws_(settings),
        height_(settings.table_height),
        temperature_(settings.table_temperature),
        table_(height_, temperature_) {}

  [[nodiscard]] double aspect_ratio(double radius) const override { return laws_.aspect_ratio(radius); }
  [[nodiscard]] Midplane midplane(double radius) const override { return laws_.midplane(radius); }
  [[nodiscard]] ColumnProfile column(double /*radius*/) const override {
    return {table_, height_, height_.back()};
  }
  [[nodiscard]] bool has_one_column() const override { return true; }

  [[nodiscard]] std::vector<std::string> check_wedge() const override {
    constexpr double steepest_latitude = 1.4;
    constexpr double flat = 0.02;  // the change of T over the last tenth of the table
    const double top = height_.back();
    const double thinnest =
        std::min(aspect_ratio(extent().radius[0] * std::cos(std::min(extent().latitude, steepest_latitude))),
                 aspect_ratio(extent().radius[1]));
    const bool ends_isothermal =
        std::abs(warmth(1, top * aspect_ratio(1)) / warmth(1, 0.9 * top * aspect_ratio(1)) - 1) < flat;
    const double highest =
        ends_isothermal ? steepest_latitude : std::min(std::atan(top * thinnest), steepest_latitude);
    if (extent().latitude > highest) {
      throw InputError(fmt::format(
          "grid.scale_heights: the wedge rises {:.3g} rad from the mid-plane, {}; give {:.2g} or less",
          extent().latitude,
          ends_isothermal ? "too near the axis"
                          : fmt::format("which is above the table's last row, at {:g} H", top),
          0.95 * std::min(highest, 1.0) / aspect_ratio(1)));
    }
    std::vector<std::string> remarks;
    if (std::tan(extent().latitude) > top * thinnest)
      remarks.push_back(
          fmt::format("the table ends isothermal at {:g} H, and is continued so to the wall", top));
    if (smoothed_)
      remarks.push_back(fmt::format(
          "for the whole disc the table was smoothed, which changed T by {:.2g}% (r.m.s.)", 100 * misfit_));
    return remarks;
  }

 private:
  [[nodiscard]] double warmth(double radius, double slope) const override {
    std::call_once(examined_, [&] { smooth_if_noisy(); });
    const double height = std::min(slope / aspect_ratio(radius), height_.back());
    return smoothed_ ? std::exp(smoothed_->at(height) - smoothed_->at(0)) : table_.temperature(height);
  }

  void smooth_if_noisy() const {
    constexpr std::size_t fewest_rows = 16;  // in which noise can be told from structure
    constexpr double least_noise = 1e-5;
    if (height_.size() < fewest_rows) return;
    Samples rows{height_, temperature_};
    for (double& value : rows.y) value = std::log(value);
    const int intervals = static_cast<int>(std::min<std::size_t>(height_.size(), 300));
    const double length = smoothing_length({0, height_.back(), intervals}, {&rows, 1});
    const Samples both = rows.mirrored();
    const Spline spline = SplineFit({-height_.back(), height_.back(), 2 * intervals}, both.x, length)(both.y);
    for (std::size_t i = 0; i < rows.x.size(); ++i) misfit_ += std::pow(spline.at(rows.x[i]) - rows.y[i], 2);
    misfit_ = std::sqrt(misfit_ / static_cast<double>(rows.x.size()));
    if (misfit_ > least_noise) smoothed_ = spline;
  }

  PowerLaws laws_;
  std::vector<double> height_;
  std::vector<double> temperature_;
  ColumnTable table_;
  mutable std::once_flag examined_;
  mutable std::optional<Spline> smoothed_;  ///< ln T
  mutable double misfit_ = 0;
};

class GridDisc final : public HydrostaticDisc {
 public:
  GridDisc(const DiscSettings& settings, const Extent& extent)
      : HydrostaticDisc(extent),
        laws_(settings),
        heights_{0, settings.table_grid.top,
                 static_cast<int>(settings.table_grid.temperature.front().size()) - 1},
        log_temperature_(std::make_shared<const EvenSurface>(log_temperature_of(settings.table_grid))) {
    if (!settings.table_grid.density.empty()) log_density_ = log_density_of(settings.table_grid);
  }

  [[nodiscard]] double aspect_ratio(double radius) const override {
    return std::sqrt(radius * midplane(radius).temperature);
  }

  [[nodiscard]] Midplane midplane(double radius) const override {
    const double place = std::log(radius);
    const auto point = log_temperature_->at(place, 0);
    Midplane found = laws_.midplane(radius);
    found.temperature = std::pow(laws_.aspect_ratio(1), 2) * std::exp(point.value);
    found.temperature_slope = point.per_x;
    if (log_density_)
      found = {log_density_->at(place), log_density_->slope(place), found.temperature,
               found.temperature_slope};
    return found;
  }

  /// Above the grid the temperature is held.
  [[nodiscard]] ColumnProfile column(double radius) const override {
    const double thickness = aspect_ratio(radius);
    const double top = heights_.last / thickness;
    const auto point = [surface = log_temperature_, place = std::log(radius), thickness, top](double height) {
      return surface->at(place, std::min(height, top) * thickness);
    };
    const auto value = [point, base = point(0).value](double height) {
      return std::exp(point(height).value - base);
    };
    const auto slope = [=](double height) {
      return height <= top ? value(height) * point(height).per_y * thickness : 0;
    };
    std::vector<double> joints = heights_.positions();
    joints.erase(joints.begin());
    for (double& joint : joints) joint /= thickness;
    return {ColumnTable(value, slope, joints), joints};
  }
  [[nodiscard]] bool has_one_column() const override { return false; }

 private:
  [[nodiscard]] double warmth(double radius, double slope) const override {
    const double place = std::log(radius);
    return std::exp(log_temperature_->at(place, slope).value - log_temperature_->at(place, 0).value);
  }

  PowerLaws laws_;
  Knots heights_;
  std::shared_ptr<const EvenSurface> log_temperature_;
  std::optional<Spline> log_density_;
};

}  // namespace

std::shared_ptr<const Disc> tabulated_disc(const DiscSettings& settings, const Extent& extent) {
  if (settings.table_grid.empty()) return std::make_shared<ColumnDisc>(settings, extent);
  return std::make_shared<GridDisc>(settings, extent);
}

}  // namespace discwave
