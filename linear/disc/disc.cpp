#include "linear/disc/disc.hpp"

#include <cmath>

#include "linear/disc/column_table.hpp"
#include "linear/disc/stratification.hpp"
#include "linear/io/errors.hpp"

namespace discwave {
namespace {

/// The two discs of Bate et al. (2002, Appendix A), in which the gas depends on the potential alone.
class PaperDisc final : public Disc {
 public:
  explicit PaperDisc(const DiscSettings& settings)
      : aspect_ratio_(settings.aspect_ratio),
        density_slope_(settings.density_slope),
        stratification_(settings),
        midplane_temperature_(stratification_.at(0).temperature) {}

  [[nodiscard]] double aspect_ratio(double /*radius*/) const override { return aspect_ratio_; }

  [[nodiscard]] Midplane midplane(double radius) const override {
    return {-density_slope_ * std::log(radius), -density_slope_,
            std::pow(aspect_ratio(radius), 2) * midplane_temperature_ / radius, -1};
  }

  [[nodiscard]] Gas along(double radius, double slope) const override {
    const double thickness = std::pow(aspect_ratio(radius), 2);
    const Stratification::Level level = stratification_.at(potential_above_midplane(slope) / thickness);
    return {level.log_density, thickness * level.temperature / radius, -1};
  }

  [[nodiscard]] ColumnProfile column(double /*radius*/) const override {
    return {[gas = stratification_](double height) {
      const Stratification::Level level = gas.at(height * height / 2);
      return ColumnProfile::Level{level.log_density, level.temperature, -height / level.stiffness};
    }};
  }
  [[nodiscard]] bool has_one_column() const override { return true; }

 private:
  double aspect_ratio_;
  double density_slope_;
  Stratification stratification_;
  double midplane_temperature_;
};

/// A table of one column.
class ColumnDisc final : public Disc {
 public:
  explicit ColumnDisc(const DiscSettings& settings)
      : settings_(settings), table_(settings.table_height, settings.table_temperature) {}

  [[nodiscard]] double aspect_ratio(double /*radius*/) const override { return settings_.aspect_ratio; }

  [[nodiscard]] Midplane midplane(double radius) const override {
    return {-settings_.density_slope * std::log(radius), -settings_.density_slope,
            std::pow(aspect_ratio(radius), 2) / radius, -1};
  }

  [[nodiscard]] Gas along(double /*radius*/, double /*slope*/) const override {
    throw InputError(
        "disc.model: a table gives one column and no whole disc, so only modes, dispersion and fractions "
        "take it");
  }

  [[nodiscard]] ColumnProfile column(double /*radius*/) const override {
    return {[table = table_](double height) {
              const ColumnTable::Level level = table.at(height);
              return ColumnProfile::Level{level.log_density, level.temperature, level.density_gradient};
            },
            settings_.table_height, settings_.table_height.back()};
  }
  [[nodiscard]] bool has_one_column() const override { return true; }

 private:
  DiscSettings settings_;
  ColumnTable table_;
};

}  // namespace

std::shared_ptr<const Disc> disc_of(const Case& setup) { return disc_of(setup.disc); }

std::shared_ptr<const Disc> disc_of(const DiscSettings& settings) {
  if (settings.model == DiscModel::table) return std::make_shared<ColumnDisc>(settings);
  return std::make_shared<PaperDisc>(settings);
}

double potential_above_midplane(double slope) {
  const double secant = std::sqrt(1 + slope * slope);
  return slope * slope / (secant * (secant + 1));
}

}  // namespace discwave
